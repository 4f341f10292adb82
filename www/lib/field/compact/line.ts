// The one line that a compact field takes up in its page.

import { make, setText } from "../dom.js";
import type { TextControl } from "../edits.js";
import { namesOf, needsCheck } from "../entry.js";
import { mainCodeOf } from "../option.js";
import type { FieldState } from "../state.js";
import type { Look } from "../view.js";

/** Keeps the badge clear of the control's border. */
const BADGE_INSET = 6;

export class Line {
  readonly #text = make("span", { part: "value" });
  readonly #code = make("span", { part: "code" });
  readonly #tag = make("span", { part: "tag" });
  readonly element = make(
    "button",
    { type: "button", part: "line", "aria-haspopup": "dialog" },
    this.#text,
    " ",
    this.#code,
    " ",
    this.#tag,
  );

  /** On an existing `control`, the line is only a badge that shows while something is wrong. */
  render({ value, typed, unpicked }: FieldState, look: Look, open: boolean, control: TextControl | undefined): void {
    const { element } = this;
    const { strings, fault } = look;
    const { entry } = value;
    const isSuspect = control ? look.invalid : fault !== "" || (!!entry && needsCheck(entry));
    const tag = unpicked ? strings.unpickedTag : isSuspect ? strings.faultTag : "";
    const codes = entry ? [entry, ...namesOf(entry)].map(mainCodeOf).filter(Boolean) : [];
    setText(this.#text, control ? "" : value.text || (unpicked ? typed : look.placeholder));
    setText(this.#code, control ? "" : codes.join(" "));
    setText(this.#tag, tag);
    this.#text.part.toggle("placeholder", !value.text);
    element.hidden = !!control && !tag;
    element.disabled = look.disabled;
    element.title = fault || value.text;
    element.tabIndex = control ? -1 : 0;
    element.setAttribute("aria-label", `${look.label} ${element.textContent.trim() || strings.empty}`);
    element.setAttribute("aria-expanded", String(open));
    element.setAttribute("aria-disabled", String(look.readOnly));
    element.part.toggle("badge", !!control);
    if (control && tag) this.#layOver(control);
  }

  #layOver(control: TextControl): void {
    const { element } = this;
    element.style.transform = "";
    const [own, theirs] = [element.getBoundingClientRect(), control.getBoundingClientRect()];
    const [x, y] = [theirs.right - own.right - BADGE_INSET, theirs.top - own.top - own.height / 2];
    element.style.transform = `translate(${x}px, ${y}px)`;
  }
}

// The input of the keyboard search.

import { focusedIn, make, setAttribute, setHidden } from "./dom.js";
import type { TextControl } from "./edits.js";
import type { Mode } from "./reader.js";

const MOST_IN_A_LINE = 200;
const MOST_IN_A_NOTE = 5000;

export class SearchBox {
  element: TextControl;
  readonly #onType: (query: string) => void;
  #mode: Mode = "lexicon";

  constructor(onType: (query: string) => void) {
    this.#onType = onType;
    this.element = this.#build("");
  }

  get open(): boolean {
    return !this.element.hidden;
  }

  /** The browser keeps an input's edits when a script sets its value, so each search gets a new input. */
  render(query: string | undefined, label: string, mode: Mode): void {
    const old = this.element;
    this.#mode = mode;
    if (query === undefined ? this.open : old.value !== query) {
      const hadFocus = focusedIn(old);
      old.replaceWith((this.element = this.#build(query ?? "")));
      setHidden(this.element, query === undefined);
      if (hadFocus) this.element.focus({ preventScroll: true });
    }
    setHidden(this.element, query === undefined);
    setAttribute(this.element, "placeholder", label);
    setAttribute(this.element, "aria-label", label);
    setAttribute(this.element, "maxlength", String(mode === "text" ? MOST_IN_A_NOTE : MOST_IN_A_LINE));
  }

  #build(text: string): TextControl {
    // No history, spelling service or correction may see what is typed.
    const attributes = { part: "search", autocomplete: "off", autocorrect: "off", autocapitalize: "off", spellcheck: "false", hidden: "" };
    // An input would drop the line breaks of what was read.
    const input = text.includes("\n") ? make("textarea", { ...attributes, rows: "3" }) : make("input", { ...attributes, type: "search" });
    input.value = text;
    // A name or a number is typed anew, and a note or an order is mended.
    input.setSelectionRange(this.#mode === "lexicon" || this.#mode === "number" ? 0 : text.length, text.length);
    input.addEventListener("input", (event) => {
      // To the host, `input` means that the value changed.
      event.stopPropagation();
      if (input === this.element) this.#onType(input.value);
    });
    return input;
  }
}

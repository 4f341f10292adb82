// The typed controls of the chart.

import { h } from "../ui/dom.js";

type Control = HTMLInputElement | HTMLTextAreaElement;

/** Autocomplete would store the text, and a spelling service would send it away. */
export const UNSEEN = { autocomplete: "off", autocorrect: "off", autocapitalize: "off", spellcheck: "false" };

/** Reports each edit with an object that stays the same while the focus stays, for one undo to take back. */
export function onEdit(control: Control, edited: (text: string, run: object) => void): void {
  let run = {};
  control.addEventListener("blur", () => (run = {}));
  control.addEventListener("input", () => edited(control.value, run));
}

export function dateInput(required: boolean): HTMLInputElement {
  return h("input", { type: "date", required, max: "9999-12-31", autocomplete: "off" });
}

/** Leaves an equal date alone, as setting it would drop the half that is being typed. */
export function showDate(input: HTMLInputElement, date: string): void {
  if (input.value !== date) input.value = date;
}

/**
 * An input or a textarea. The browser keeps a control's edits when a script sets its value, and
 * Ctrl+Z brings them back, so any text that was not typed gets a new control.
 */
export class TextBox {
  control: Control;
  readonly #build: () => Control;

  constructor(tag: "input" | "textarea", attributes: Readonly<Record<string, string | boolean>>, edited: (text: string, run: object) => void) {
    this.#build = () => {
      const control = h(tag, { ...UNSEEN, ...attributes });
      onEdit(control, (text, run) => control === this.control && edited(text, run));
      return control;
    };
    this.control = this.#build();
  }

  show(text: string): void {
    const old = this.control.value;
    if (old === text) return;
    this.renew(text);
    // The caret goes to where the text has changed.
    let kept = 0;
    while (kept < Math.min(old.length, text.length) && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    this.control.setSelectionRange(text.length - kept, text.length - kept);
  }

  /** Also when the text is the same: what was typed and deleted is among the edits. */
  renew(text = ""): void {
    const old = this.control;
    const hadFocus = document.activeElement === old;
    this.control = this.#build();
    this.control.value = text;
    old.replaceWith(this.control);
    if (hadFocus) this.control.focus({ preventScroll: true });
  }
}

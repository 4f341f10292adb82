// The frame around the shared pad: whose it is now, and the way to the other fields.

import { button, icon, make, setText } from "../dom.js";
import type { Look } from "../view.js";

const ICONS = { previous: "m14.5 6-6 6 6 6", next: "m9.5 6 6 6-6 6", close: "m6.5 6.5 11 11m0-11-11 11" };

type Step = keyof typeof ICONS;

export class Panel {
  readonly element: HTMLElement;
  readonly #title = make("span", { part: "title", id: "title" });
  readonly #steps: Record<Step, HTMLButtonElement>;

  constructor(pad: HTMLElement, actions: Record<Step, () => void>) {
    const step = (name: Step): HTMLButtonElement =>
      button(`step ${name}`, actions[name], icon(ICONS[name]), make("span"));
    this.#steps = { previous: step("previous"), next: step("next"), close: step("close") };
    const head = make("div", { part: "head" }, this.#title, ...Object.values(this.#steps));
    this.element = make("div", { part: "panel", role: "dialog", "aria-labelledby": "title" }, head, pad);
  }

  /** Says whether there is a field on either side. */
  offer(previous: boolean, next: boolean): void {
    this.#steps.previous.setAttribute("aria-disabled", String(!previous));
    this.#steps.next.setAttribute("aria-disabled", String(!next));
  }

  /** `arrived` is true while the pad has come here by itself, and nothing is written yet. */
  render({ label, strings }: Look, arrived: boolean): void {
    this.#title.classList.toggle("arrived", arrived);
    setText(this.#title, label || strings.pad);
    for (const [name, step] of Object.entries(this.#steps)) {
      if (step.lastChild) setText(step.lastChild, strings[name as Step]);
    }
  }
}

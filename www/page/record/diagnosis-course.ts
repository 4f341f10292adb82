// What a record system needs of a diagnosis besides its name: whether it is a main one, when it
// began, and how it ended.

import type { Outcome } from "karute-ink";
import { field, h } from "../ui/dom.js";
import { say, sayIn } from "../ui/language.js";

const OUTCOMES: readonly (readonly [Outcome, string, string])[] = [
  ["continuing", "継続", "Continuing"],
  ["cured", "治ゆ", "Cured"],
  ["discontinued", "中止・転医", "Discontinued"],
  ["died", "死亡", "Died"],
];

export interface Course {
  principal: boolean;
  /** YYYY-MM-DD. */
  startDate: string;
  outcome: Outcome;
  /** The day of an outcome other than `continuing`, if it was given. */
  endDate: string | undefined;
}

function dateInput(required: boolean): HTMLInputElement {
  return h("input", { type: "date", required, max: "9999-12-31", autocomplete: "off" });
}

export class CourseFields {
  readonly element: HTMLElement;
  readonly #principal = h("input", { type: "checkbox", autocomplete: "off" });
  readonly #start = dateInput(true);
  readonly #outcome = h("select", {}, ...OUTCOMES.map(([value, ja, en]) => sayIn(h("option", { value }), ja, en)));
  readonly #end = dateInput(false);
  #startChosen = false;

  constructor(name: string) {
    const end = field(say("転帰日", "Outcome date"), this.#end);
    this.element = h(
      "div",
      { class: "course", role: "group", "aria-label": name },
      h("label", { class: "principal" }, this.#principal, say("主病名", "Main diagnosis")),
      field(say("開始日", "Start date"), this.#start),
      field(say("転帰", "Outcome"), this.#outcome),
      end,
    );
    const render = (): void => {
      end.hidden = this.#end.disabled = this.#outcome.value === "continuing";
    };
    this.#start.addEventListener("input", () => (this.#startChosen = true));
    this.#outcome.addEventListener("change", render);
    render();
  }

  /** A diagnosis begins on the day of the visit until the user says otherwise. */
  suggestStart(date: string): void {
    if (!this.#startChosen) this.#start.value = date;
  }

  /** Undefined, with the focus on it, when a date is missing or out of order. */
  read(): Course | undefined {
    this.#end.min = this.#start.value;
    const wrong = [this.#start, this.#end].find((input) => !input.checkValidity());
    wrong?.focus();
    if (wrong) return undefined;
    const endDate = (!this.#end.disabled && this.#end.value) || undefined;
    return { principal: this.#principal.checked, startDate: this.#start.value, outcome: this.#outcome.value as Outcome, endDate };
  }
}

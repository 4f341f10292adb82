// The fields of the vital signs. A number that is read surely enters itself, and the pad goes on.

import type { Vital } from "karute-ink";
import { h } from "../ui/dom.js";
import { currentLanguage, say } from "../ui/language.js";
import type { Chart } from "./chart.js";
import { type Field, type FieldMaker, labelled, readingOf, section } from "./fields.js";
import { isReversed, SIGNS } from "./signs.js";

const REVERSED = { ja: "上の血圧が下の血圧以下です", en: "The systolic pressure is not above the diastolic" };

export class Vitals {
  readonly element: HTMLElement;
  readonly #fields = new Map<Vital["sign"], Field>();

  constructor(chart: Chart, makeField: FieldMaker) {
    const fields = SIGNS.map((sign) => {
      const field = makeField({ name: sign.name, mode: "number", "auto-accept": "", advance: "", ...sign.limits });
      this.#fields.set(sign.name, field);
      field.addEventListener("change", () => chart.setVital(sign.name, readingOf(field)));
      if (sign.components) {
        chart.addEventListener("change", () => {
          field.setCustomValidity(isReversed(sign, chart.state.vitals[sign.name]) ? REVERSED[currentLanguage()] : "");
        });
      }
      return labelled(field, say(...sign.label), ` (${sign.unit})`);
    });
    this.element = section("vitals", h("h2", {}, say("バイタル", "Vitals")), false, h("div", { class: "signs" }, ...fields));
  }

  focus(): void {
    this.#fields.get("temperature")?.focus();
  }

  /** What another value would replace: the field's own, or a mark for writing that was not picked. */
  heldIn(sign: Vital["sign"]): string {
    const field = this.#fields.get(sign);
    return field?.value || (field?.validity.badInput ? "…" : "");
  }

  enter({ sign, text, values }: Vital): void {
    this.#fields.get(sign)?.enter({ text, values });
  }
}

// Drugs with their doses, and their export as FHIR MedicationStatements.

import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { button, h } from "../ui/dom.js";
import { say, sayIn } from "../ui/language.js";
import { chartField, labelled, numbersOf, section, useLexicon } from "./fields.js";
import type { Finding } from "./visit.js";

const FIRST_ROWS = 2;
const UNITS = [["", ""], ["錠", "tab"], ["カプセル", "cap"], ["包", "sachet"], ["mg", "mg"], ["g", "g"], ["mL", "mL"], ["単位", "unit"]] as const;

class Drug {
  // Read as text: the dictionary may have no drugs, and must not offer a disease in their place.
  readonly name = chartField({ name: "drug", mode: "text" });
  readonly dose = chartField({ name: "dose", mode: "number", pattern: "#", min: "0" });
  readonly unit = h("select", { autocomplete: "off" }, ...UNITS.map(([ja, en]) => sayIn(h("option", { value: ja }), ja, en)));
  readonly times = chartField({ name: "times", mode: "number", pattern: "#|#回", min: "1", max: "12", step: "1" });
  readonly element = h(
    "div",
    { class: "drug" },
    labelled(this.name, say("薬剤名", "Drug")),
    labelled(this.dose, say("1回量", "Dose")),
    labelled(this.unit, say("単位", "Unit")),
    labelled(this.times, say("回/日", "A day")),
  );

  get started(): boolean {
    return [this.name, this.dose, this.unit, this.times].some(({ value }) => value !== "");
  }

  get missing(): HTMLElement | undefined {
    if (this.started && !this.name.value) return this.name;
    return this.dose.value && !this.unit.value ? this.unit : undefined;
  }

  get dosage(): object | undefined {
    const [[dose], [times], unit] = [numbersOf(this.dose), numbersOf(this.times), this.unit.value];
    const words = [
      this.dose.value && `1回${this.dose.value}${unit}`,
      this.times.value && `1日${this.times.value.replace(/回$/, "")}回`,
    ].filter(Boolean);
    if (words.length === 0) return undefined;
    const isCount = times !== undefined && Number.isInteger(times) && times > 0;
    return {
      text: words.join(" "),
      ...(isCount && { timing: { repeat: { frequency: times, period: 1, periodUnit: "d" } } }),
      ...(dose !== undefined && { doseAndRate: [{ doseQuantity: { value: dose, unit } }] }),
    };
  }
}

export class Drugs {
  readonly #lexicon: ActiveLexicon;
  readonly #drugs: Drug[] = [];
  readonly #rows = h("div", { class: "rows" });
  readonly element = section(
    "drugs",
    h("h2", {}, say("薬剤", "Drugs")),
    button(say("行を追加", "Add a row"), () => this.#add().name.focus(), { kind: "quiet", icon: "plus" }),
    this.#rows,
  );

  constructor(lexicon: ActiveLexicon) {
    this.#lexicon = lexicon;
    this.reset();
  }

  get started(): boolean {
    return this.#drugs.some((drug) => drug.started);
  }

  /** A control that must be filled in before the drugs can be exported. */
  get missing(): HTMLElement | undefined {
    return this.#drugs.map((drug) => drug.missing).find(Boolean);
  }

  get findings(): Finding[] {
    return this.#drugs
      .filter((drug) => drug.started)
      .map(({ name, dosage }) => (subject, date) => ({
        resourceType: "MedicationStatement",
        // The chart does not say whether it is taken already or newly ordered.
        status: "unknown",
        medicationCodeableConcept: { text: name.value },
        subject,
        dateAsserted: date,
        ...(dosage && { dosage: [dosage] }),
      }));
  }

  reset(): void {
    for (const { name, dose, times, unit } of this.#drugs) {
      for (const field of [name, dose, times]) field.reset();
      unit.value = "";
    }
    for (const added of this.#drugs.splice(FIRST_ROWS)) added.element.remove();
    while (this.#drugs.length < FIRST_ROWS) this.#add();
  }

  #add(): Drug {
    const drug = new Drug();
    for (const field of [drug.name, drug.dose, drug.times]) useLexicon(field, this.#lexicon);
    this.#drugs.push(drug);
    this.#rows.append(drug.element);
    return drug;
  }
}

// Vital signs, and their export as FHIR Observations.

import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { h } from "../ui/dom.js";
import { say } from "../ui/language.js";
import { chartField, type Field, labelled, numbersOf, section, useLexicon } from "./fields.js";
import type { Finding } from "./visit.js";

interface Sign {
  readonly name: string;
  readonly label: readonly [ja: string, en: string];
  readonly unit: string;
  readonly ucum: string;
  readonly loinc: string;
  /** The codes of its numbers, when it has several. */
  readonly components?: readonly string[];
  /** Wide enough for any patient, so that a warning means a slip of the pen. */
  readonly limits: Readonly<Record<string, string>>;
}

const SIGNS: readonly Sign[] = [
  { name: "temperature", label: ["体温", "Temp."], unit: "℃", ucum: "Cel", loinc: "8310-5", limits: { pattern: "#|#℃", min: "30", max: "43", step: "0.1" } },
  { name: "pressure", label: ["血圧", "BP"], unit: "mmHg", ucum: "mm[Hg]", loinc: "85354-9", components: ["8480-6", "8462-4"], limits: { pattern: "#/#|#/#mmHg", min: "20", max: "300", step: "1" } },
  { name: "pulse", label: ["脈拍", "Pulse"], unit: "/min", ucum: "/min", loinc: "8867-4", limits: { pattern: "#", min: "20", max: "300", step: "1" } },
  { name: "breathing", label: ["呼吸数", "Resp."], unit: "/min", ucum: "/min", loinc: "9279-1", limits: { pattern: "#", min: "2", max: "90", step: "1" } },
  { name: "saturation", label: ["SpO2", "SpO2"], unit: "%", ucum: "%", loinc: "2708-6", limits: { pattern: "#|#%", min: "50", max: "100", step: "1" } },
  { name: "weight", label: ["体重", "Weight"], unit: "kg", ucum: "kg", loinc: "29463-7", limits: { pattern: "#|#kg", min: "0.3", max: "300" } },
];

const CATEGORY = { system: "http://terminology.hl7.org/CodeSystem/observation-category", code: "vital-signs" };

const loinc = (code: string): object => ({ coding: [{ system: "http://loinc.org", code }] });

/** A text of another form than the sign's is exported as the text that it is. */
function valueOf({ unit, ucum, components }: Sign, field: Field): object {
  const quantities = numbersOf(field).map((value) => ({
    valueQuantity: { value, unit, system: "http://unitsofmeasure.org", code: ucum },
  }));
  const [first] = quantities;
  if (!first) return { valueString: field.value };
  return components ? { component: components.map((code, at) => ({ code: loinc(code), ...quantities[at] })) } : first;
}

export class Vitals {
  readonly #rows = SIGNS.map((sign) => ({ sign, field: chartField({ name: sign.name, mode: "number", ...sign.limits }) }));
  readonly element = section(
    "vitals",
    h("h2", {}, say("バイタル", "Vitals")),
    false,
    h("div", { class: "signs" }, ...this.#rows.map(({ sign, field }) => labelled(field, say(...sign.label), ` (${sign.unit})`))),
  );

  constructor(lexicon: ActiveLexicon) {
    for (const { field } of this.#rows) useLexicon(field, lexicon);
  }

  get findings(): Finding[] {
    return this.#rows
      .filter(({ field }) => field.value !== "")
      .map(({ sign, field }) => (subject, date) => ({
        resourceType: "Observation",
        status: "final",
        category: [{ coding: [CATEGORY] }],
        code: { ...loinc(sign.loinc), text: sign.label[0] },
        subject,
        effectiveDateTime: date,
        ...valueOf(sign, field),
      }));
  }
}

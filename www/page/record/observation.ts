// A measured number as a FHIR Observation. A comparator, a grade or an arrow is never dropped.

import { JP_CORE, UCUM } from "./bundle.js";
import type { Reading } from "./fields.js";
import { isReversed, type Sign } from "./signs.js";

const HL7 = "http://terminology.hl7.org/CodeSystem";
/** FHIR's own profile of vital signs asks for the first, and JP Core for the second. */
const CATEGORIES = [`${HL7}/observation-category`, `${JP_CORE}/CodeSystem/JP_SimpleObservationCategory_CS`];
const INTERPRETATIONS = { "↑": { code: "H", display: "High" }, "↓": { code: "L", display: "Low" } };
/** What stands after a result's last digit, but for an arrow. */
const WRITTEN_UNIT = /\d\s*([^\d\s↑↓][^\d↑↓]*?)\s*[↑↓]?$/;

const loinc = (code: string): object => ({ coding: [{ system: "http://loinc.org", code }] });

/** What is neither a grade nor one number, such as the range 1-4, is exported as the text that it is. */
function valueOf({ text, numbers, comparator, bound, grade }: Reading, unit: object): object {
  if (grade) return { valueCodeableConcept: { text } };
  if (comparator && bound !== undefined) return { valueQuantity: { value: bound, comparator, ...unit } };
  return numbers.length === 1 ? { valueQuantity: { value: numbers[0], ...unit } } : { valueString: text };
}

function observation(profile: string, category: { code: string; display: string }, { arrow }: Reading): object {
  return {
    resourceType: "Observation",
    meta: { profile: [`${JP_CORE}/StructureDefinition/${profile}`] },
    status: "final",
    category: CATEGORIES.map((system) => ({ coding: [{ system, ...category }] })),
    ...(arrow && { interpretation: [{ coding: [{ system: `${HL7}/v3-ObservationInterpretation`, ...INTERPRETATIONS[arrow] }], text: arrow }] }),
  };
}

function vitalValueOf(sign: Sign, reading: Reading): object {
  const { components } = sign;
  const unit = { unit: sign.unit, system: UCUM, code: sign.ucum };
  if (!components) return valueOf(reading, unit);
  if (reading.numbers.length !== components.length || isReversed(sign, reading)) return { valueString: reading.text };
  return { component: components.map((code, at) => ({ code: loinc(code), valueQuantity: { value: reading.numbers[at], ...unit } })) };
}

export function toVitalSign(sign: Sign, reading: Reading, subject: object, effectiveDateTime: string): object {
  const common = observation("JP_Observation_VitalSigns", { code: "vital-signs", display: "Vital Signs" }, reading);
  return { ...common, code: { ...loinc(sign.loinc), text: sign.label[0] }, subject, effectiveDateTime, ...vitalValueOf(sign, reading) };
}

/** JP Core's profile for lab results needs a specimen, which the chart does not know. */
export function toLabResult(name: string, reading: Reading, subject: object, effectiveDateTime: string): object {
  const common = observation("JP_Observation_Common", { code: "laboratory", display: "Laboratory" }, reading);
  const unit = WRITTEN_UNIT.exec(reading.text)?.[1];
  return { ...common, code: { text: name }, subject, effectiveDateTime, ...valueOf(reading, unit ? { unit } : {}) };
}

// A prescribed drug as JP Core's MedicationRequest.

import type { Order } from "karute-ink";
import { JP_CORE, UCUM } from "./bundle.js";
import { UNITS, wordsOf } from "./dosage.js";
import { type Drug, isDraft } from "./drug.js";

const EXTENSIONS = `${JP_CORE}/Extension/StructureDefinition`;

/** JP Core has no URL for the first two, so they go by the ministry's OIDs. The last is a column of the 一般名処方マスタ. */
const SYSTEMS = {
  receipt: "urn:oid:1.2.392.100495.20.2.71",
  yakka: "urn:oid:1.2.392.100495.20.2.72",
  一般名コード: `${JP_CORE}/mhlw/CodeSystem/MedicationGeneralOrderCode`,
};

const OF_PRODUCT = { coding: [{ system: `${JP_CORE}/mhlw/CodeSystem/MedicationIngredientStrengthType`, code: "1", display: "製剤量" }] };
/** These may measure the ingredient as well as the product. */
const MEASURES = ["mg", "g", "単位"];

export function codingsOf({ picked: { codes }, name }: Drug): object[] {
  return Object.entries(SYSTEMS).flatMap(([key, system]) => (codes[key] ? { system, code: codes[key], display: name } : []));
}

const daysOf = (value: number): object => ({ value, unit: "日", system: UCUM, code: "d" });

/** A number without its unit is no quantity, and stays in the text. */
function quantityOf(value: number | undefined, unit: string | undefined): object | undefined {
  if (value === undefined || !unit) return undefined;
  const { merit9, ucum } = UNITS[unit] ?? {};
  return { value, unit, ...(merit9 && { system: `${JP_CORE}/mhlw/CodeSystem/MedicationUnitMERIT9Code`, code: merit9 }), ...(ucum && { system: UCUM, code: ucum }) };
}

/** FHIR forbids an element without content. */
function filled(members: object): object | undefined {
  const given = Object.entries(members).filter(([, value]) => value !== undefined);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

const given = <Value>(value: Value | undefined, write: (value: Value) => object): object | undefined => (value === undefined ? undefined : write(value));
const asText = (text: string): object => ({ text });

function toDosage(order: Order): object {
  const { dose, unit, timing, days, asNeeded, site, method, remark } = order;
  // A program would read either of these as every day.
  const { daily, times }: Order = order.intermittent ? {} : order;
  const amounts = filled({
    doseQuantity: quantityOf(dose, unit),
    rateRatio: given(quantityOf(daily, unit), (numerator) => ({ numerator, denominator: daysOf(1) })),
  });
  return {
    text: wordsOf(order).map(({ ja }) => ja).join(" "),
    ...filled({
      extension: given(days, (value) => [{ url: `${EXTENSIONS}/JP_MedicationDosage_UsageDuration`, valueDuration: daysOf(value) }]),
      patientInstruction: remark,
      timing: filled({ repeat: given(times, (frequency) => ({ frequency, period: 1, periodUnit: "d" })), code: given(timing, asText) }),
      asNeededBoolean: asNeeded ? true : undefined,
      site: given(site, asText),
      method: given(method, asText),
      doseAndRate: given(amounts, (it) => [{ ...(!MEASURES.includes(unit ?? "") && { type: OF_PRODUCT }), ...it }]),
    }),
  };
}

/** Each line is an Rp of its own, and `rp` is its number from 1. */
export function toMedicationRequest(drug: Drug, rp: number, subject: object, authoredOn: string): object {
  const { name, order } = drug;
  const coding = codingsOf(drug);
  return {
    resourceType: "MedicationRequest",
    meta: { profile: [`${JP_CORE}/StructureDefinition/JP_MedicationRequest`] },
    identifier: [
      { system: `${JP_CORE}/mhlw/IdSystem/Medication-RPGroupNumber`, value: String(rp) },
      { system: `${JP_CORE}/mhlw/IdSystem/MedicationAdministrationIndex`, value: "1" },
    ],
    status: isDraft(drug) ? "draft" : "active",
    intent: "order",
    medicationCodeableConcept: { ...(coding.length > 0 && { coding }), text: name },
    subject,
    authoredOn,
    dosageInstruction: [toDosage(order)],
    dispenseRequest: filled({
      extension: given(order.count, (valueInteger) => [{ url: `${EXTENSIONS}/JP_MedicationRequest_DispenseRequest_ExpectedRepeatCount`, valueInteger }]),
      quantity: quantityOf(order.total, order.totalUnit),
      expectedSupplyDuration: order.intermittent ? undefined : given(order.days, daysOf),
    }),
  };
}

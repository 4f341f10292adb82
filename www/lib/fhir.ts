import { KaruteInkError } from "./error.js";
import type { Candidate, Codes, Modifier } from "./types.js";

const JP_CORE = "http://jpfhir.jp/fhir/core";
const MEDIS = "http://medis.or.jp/CodeSystem";
const HL7 = "http://terminology.hl7.org/CodeSystem";

const DISEASE_SYSTEMS = {
  keyNumber: `${MEDIS}/master-disease-keyNumber`,
  exchange: `${MEDIS}/master-disease-exCode`,
  receipt: `${JP_CORE}/mhlw/CodeSystem/masterB-disease`,
  icd10: `${JP_CORE}/mhlw/CodeSystem/ICD10-2013-full`,
};

const MODIFIER_SYSTEMS = {
  keyNumber: `${MEDIS}/master-disease-modKeyNumber`,
  exchange: `${MEDIS}/master-disease-modExCode`,
  receipt: `${JP_CORE}/mhlw/CodeSystem/masterZ-disease-modifier`,
};

const MODIFIER_EXTENSIONS = {
  prefix: `${JP_CORE}/Extension/StructureDefinition/JP_Condition_DiseasePrefixModifier`,
  suffix: `${JP_CORE}/Extension/StructureDefinition/JP_Condition_DiseasePostfixModifier`,
};

/** の疑い in the official modifier master. */
const SUSPECTED_RECEIPT_CODE = "8002";
const SUSPECTED_WORDING = /疑|うたがい|可能性|\?|\b(?:susp|[sr]\/o)/i;

interface Reference {
  reference?: string;
  display?: string;
  identifier?: { system?: string; value: string };
}

interface Coding {
  system: string;
  code: string;
}

interface Concept {
  coding?: Coding[];
  text?: string;
}

export interface ConditionOptions {
  /** The patient: a Reference, or its literal form such as `Patient/123`. */
  subject: string | Reference;
  encounter?: string | Reference;
  recorder?: string | Reference;
  /** A FHIR dateTime, such as `2026-04-01`. */
  onsetDateTime?: string;
  recordedDate?: string;
  clinicalStatus?: "active" | "recurrence" | "relapse" | "inactive" | "remission" | "resolved";
  /** Overrides the status that the wording gives. A suspected diagnosis cannot be `confirmed`. */
  verificationStatus?: "unconfirmed" | "provisional" | "differential" | "confirmed" | "refuted";
}

export interface FhirCondition {
  resourceType: "Condition";
  meta: { profile: string[] };
  clinicalStatus?: Concept;
  verificationStatus?: Concept;
  code: Concept & { text: string; extension?: { url: string; valueCodeableConcept: Concept }[] };
  subject: Reference;
  encounter?: Reference;
  onsetDateTime?: string;
  recordedDate?: string;
  recorder?: Reference;
}

type Diagnosis = Pick<Candidate, "text" | "codes"> &
  Partial<Pick<Candidate, "match" | "modifiers">>;

/** FHIR forbids empty arrays, and a list's own columns have no code system to name. */
function concept(text: string, codes: Codes, systems: Codes): Concept & { text: string } {
  const coding = Object.entries(systems).flatMap(([key, system]) => {
    // The profile takes one code of each system, and its ICD-10 has no dots.
    const code = codes[key]?.replaceAll(".", "").match(/[^\s;,]+/)?.[0];
    return code ? [{ system, code }] : [];
  });
  return { ...(coding.length > 0 && { coding }), text };
}

function codeOf({ text, codes, match, modifiers = [] }: Diagnosis): FhirCondition["code"] {
  // A drug has a `receipt` code too, but from another master.
  if (match === "free" || codes.yakka) return { text };
  const extension = modifiers.map((modifier: Modifier) => ({
    url: MODIFIER_EXTENSIONS[modifier.position],
    valueCodeableConcept: concept(modifier.text, modifier.codes, MODIFIER_SYSTEMS),
  }));
  return { ...(extension.length > 0 && { extension }), ...concept(text, codes, DISEASE_SYSTEMS) };
}

function verificationOf(diagnosis: Diagnosis, asked: string | undefined): string | undefined {
  const suspected =
    SUSPECTED_WORDING.test(diagnosis.text.normalize("NFKC")) ||
    diagnosis.modifiers?.some(({ codes }) => codes.receipt === SUSPECTED_RECEIPT_CODE);
  if (suspected && asked === "confirmed") {
    throw new KaruteInkError("invalid-options", "a suspected diagnosis cannot be confirmed");
  }
  if (asked) return asked;
  if (suspected) return "unconfirmed";
  // Free text may say anything, and a clinic's own list may hold a denial.
  return diagnosis.match === "free" || /否定|除外/.test(diagnosis.text) ? undefined : "confirmed";
}

function status(system: string, code: string): Concept {
  return { coding: [{ system: `${HL7}/${system}`, code }] };
}

function reference(target: string | Reference): Reference {
  return typeof target === "string" ? { reference: target } : target;
}

/** Writes a picked candidate, or an entry from `search`, as a FHIR R4 JP Core Condition. */
export function toFhirCondition(diagnosis: Diagnosis, options: ConditionOptions): FhirCondition {
  if (typeof diagnosis?.text !== "string" || !diagnosis.text || !diagnosis.codes) {
    throw new KaruteInkError("invalid-options", "a Condition needs a candidate or an entry");
  }
  if (!options?.subject) {
    throw new KaruteInkError("invalid-options", "a Condition needs a subject, such as Patient/123");
  }
  const { subject, encounter, recorder, onsetDateTime, recordedDate, clinicalStatus } = options;
  const verification = verificationOf(diagnosis, options.verificationStatus);
  return {
    resourceType: "Condition",
    meta: { profile: [`${JP_CORE}/StructureDefinition/JP_Condition_Diagnosis`] },
    ...(clinicalStatus && { clinicalStatus: status("condition-clinical", clinicalStatus) }),
    ...(verification && { verificationStatus: status("condition-ver-status", verification) }),
    code: codeOf(diagnosis),
    subject: reference(subject),
    ...(encounter && { encounter: reference(encounter) }),
    ...(onsetDateTime && { onsetDateTime }),
    ...(recordedDate && { recordedDate }),
    ...(recorder && { recorder: reference(recorder) }),
  };
}

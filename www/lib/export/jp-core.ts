import {
  checkCondition,
  circumstances,
  concept,
  type Concept,
  type ConditionOptions,
  DISEASE_SYSTEMS,
  type FhirCondition,
  HL7,
  JP_CORE,
  modifierExtensions,
} from "./condition.js";
import { type Diagnosis, diseaseCodes, isDenied, isSuspected, kindOf } from "./diagnosis.js";

function verificationOf(diagnosis: Diagnosis): string | undefined {
  if (isSuspected(diagnosis)) return "unconfirmed";
  // Free text may say anything, and only a disease can be a confirmed one.
  const isDisease = diagnosis.match !== "free" && kindOf(diagnosis) === "disease";
  return isDisease && !isDenied(diagnosis) ? "confirmed" : undefined;
}

function status(system: string, code: string): Concept {
  return { coding: [{ system: `${HL7}/${system}`, code }] };
}

/** Writes a picked candidate, or an entry from `search`, as a FHIR R4 JP Core Condition. */
export function toFhirCondition(diagnosis: Diagnosis, options: ConditionOptions): FhirCondition {
  checkCondition(diagnosis, options);
  const { text, match, modifiers = [] } = diagnosis;
  const { clinicalStatus } = options;
  const verification = options.verificationStatus || verificationOf(diagnosis);
  const hasModifiers = match !== "free" && kindOf(diagnosis) !== "drug";
  return {
    resourceType: "Condition",
    meta: { profile: [`${JP_CORE}/StructureDefinition/JP_Condition_Diagnosis`] },
    ...(clinicalStatus && { clinicalStatus: status("condition-clinical", clinicalStatus) }),
    ...(verification && { verificationStatus: status("condition-ver-status", verification) }),
    code: {
      ...modifierExtensions(hasModifiers ? modifiers : [], false),
      ...concept(text, diseaseCodes(diagnosis), DISEASE_SYSTEMS),
    },
    ...circumstances(options),
  };
}

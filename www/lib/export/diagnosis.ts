// What every export needs to know of a picked diagnosis.

import type { Candidate, Codes, EntryKind, Flag, Modifier } from "../types.js";
import { refuse } from "./checks.js";

/** A picked candidate, an entry from `search`, or as little of one as `{ text, codes }`. */
export type Diagnosis = Pick<Candidate, "text" | "codes"> &
  Partial<Pick<Candidate, "match" | "modifiers" | "name" | "standard" | "kind" | "differences" | "flags">>;

/** の疑い and 疑似症 in the official modifier master. */
const SUSPECTING_CODES = ["8002", "8008"];
/** In 疑似, 猜疑 and their like, the character is part of a word for something else. */
const SUSPICION = /(?<![猜懐容嫌質])疑(?![似陽惑問])|うたがい|可能性|否定でき|除外でき|\?|\b(?:susp(?:\b|ect|ici)|[sr]\/o)/i;
/** A clinic's own list may hold a whole suspected diagnosis as one name. */
const SUSPECTED_NAME = /(?:疑い?|うたがい|可能性|\?|susp\.?|suspected|s\/o)\)?$|^(?:susp\b|suspected|[sr]\/o)/i;
const DENIAL = /(?:否定|除外)(?!でき)/;
/** The text of such a candidate is the bare name, which an export would give as the patient's own. */
const WRITTEN_AS: readonly (readonly [Flag, string, string])[] = [
  ["denied", "denied", "否定されている"],
  ["past", "written as past", "既往として書かれている"],
  ["family", "written as a relative's", "家族歴として書かれている"],
  ["struck-out", "struck out", "線で消されている"],
];

export function checkDiagnosis(diagnosis: Diagnosis): void {
  if (typeof diagnosis?.text !== "string" || !diagnosis.text.trim() || !diagnosis.codes) {
    refuse("an export needs a candidate or an entry", "書き出す病名がありません");
  }
  const { text, flags } = diagnosis;
  for (const [flag, english, japanese] of WRITTEN_AS) {
    if (!Array.isArray(flags) || !flags.includes(flag)) continue;
    refuse(`${text} is ${english}, and is not exported as a diagnosis`, `${text} は${japanese}ため、傷病名として書き出せません`);
  }
}

/** An entry that was stored before entries had a kind is known by its codes. */
export function kindOf({ kind, codes }: Diagnosis): EntryKind {
  if (codes.yakka || /^6\d{8}$/.test(codes.receipt ?? "")) return "drug";
  return kind ?? "disease";
}

/** Refuses a drug, for the exports that have no way to say that something is not a disease. */
export function checkIsNoDrug(diagnosis: Diagnosis): void {
  if (kindOf(diagnosis) !== "drug") return;
  const { text } = diagnosis;
  refuse(`${text} is a drug, not a diagnosis`, `${text} は医薬品のため、傷病名として書き出せません`);
}

/** The codes that stand for a disease. Those of anything else are from other masters. */
export function diseaseCodes(diagnosis: Diagnosis): Codes {
  if (diagnosis.match === "free" || kindOf(diagnosis) !== "disease") return {};
  const { receipt = "", ...others } = diagnosis.codes;
  return /^\d{7}$/.test(receipt) ? { ...others, receipt } : others;
}

export function isSuspecting({ text, codes }: Modifier): boolean {
  return SUSPECTING_CODES.includes(codes.receipt ?? "") || SUSPICION.test(text.normalize("NFKC"));
}

/** Suspicion comes from a modifier or from what was written beyond the name, not from a word within it. */
export function isSuspected({ text, name = text, match, modifiers = [], differences = [] }: Diagnosis): boolean {
  const listed = match === "free" ? "" : name;
  const dropped = differences.map(({ written }) => written).join("");
  const beyond = [text.replace(listed, " "), dropped];
  return (
    modifiers.some(isSuspecting) ||
    beyond.some((part) => SUSPICION.test(part.normalize("NFKC"))) ||
    SUSPECTED_NAME.test(listed.normalize("NFKC"))
  );
}

/** A clinic's own list may hold a denial too. */
export function isDenied({ text }: Diagnosis): boolean {
  return DENIAL.test(text);
}

// How one picked diagnosis is shown.

import type { Candidate } from "karute-ink";
import { REMARKS } from "../remarks.js";
import { facts, h, japanese, type Child } from "../ui/dom.js";
import { say } from "../ui/language.js";

const CODE_SYSTEMS = new Map<string, readonly [string, string]>([
  ["icd10", ["ICD-10", "ICD-10"]],
  ["receipt", ["レセ電", "Receipt"]],
  ["keyNumber", ["管理番号", "Key no."]],
  ["exchange", ["交換用", "Exchange"]],
]);

function isRemarked({ flags }: Candidate): boolean {
  return REMARKS.some((remark) => flags?.includes(remark));
}

/** Whether it is the patient's own present diagnosis, which alone is exported. */
export function isExported(entry: Candidate): boolean {
  return entry.kind !== "drug" && !isRemarked(entry);
}

export function describeDiagnosis(entry: Candidate): HTMLElement {
  const rows: [Child, Child][] = [];
  if (entry.modifiers.length > 0 && entry.name) {
    rows.push([say("基本病名", "Base name"), japanese(entry.name)]);
  }
  if (entry.standard) rows.push([say("標準病名", "Standard name"), japanese(entry.standard)]);
  if (entry.withdrawn?.successor) rows.push([say("移行先", "Successor"), japanese(entry.withdrawn.successor)]);
  for (const { text, position, codes } of entry.modifiers) {
    const term = position === "prefix" ? say("接頭語", "Prefix") : say("接尾語", "Suffix");
    rows.push([term, h("span", { class: "chips" }, japanese(text), ...codeChips(codes))]);
  }
  return h(
    "div",
    { class: "diagnosis" },
    h("h3", { lang: "ja" }, entry.text),
    h("p", { class: "chips" }, ...codeChips(entry.codes), ...cautions(entry)),
    rows.length > 0 && facts("parts", rows),
  );
}

/** The known systems first, then a list's own columns under their own names. */
export function codeChips(codes: Candidate["codes"]): HTMLElement[] {
  const systems = new Set([...CODE_SYSTEMS.keys(), ...Object.keys(codes)]);
  return [...systems].flatMap((system) => {
    const code = codes[system];
    if (!code) return [];
    const name = CODE_SYSTEMS.get(system);
    return h("span", { class: "code" }, name ? say(...name) : system, " ", h("b", {}, code));
  });
}

function cautions(entry: Candidate): Child[] {
  const badge = (ja: string, en: string): Node => h("span", { class: "badge warning" }, say(ja, en));
  const uncoded = Object.keys(entry.codes).length === 0;
  return [
    entry.match === "free"
      ? badge("辞書にない病名・コードなし", "Not in the dictionary, no code")
      : uncoded && badge("コードなし", "No code"),
    entry.withdrawn && badge("廃止された名称", "Withdrawn name"),
    entry.kind === "drug" && badge("医薬品・病名としては書き出しません", "A drug, not exported as a diagnosis"),
    entry.flags?.includes("head-word-code") &&
      badge("コードは基本病名のものです", "The code is only the base name's"),
    isRemarked(entry) &&
      badge("否定・既往・家族歴のため書き出しません", "Denied, past or a relative's, not exported"),
    entry.needsModifier && badge("修飾語が必要です", "Needs a modifier"),
  ];
}

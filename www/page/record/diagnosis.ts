// How one picked diagnosis is shown: in brief in its row, and in full on request.

import type { Candidate } from "karute-ink";
import { facts, h, japanese, type Child } from "../ui/dom.js";
import { say } from "../ui/language.js";
import { takersOf } from "./formats.js";
import { hasMark, MARKS } from "./marks.js";

const CODE_SYSTEMS = new Map<string, readonly [string, string]>([
  ["icd10", ["ICD-10", "ICD-10"]],
  ["icd10Category", ["ICD-10 分類のみ（細分類は未確定）", "ICD-10 category only"]],
  ["receipt", ["レセ電", "Receipt"]],
  ["yakka", ["薬価基準", "Price list"]],
  ["一般名コード", ["一般名", "Generic"]],
  ["keyNumber", ["管理番号", "Key no."]],
  ["exchange", ["交換用", "Exchange"]],
]);

/** The known systems first, then a list's own columns under their own names. */
export function codeChips(codes: Candidate["codes"]): HTMLElement[] {
  const systems = new Set([...CODE_SYSTEMS.keys(), ...Object.keys(codes)]);
  return [...systems].flatMap((system) => {
    const code = codes[system];
    if (!code) return [];
    const name = CODE_SYSTEMS.get(system);
    return h("span", { class: "code" }, name ? say(...name) : h("span", {}, system), " ", h("b", {}, code));
  });
}

export const badge = (ja: string, en: string): Node => h("span", { class: "badge warning" }, say(ja, en));

/** What a doctor must see without asking. */
export function cautions(entry: Candidate): Child[] {
  const { fhir, receipt } = takersOf(entry);
  const marks = MARKS.filter(([mark]) => mark !== "suspected" && hasMark(entry, mark));
  const [ja, en] = [marks.map(([, word]) => `${word}・`).join(""), marks.map(([, , word]) => `${word}, `).join("")];
  const isDrug = entry.kind === "drug";
  return [
    isDrug && badge("医薬品・病名としては書き出しません", "A drug, not exported as a diagnosis"),
    !isDrug && !fhir && (receipt ? badge(`${ja}レセプトのみ`, `${en}receipt only`) : badge(`${ja}書き出しません`, `${en}not exported`)),
    fhir && !receipt && badge("レセプトには書き出しません", "Not exported to a receipt"),
    entry.match === "free"
      ? badge("辞書にない病名・コードなし", "Not in the dictionary, no code")
      : Object.keys(entry.codes).length === 0 && badge("コードなし", "No code"),
    entry.withdrawn && badge("廃止された名称", "Withdrawn name"),
    entry.flags?.includes("changes-meaning") && badge("書いた内容と違います", "Not as written"),
    entry.needsModifier && badge("修飾語が必要です", "Needs a modifier"),
    entry.unclaimable && badge("保険請求外", "Cannot be claimed"),
  ];
}

export function particulars(entry: Candidate): Child[] {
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
  const headWord = entry.flags?.includes("head-word-code") && badge("コードは基本病名のものです", "The code is only the base name's");
  return [h("p", { class: "chips" }, ...codeChips(entry.codes), headWord), rows.length > 0 && facts("parts", rows)];
}

import type { KaruteInkError } from "../error.js";
import { inJapanese } from "../japanese/translate.js";
import type { Difference } from "../types.js";
import { parentOf } from "./dom.js";

const ja = {
  pad: "手書き欄",
  hint: "ここに病名を書いてください",
  loading: "辞書を読み込んでいます…",
  sure: "読み取れました。候補を選ぶと入力されます",
  unsure: "確かではありません。よく見て選んでください",
  unknown: "辞書にありません",
  withdrawn: "入力を取り消しました",
  stop: "。",
  colon: "：",
  rewriting: "枠の中に書き直してください",
  entered: (text: string) => `入力済み：${text}`,
  automatic: (text: string) => `自動で入力：${text}`,
  found: (count: number) => (count > 0 ? `${count}件見つかりました` : "辞書にありません"),
  failed: "認識できませんでした。手書きは残っています",
  required: "病名を書いて、候補を選んでください",
  unpicked: "手書きがまだ入力されていません。候補を選ぶか、消去してください",
  unpickedTag: "未確定",
  faultTag: "要確認",
  empty: "未入力",
  awaiting: "候補はここに表示されます",
  cause: (error: KaruteInkError) => inJapanese(error),
  previous: "前へ",
  next: "次へ",
  close: "閉じる",
  retry: "再試行",
  undo: "戻す",
  clear: "消去",
  keyboard: "キーボード",
  finger: "指で書く",
  search: "病名を検索",
  candidates: "候補",
  characters: "1文字ずつ直す",
  character: (text: string, place: number) => `${place}文字目「${text}」を直す`,
  alternatives: "ほかの読み",
  rewrite: "書き直す",
  corrected: "補正",
  completion: "補完",
  free: "辞書外・コードなし",
  needsModifier: "修飾語が必要",
  standard: "標準病名",
  prefix: "接頭語",
  suffix: "接尾語",
  difference: ({ kind, written, expected }: Difference) =>
    ({
      omitted: `「${expected}」を補いました`,
      wrong: `「${written}」を「${expected}」に直しました`,
      extra: `「${written}」を除きました`,
    })[kind],
  codes: new Map([
    ["icd10", "ICD-10"],
    ["receipt", "レセ電"],
    ["keyNumber", "管理番号"],
    ["exchange", "交換用"],
  ]),
};

export type Strings = typeof ja;

const en: Strings = {
  pad: "Handwriting pad",
  hint: "Write the disease name here, in Japanese",
  loading: "Loading the dictionary…",
  sure: "Read clearly. Pick it to enter it",
  unsure: "Not certain. Check before you pick",
  unknown: "Not in the dictionary",
  withdrawn: "Entry withdrawn",
  stop: ". ",
  colon: ": ",
  rewriting: "Rewrite the character in the frame",
  entered: (text) => `Entered: ${text}`,
  automatic: (text) => `Entered automatically: ${text}`,
  found: (count) => (count > 0 ? `${count} found` : "Not in the dictionary"),
  failed: "Recognition failed. Your ink is kept",
  required: "Write a name and pick a candidate",
  unpicked: "The handwriting is not entered yet. Pick a candidate, or clear it",
  unpickedTag: "Not picked",
  faultTag: "Check",
  empty: "Empty",
  awaiting: "Candidates appear here",
  cause: ({ message }) => message,
  previous: "Previous",
  next: "Next",
  close: "Close",
  retry: "Retry",
  undo: "Undo",
  clear: "Clear",
  keyboard: "Keyboard",
  finger: "Finger",
  search: "Search the dictionary",
  candidates: "Candidates",
  characters: "Fix a character",
  character: (text, place) => `Fix character ${place}, ${text}`,
  alternatives: "Other readings",
  rewrite: "Rewrite",
  corrected: "Corrected",
  completion: "Completion",
  free: "Free text, no code",
  needsModifier: "Needs a modifier",
  standard: "Standard name",
  prefix: "Prefix",
  suffix: "Suffix",
  difference: ({ kind, written, expected }) =>
    ({
      omitted: `${expected} added`,
      wrong: `${written} changed to ${expected}`,
      extra: `${written} removed`,
    })[kind],
  codes: new Map([
    ["icd10", "ICD-10"],
    ["receipt", "Receipt"],
    ["keyNumber", "Key no."],
    ["exchange", "Exchange"],
  ]),
};

const STRINGS: Record<"lexicon" | "text", { ja: Strings; en: Strings }> = {
  lexicon: { ja, en },
  text: {
    ja: {
      ...ja,
      hint: "ここに文章を書いてください",
      unsure: "読み取りを確かめて、選ぶと入力されます",
      unknown: "文字として読めません",
      found: () => "選ぶと入力されます",
      required: "文章を書いて、候補を選んでください",
      search: "文章を入力",
      characters: "1語ずつ直す",
      character: (text, place) => `${place}語目「${text}」を直す`,
      free: "",
    },
    en: {
      ...en,
      hint: "Write your note here, in Japanese",
      unsure: "Check the reading, and pick it to enter it",
      unknown: "Not readable as text",
      found: () => "Pick it to enter it",
      rewriting: "Rewrite the word in the frame",
      required: "Write a note and pick a reading",
      search: "Type your note",
      characters: "Fix a word",
      character: (text, place) => `Fix word ${place}, ${text}`,
      free: "",
    },
  },
};

/** By the nearest `lang`, through shadow roots: Japanese for `ja` or none, otherwise English. */
export function stringsFor(element: Element, mode: keyof typeof STRINGS): Strings {
  const [lang, parent] = [element.getAttribute("lang"), parentOf(element)];
  if (lang === null && parent) return stringsFor(parent, mode);
  return STRINGS[mode][!lang || /^ja\b/i.test(lang) ? "ja" : "en"];
}

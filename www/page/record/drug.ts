// One prescribed drug, and what a doctor should look at in it.

import { type Candidate, type Flag, openParts, type Order } from "karute-ink";
import type { Phrase } from "../ui/language.js";

export interface Drug {
  readonly id: string;
  /** The line as it was picked, with the drug's codes. */
  readonly picked: Candidate;
  /** Empty when the line has only a usage. */
  readonly name: string;
  /** What the line gave, or what a person has made of it since. */
  readonly order: Order;
  /** A person has gone through its parts. */
  readonly isChecked: boolean;
  readonly isRemoved: boolean;
}

const DOUBTS: Partial<Record<Flag, Phrase>> = {
  "dose-or-daily": { ja: "1回量か1日量か要確認", en: "Dose or day's amount?" },
  "inconsistent-order": { ja: "量や回数が食い違っています", en: "Its parts disagree" },
  "unknown-words": { ja: "備考を要確認", en: "Check the remark" },
  "several-products": { ja: "ほかの製品にも合います", en: "Other products fit too" },
  "number-in-doubt": { ja: "数字がほかにも読めます", en: "A number is in doubt" },
  "unlisted-number": { ja: "この規格は辞書にありません", en: "No such strength is listed" },
  "changes-meaning": { ja: "書いた内容と違います", en: "Not as written" },
};

export function isCoded({ picked }: Drug): boolean {
  return Object.keys(picked.codes).length > 0;
}

/** Until a person has checked the row, these may mean another order altogether. */
const GRAVE: readonly Flag[] = ["inconsistent-order", "unknown-words"];

/** Whether it cannot be given as it stands. The chart does not know the last prescription, so a `do` must say it all too. */
export function isDraft(drug: Drug): boolean {
  const isInDoubt = !drug.isChecked && GRAVE.some((flag) => drug.picked.flags?.includes(flag));
  return isInDoubt || openParts(drug.order).length > 0;
}

/** What the reader doubted, until a person has checked it, and whether the chart has the drug twice. */
export function doubtsOf(drug: Drug, all: readonly Drug[]): Phrase[] {
  const doubts = drug.isChecked ? [] : (drug.picked.flags ?? []).flatMap((flag) => DOUBTS[flag] ?? []);
  const isRepeated = drug.name !== "" && all.some((other) => other !== drug && !other.isRemoved && other.name === drug.name);
  return isRepeated ? [...doubts, { ja: "同じ薬がほかの行にもあります", en: "It is in another row too" }] : doubts;
}

// The vital signs and numbered diagnoses of a note, which the chart offers to take over.

import { type Candidate, type Vital, withFlag } from "karute-ink";
import { entryOf } from "../mentions.js";

/** The core read a pick alone, so a finding holds only among the words that it was read with. */
export type Finding = {
  /** The line of the pick that states it, as a pattern in which any other number may change. */
  readonly line: string;
} & ({ readonly vital: Vital } | { readonly entry: Candidate });

const HEADING = /^\(?[SOAP][):]/;
/** What may stand before a pick on its line and leave it the patient's, and of today. */
const PLAIN_START = /^\s*(\(?[OA][):])?\s*$/;
/** The end of the line, or the beginning of another item. */
const END = "(?=[ \\u3000]*$|[\\s、。,]+[A-Za-z#①-⑳])";

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
const loosened = (text: string): string => text.split(/\d+(?:[./]\d+)*/).map(escaped).join("[\\d./]+");

export function findingsOf({ text, vitals = [], diagnoses = [] }: Candidate): Finding[] {
  const characters = [...text];
  const lineOf = ({ index, text: own }: { index: number; text: string }): string => {
    const before = characters.slice(0, index).join("").split("\n").at(-1) ?? "";
    const [after = ""] = characters.slice(index + [...own].length).join("").split("\n");
    return loosened(before.trimStart()) + escaped(own) + loosened(after.trimEnd());
  };
  return [
    ...vitals.map((vital) => ({ line: lineOf(vital), vital })),
    ...diagnoses.filter(({ numbered }) => numbered).map((mention) => ({ line: lineOf(mention), entry: entryOf(mention) })),
  ];
}

/** Clearing a flag tells whether the text itself says it. A heading says so only of a name that follows, for which 某 stands. */
function isOfOthersOrThePast(line: string): boolean {
  const says = (text: string, flag: "family" | "past"): boolean => withFlag<Pick<Candidate, "text" | "codes" | "cleared">>({ text, codes: {} }, flag, false).cleared !== undefined;
  return line.trim() !== "" && [line, `${line} 某`].some((text) => says(text, "family") || says(text, "past"));
}

/** Whether a line above, back to a blank one or a SOAP heading, speaks of a relative or the past, as 家族歴 does. */
function isUnderACue(lines: readonly string[], at: number): boolean {
  const start = lines.findLastIndex((line, index) => index <= at && (line.trim() === "" || HEADING.test(line)));
  return lines.slice(Math.max(start, 0), at).some((line) => !/^\s*[#①-⑳]/.test(line) && isOfOthersOrThePast(line));
}

/** With 母 before it, なし after it or another number, the note says something else. `all` may share its line. */
export function standsIn(note: string, finding: Finding, all: readonly Finding[]): boolean {
  const lines = note.split("\n");
  return lines.some((line, at) => {
    const found = new RegExp(finding.line + END).exec(line);
    if (!found) return false;
    const before = all.reduce((rest, other) => rest.replace(new RegExp(`${other.line}[、。,]?`), ""), line.slice(0, found.index));
    return PLAIN_START.test(before) && !isUnderACue(lines, at);
  });
}

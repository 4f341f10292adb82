// The vital signs and numbered diagnoses of a note, which the chart offers to take over.

import type { Candidate, Vital } from "karute-ink";
import { entryOf } from "../mentions.js";

export type Finding = {
  /** The line of the pick that states it. */
  readonly line: string;
} & ({ readonly vital: Vital } | { readonly entry: Candidate });

export function findingsOf({ text, vitals = [], diagnoses = [] }: Candidate): Finding[] {
  const characters = [...text];
  const lineAt = (index: number): string => {
    const end = characters.indexOf("\n", index);
    return characters.slice(characters.lastIndexOf("\n", index) + 1, end < 0 ? undefined : end).join("").trim();
  };
  return [
    ...vitals.map((vital) => ({ line: lineAt(vital.index), vital })),
    ...diagnoses.filter(({ numbered }) => numbered).map((mention) => ({ line: lineAt(mention.index), entry: entryOf(mention) })),
  ];
}

/** Once its line is changed or carried on, as by a digit or by なし, the note may say something else. */
export function standsIn(note: string, { line }: Finding): boolean {
  return note.split(line).slice(1).some((after) => /^[ \u3000]*(\n|$)|^[\s、。,]+[A-Za-z#①-⑳]/.test(after));
}

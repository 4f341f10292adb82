// The names within a line or a note, each as an entry of its own.

import type { Candidate, Mention } from "karute-ink";

/** A mention's text is as it was written, and an entry's is as the list spells it. */
export function entryOf(mention: Mention): Candidate {
  const { name, modifiers = [], match = "exact" } = mention;
  const spelled = (position: string): string[] => modifiers.filter((it) => it.position === position).map((it) => it.text);
  return { ...mention, text: [...spelled("prefix"), name, ...spelled("suffix")].join(""), match, modifiers, characters: [] };
}

/** None, unless it is a line of several names. What is said of the whole line holds for each. */
export function namesIn({ flags = [], diagnoses = [] }: Partial<Candidate>): Candidate[] {
  if (!flags.includes("several-names")) return [];
  const shared = flags.filter((flag) => flag !== "several-names");
  return diagnoses.map(entryOf).map((entry) => ({ ...entry, flags: [...new Set([...shared, ...(entry.flags ?? [])])] }));
}

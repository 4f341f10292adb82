// The names within a line or a note, each as an entry of its own.

import type { Candidate, Flag, Mention } from "karute-ink";

/** A mention's text is as it was written, and an entry's is as the list spells it. One without codes may be no entry at all. */
export function entryOf(mention: Mention): Candidate {
  const { name, codes, modifiers = [], match = "exact" } = mention;
  const spelled = (position: string): string[] => modifiers.filter((it) => it.position === position).map((it) => it.text);
  const text = [...spelled("prefix"), name, ...spelled("suffix")].join("");
  const isListed = Object.keys(codes).length + modifiers.length > 0;
  return { ...mention, text, match: isListed ? match : "free", modifiers, characters: [] };
}

/** A line of several names repeats their flags. These are its others, which hold for every name. */
export function sharedFlagsOf({ flags = [], diagnoses = [] }: Partial<Candidate>): Flag[] {
  return flags.filter((flag) => flag !== "several-names" && !diagnoses.some((mention) => mention.flags?.includes(flag)));
}

/** None, unless it is a line of several names. */
export function namesIn(line: Partial<Candidate>): Candidate[] {
  if (!line.flags?.includes("several-names")) return [];
  return (line.diagnoses ?? []).map((mention) => entryOf({ ...mention, flags: [...(mention.flags ?? []), ...sharedFlagsOf(line)] }));
}

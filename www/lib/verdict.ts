import type { Candidate, Recognition } from "./types.js";

/** The candidate that may be taken without asking: the core is sure of it, and it has no warning. */
export function acceptable({ verdict, candidates: [best] }: Recognition): Candidate | undefined {
  if (verdict !== "sure" || !best || best.needsModifier) return undefined;
  return [best, ...(best.diagnoses ?? [])].some(({ flags }) => flags?.length) ? undefined : best;
}

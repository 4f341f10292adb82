// Which names to write so that a few minutes teach the most.

const LONGEST = 10;
/** A shorter name would measure little. */
const SHORTEST_CHECK = 4;
/** What a character is still worth each time that it has been taught. */
const AGAIN = 0.2;
/** Reading a prompt and pressing the button take about as long as this many characters. */
const OVERHEAD = 2;
/** Flattens Zipf's law at the top, where a list's order says little. */
const RANK_OFFSET = 20;

export interface Plan {
  /** A greedy cover of the characters of common names. */
  readonly teaching: string[];
  /** Other names, made of those characters as far as possible. */
  readonly checking: string[];
}

const charactersOf = (name: string): string[] => [...name.normalize("NFKC")];

function takeBest(names: string[], score: (name: string) => number): string[] {
  const scores = names.map(score);
  return names.splice(scores.indexOf(Math.max(...scores)), 1);
}

/** `names` has the commonest first, and `taught` the characters that the profile has already. */
export function planEnrolment(names: readonly string[], taught: string, teach: number, check: number): Plan {
  const worth = new Map<string, number>();
  names.forEach((name, rank) => {
    for (const character of charactersOf(name)) worth.set(character, (worth.get(character) ?? 0) + 1 / (rank + RANK_OFFSET));
  });
  const known = new Set<string>();
  const cover = (characters: Iterable<string>): void => {
    for (const character of new Set(characters)) {
      known.add(character);
      worth.set(character, (worth.get(character) ?? 0) * AGAIN);
    }
  };
  cover(taught);

  const short = names.filter((name) => charactersOf(name).length <= LONGEST);
  const left = [...new Set(short.length > 0 ? short : names)];
  const [teaching, checking]: [string[], string[]] = [[], []];
  const gain = (name: string): number =>
    [...new Set(charactersOf(name))].reduce((sum, it) => sum + (worth.get(it) ?? 0), 0) / (charactersOf(name).length + OVERHEAD);
  while (teaching.length < teach && left.length > 0) {
    teaching.push(...takeBest(left, gain));
    cover(charactersOf(teaching.at(-1) ?? ""));
  }
  const familiarity = (name: string): number =>
    charactersOf(name).filter((it) => known.has(it)).length / Math.max(charactersOf(name).length, SHORTEST_CHECK);
  while (checking.length < check && left.length > 0) checking.push(...takeBest(left, familiarity));
  return { teaching, checking };
}

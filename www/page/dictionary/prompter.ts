// Draws names from a lexicon, which can be searched but not listed.

import type { Entry, Recognizer } from "karute-ink";

/** Few, so that no one query fills the pool with names that all begin alike. */
const NAMES_PER_QUERY = 12;

/** Kana find readings, letters and digits find codes, and the kanji find bare lists. */
const LIKELY_QUERIES = [
  ..."あいうえおかきくけこさしすせそたちつてとなにのはひふへほまみむめもやゆよらりるれろがぎこじずぜだどばびぶ",
  ..."acdefghijklmnrs0123456789",
  ..."性症炎病癌腫傷痛害全折血骨心肺肝腎胃腸脳皮眼耳錠注液",
];

/** These mostly find nothing, so several go to the worker at once. */
const OTHER_QUERIES_AT_ONCE = 32;

/** For names that no likely query finds: the letters of JIS X 0208, whose common kanji come first. */
function otherQueries(): string[] {
  const eucJp: number[] = [];
  for (let row = 0xa3; row <= 0xf4; row++) {
    for (let cell = 0xa1; cell <= 0xfe; cell++) eucJp.push(row, cell);
  }
  return new TextDecoder("euc-jp").decode(Uint8Array.from(eucJp)).match(/\p{Letter}/gu) ?? [];
}

export class Prompter {
  readonly #likely = [...LIKELY_QUERIES];
  #others: string[] | undefined;
  readonly #found = new Map<string, Entry>();
  readonly #asked = new Set<string>();

  /** A name not asked for yet, or once all have been, any name. */
  async next(recognizer: Recognizer): Promise<Entry | undefined> {
    while (this.#found.size < recognizer.size) {
      const queries = this.#nextQueries();
      const answers = await Promise.all(queries.map((q) => recognizer.search(q, NAMES_PER_QUERY)));
      for (const entry of answers.flat()) this.#found.set(entry.text, entry);
      if (queries.length === 0 || this.#found.size > this.#asked.size) break;
    }
    if (this.#asked.size === this.#found.size) this.#asked.clear();
    const entry = takeAny([...this.#found.values()].filter(({ text }) => !this.#asked.has(text)));
    if (entry) this.#asked.add(entry.text);
    return entry;
  }

  #nextQueries(): string[] {
    const likely = takeAny(this.#likely);
    return likely ? [likely] : (this.#others ??= otherQueries()).splice(0, OTHER_QUERIES_AT_ONCE);
  }
}

function takeAny<T>(items: T[]): T | undefined {
  return items.splice(Math.floor(Math.random() * items.length), 1)[0];
}

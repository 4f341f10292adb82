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

/** The rest of the letters, kana and kanji, for a list that none of the likely queries matches. */
function* otherQueries(): Generator<string, undefined> {
  for (let code = 0x21; code <= 0x9fff; code++) {
    const character = String.fromCodePoint(code);
    if (/\p{Letter}/u.test(character)) yield character;
  }
}

export class Prompter {
  readonly #queries = [...new Set(LIKELY_QUERIES)];
  readonly #others = otherQueries();
  readonly #found = new Map<string, Entry>();
  readonly #asked = new Set<string>();

  /** A name not asked for yet, or once all have been, any name. */
  async next(recognizer: Recognizer): Promise<Entry | undefined> {
    do {
      const query = takeAny(this.#queries) ?? (this.#found.size === 0 && this.#others.next().value);
      if (!query) break;
      for (const entry of await recognizer.search(query, NAMES_PER_QUERY)) {
        this.#found.set(entry.text, entry);
      }
    } while (this.#asked.size === this.#found.size);
    if (this.#asked.size === this.#found.size) this.#asked.clear();
    const entry = takeAny([...this.#found.values()].filter(({ text }) => !this.#asked.has(text)));
    if (entry) this.#asked.add(entry.text);
    return entry;
  }
}

function takeAny<T>(items: T[]): T | undefined {
  return items.splice(Math.floor(Math.random() * items.length), 1)[0];
}

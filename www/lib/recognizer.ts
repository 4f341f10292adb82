import { KaruteInkError } from "./error.js";
import { isBytes } from "./runtime/bytes.js";
import { SharedLexicon } from "./runtime/lexicon.js";
import { SharedPack } from "./runtime/pack.js";
import { packed } from "./runtime/packed.js";
import { free, holdEngine, type PenChannel } from "./runtime/shared.js";
import type { Entry, Ink, LexiconInput, PackInput, Recognition, RecognizeOptions } from "./types.js";

const MAX_SEARCH_LIMIT = 100;

export interface RecognizerOptions {
  /** A compiled lexicon or a source list. The default is the bundled list of diseases. */
  lexicon?: LexiconInput | undefined;
  /**
   * The language pack of text mode, which is loaded when that mode is first asked for. The default
   * is the bundled one. With `false`, text is read character by character.
   */
  pack?: PackInput | false | undefined;
}

export interface Recognizer {
  /** The number of entries in the lexicon. */
  readonly size: number;
  /** Reads the whole ink. Work on strokes that an earlier call saw is reused. */
  recognize(ink: Ink, options?: RecognizeOptions): Promise<Recognition>;
  /** Finds entries by typed text, or else by what it means. `limit` is from 1 to 100; the default is 10. */
  search(query: string, limit?: number): Promise<Entry[]>;
  /** Finds the entries nearest to any text. It is never `sure`. `top` is from 1 to 100; the default is 5. */
  code(text: string, top?: number): Promise<Recognition>;
  /** Frees what this recognizer holds. Later calls fail with the kind `disposed`. */
  dispose(): void;
}

let lastField = 0;

function checkQuery(query: unknown, limitName: string, limit: number): void {
  if (typeof query !== "string") {
    throw new KaruteInkError("invalid-options", "the query must be a string");
  }
  if (!Number.isInteger(limit) || limit < 1 || limit > MAX_SEARCH_LIMIT) {
    const message = `${limitName} must be a whole number from 1 to ${MAX_SEARCH_LIMIT}`;
    throw new KaruteInkError("invalid-options", message);
  }
}

async function acquire(options: RecognizerOptions): Promise<[SharedLexicon, SharedPack?]> {
  // Both begin at once, so that each copies the caller's bytes before the caller goes on.
  const [lexicon, pack] = await Promise.allSettled([
    SharedLexicon.acquire(options.lexicon),
    options.pack === false ? undefined : SharedPack.acquire(options.pack),
  ]);
  if (lexicon.status === "fulfilled" && pack.status === "fulfilled") {
    return pack.value ? [lexicon.value, pack.value] : [lexicon.value];
  }
  for (const held of [lexicon, pack]) if (held.status === "fulfilled") held.value?.release();
  throw [lexicon, pack].find((held) => held.status === "rejected")?.reason;
}

/** Resolves when the wasm, the model and the lexicon are loaded. */
export async function createRecognizer(options: RecognizerOptions = {}): Promise<Recognizer> {
  if (
    typeof options !== "object" ||
    options === null ||
    options instanceof URL ||
    isBytes(options)
  ) {
    throw new KaruteInkError("invalid-options", "the options must be an object: { lexicon }");
  }
  const [lexicon, pack] = await acquire(options);
  const releaseEngine = holdEngine();
  const field = ++lastField;
  let disposed = false;

  function dispose(): void {
    if (disposed) return;
    disposed = true;
    free("closeField", { field });
    lexicon.release();
    pack?.release();
    releaseEngine();
  }

  async function withEngine<Result>(
    use: (engine: PenChannel) => Promise<Result>,
    needed?: SharedPack,
  ): Promise<Result> {
    const engine = disposed ? undefined : await lexicon.engine();
    if (engine && needed && !disposed) await needed.openIn(engine);
    if (!engine || disposed) throw new KaruteInkError("disposed", "the recognizer was disposed of");
    return use(engine);
  }

  try {
    await lexicon.engine();
  } catch (error) {
    dispose();
    throw error;
  }

  return {
    size: lexicon.size,
    dispose,
    recognize(ink, options) {
      const needed = options?.mode === "text" ? pack : undefined;
      const input = { field, lexicon: lexicon.id, pack: needed?.id, ink: packed(ink), options };
      return withEngine((engine) => engine.call("recognize", input), needed);
    },
    async search(query, limit = 10) {
      checkQuery(query, "limit", limit);
      return withEngine((engine) => engine.call("search", { lexicon: lexicon.id, query, limit }));
    },
    async code(text, top = 5) {
      checkQuery(text, "top", top);
      return withEngine((engine) => engine.call("code", { lexicon: lexicon.id, text, top }));
    },
  };
}

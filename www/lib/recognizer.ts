import { KaruteInkError } from "./error.js";
import { told } from "./message.js";
import { isBytes } from "./runtime/bytes.js";
import { SharedLexicon } from "./runtime/lexicon.js";
import { SharedPack } from "./runtime/pack.js";
import { packed } from "./runtime/packed.js";
import { free, holdEngine, type PenChannel } from "./runtime/shared.js";
import type { Entry, Ink, LexiconInput, PackInput, Recognition, RecognizeOptions } from "./types.js";
import { checkText, learn, type Teacher, unlearn } from "./writer/lessons.js";
import { profileOf } from "./writer/profile.js";
import type { Lesson, Writer } from "./writer/types.js";

const MAX_SEARCH_LIMIT = 100;
const COMMONEST = 500;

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
  /** Reads the whole ink. Work on strokes that an earlier call saw is reused. With `writer`, it uses that profile. */
  recognize(ink: Ink, options?: RecognizeOptions & { writer?: Writer | undefined }): Promise<Recognition>;
  /** Teaches a profile that a person confirmed this ink to spell `text`, and picked `entry` for it. */
  learn(writer: Writer, ink: Ink, text: string, entry?: string): Promise<Lesson>;
  /** Teaches a profile that all of this ink is its owner's sign for a name of the lexicon. */
  teachSign(writer: Writer, ink: Ink, entry: string): Promise<Lesson>;
  /** Takes a lesson back. It does nothing a second time, or if the profile was since wiped or replaced. */
  unlearn(lesson: Lesson): Promise<void>;
  /** Up to 500 names of the lexicon, the commonest first. */
  commonNames(): Promise<string[]>;
  /** Finds entries by typed text, or else by what it means. `limit` is from 1 to 100; the default is 10. */
  search(query: string, limit?: number): Promise<Entry[]>;
  /** Finds the entries nearest to any text. It is never `sure`. `top` is from 1 to 100; the default is 5. */
  code(text: string, top?: number): Promise<Recognition>;
  /** Reads typed text as one line of a prescription, as order mode reads ink. It is never `sure`. */
  codeOrder(text: string, top?: number): Promise<Recognition>;
  /** Reads typed text as a note, for its `vitals` and `diagnoses`. It loads the language pack, and is never `sure`. */
  codeNote(text: string): Promise<Recognition>;
  /** Frees what this recognizer holds. Later calls fail with the kind `disposed`. */
  dispose(): void;
}

let lastField = 0;

function checkQuery(query: unknown, limitName: string, limit: number): void {
  if (typeof query !== "string") {
    throw new KaruteInkError("invalid-options", told("web.query"));
  }
  if (!Number.isInteger(limit) || limit < 1 || limit > MAX_SEARCH_LIMIT) {
    const message = told("web.limit", { name: limitName, most: MAX_SEARCH_LIMIT });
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
    throw new KaruteInkError("invalid-options", told("web.options"));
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
    if (!engine || disposed) throw new KaruteInkError("disposed", told("web.disposed"));
    return use(engine);
  }

  try {
    await lexicon.engine();
  } catch (error) {
    dispose();
    throw error;
  }

  const teacher: Teacher = (input) => withEngine((engine) => engine.call("teach", { field, lexicon: lexicon.id, ...input }));

  return {
    size: lexicon.size,
    dispose,
    async recognize(ink, given) {
      const profile = given?.writer == null ? undefined : profileOf(given.writer);
      const options = profile ? { ...given, writer: undefined } : given;
      const needed = options?.mode === "text" ? pack : undefined;
      const input = { field, lexicon: lexicon.id, pack: needed?.id, ink: packed(ink), options };
      const read = async (engine: PenChannel): Promise<Recognition> => {
        const writer = profile && (await profile.openIn(engine));
        if (disposed) throw new KaruteInkError("disposed", told("web.disposed"));
        return engine.call("recognize", { ...input, writer });
      };
      return withEngine(read, needed);
    },
    async learn(writer, ink, text, entry) {
      const picked = entry == null ? undefined : checkText(entry, "entry");
      return learn(teacher, writer, { ink: packed(ink), text: checkText(text, "text"), entry: picked });
    },
    teachSign: async (writer, ink, entry) =>
      learn(teacher, writer, { ink: packed(ink), text: undefined, entry: checkText(entry, "entry") }),
    unlearn: (lesson) => unlearn(teacher, lesson),
    commonNames: () => withEngine((engine) => engine.call("commonest", { lexicon: lexicon.id, limit: COMMONEST })),
    async search(query, limit = 10) {
      checkQuery(query, "limit", limit);
      return withEngine((engine) => engine.call("search", { lexicon: lexicon.id, query, limit }));
    },
    async code(text, top = 5) {
      checkQuery(text, "top", top);
      return withEngine((engine) => engine.call("code", { lexicon: lexicon.id, text, top }));
    },
    async codeOrder(text, top = 5) {
      checkQuery(text, "top", top);
      return withEngine((engine) => engine.call("codeOrder", { lexicon: lexicon.id, text, top }));
    },
    async codeNote(text) {
      checkQuery(text, "top", 1);
      if (!pack) throw new KaruteInkError("invalid-options", told("web.note-pack"));
      return withEngine((engine) => engine.call("codeNote", { lexicon: lexicon.id, pack: pack.id, text }), pack);
    },
  };
}

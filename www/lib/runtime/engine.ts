// The only module that touches the pen's WebAssembly. It runs in the worker, or in place where there is no page.

import { KaruteInkError } from "../error.js";
import * as core from "../generated/core.js";
import type { Entry, Recognition, RecognizeOptions } from "../types.js";
import { instantiate } from "./instantiate.js";
import type { Engine } from "./protocol.js";

/** Each request, with what it carries and what it answers. Lexicons, packs and fields go by number. */
export interface PenOperations {
  start(input: { wasm: Uint8Array<ArrayBuffer>; model: Uint8Array }): Promise<void>;
  /** Answers with the number of entries, or with null when the bytes are not a compiled lexicon. */
  openLexicon(input: { lexicon: number; bytes: Uint8Array }): number | null;
  closeLexicon(input: { lexicon: number }): void;
  openPack(input: { pack: number; bytes: Uint8Array }): void;
  closePack(input: { pack: number }): void;
  recognize(input: {
    field: number;
    lexicon: number;
    pack: number | undefined;
    /** As `packed` gives it. */
    ink: unknown;
    options: RecognizeOptions | undefined;
  }): Recognition;
  closeField(input: { field: number }): void;
  search(input: { lexicon: number; query: string; limit: number }): Entry[];
  code(input: { lexicon: number; text: string; top: number }): Recognition;
  readInkML(input: { text: string }): [number, number][][];
}

let model: core.Model | undefined;
const lexicons = new Map<number, core.Lexicon>();
const packs = new Map<number, core.LanguagePack>();
const fields = new Map<number, core.Recognizer>();

function opened<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new KaruteInkError("disposed", "the recognizer was disposed of");
  return value;
}

const operations: PenOperations = {
  async start(input) {
    await instantiate(core, input.wasm);
    model ??= new core.Model(input.model);
  },
  openLexicon({ lexicon, bytes }) {
    if (!core.isCompiledLexicon(bytes)) return null;
    const loaded = new core.Lexicon(bytes);
    lexicons.get(lexicon)?.free();
    lexicons.set(lexicon, loaded);
    return loaded.size;
  },
  closeLexicon({ lexicon }) {
    lexicons.get(lexicon)?.free();
    lexicons.delete(lexicon);
  },
  openPack({ pack, bytes }) {
    if (!packs.has(pack)) packs.set(pack, new core.LanguagePack(bytes));
  },
  closePack({ pack }) {
    packs.get(pack)?.free();
    packs.delete(pack);
  },
  recognize({ field, lexicon, pack, ink, options }) {
    const recognizer =
      fields.get(field) ?? new core.Recognizer(opened(model), opened(lexicons.get(lexicon)));
    fields.set(field, recognizer);
    if (pack !== undefined) recognizer.setPack(opened(packs.get(pack)));
    return recognizer.recognize(ink, options) as Recognition;
  },
  closeField({ field }) {
    fields.get(field)?.free();
    fields.delete(field);
  },
  search: ({ lexicon, query, limit }) =>
    opened(lexicons.get(lexicon)).search(query, limit) as Entry[],
  code: ({ lexicon, text, top }) => opened(lexicons.get(lexicon)).code(text, top) as Recognition,
  readInkML: ({ text }) => core.readInkML(text) as [number, number][][],
};

export const engine: Engine<PenOperations> = { operations };

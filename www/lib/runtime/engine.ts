// The only module that touches the pen's WebAssembly. It runs in the worker, or in place where there is no page.

import { KaruteInkError } from "../error.js";
import { told } from "../message.js";
import * as core from "../generated/core.js";
import type { Entry, Recognition, RecognizeOptions } from "../types.js";
import type { Files } from "../writer/store.js";
import { instantiate } from "./instantiate.js";
import { revise, type Revised, type Taught, teach, type Teaching } from "./profiles.js";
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
    writer: number | undefined;
    /** As `packed` gives it. */
    ink: unknown;
    options: RecognizeOptions | undefined;
  }): Recognition;
  openWriter(input: { writer: number; bytes: Uint8Array }): void;
  closeWriter(input: { writer: number }): void;
  reviseWriter(input: { files: Files | undefined; forgetSign: string | undefined }): Revised;
  teach(input: { field: number; lexicon: number; files: Files | undefined; teaching: Teaching; undo: boolean }): Taught;
  commonest(input: { lexicon: number; limit: number }): string[];
  closeField(input: { field: number }): void;
  search(input: { lexicon: number; query: string; limit: number }): Entry[];
  code(input: { lexicon: number; text: string; top: number }): Recognition;
  codeOrder(input: { lexicon: number; text: string; top: number }): Recognition;
  codeNote(input: { lexicon: number; pack: number; text: string }): Recognition;
  readInkML(input: { text: string }): [number, number][][];
}

let model: core.Model | undefined;
const lexicons = new Map<number, core.Lexicon>();
const packs = new Map<number, core.LanguagePack>();
const writers = new Map<number, core.Writer>();
const fields = new Map<number, core.Recognizer>();

function opened<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new KaruteInkError("disposed", told("web.disposed"));
  return value;
}

function recognizerOf(field: number, lexicon: number): core.Recognizer {
  const recognizer = fields.get(field) ?? new core.Recognizer(opened(model), opened(lexicons.get(lexicon)));
  fields.set(field, recognizer);
  return recognizer;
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
  recognize({ field, lexicon, pack, writer, ink, options }) {
    const recognizer = recognizerOf(field, lexicon);
    if (pack !== undefined) recognizer.setPack(opened(packs.get(pack)));
    const profile = writer === undefined ? undefined : writers.get(writer);
    if (profile) recognizer.setWriter(profile);
    else recognizer.clearWriter();
    return recognizer.recognize(ink, options) as Recognition;
  },
  openWriter({ writer, bytes }) {
    const loaded = core.Writer.fromBytes(bytes);
    writers.get(writer)?.free();
    writers.set(writer, loaded);
  },
  closeWriter({ writer }) {
    writers.get(writer)?.free();
    writers.delete(writer);
    for (const recognizer of fields.values()) recognizer.clearWriter();
  },
  reviseWriter: ({ files, forgetSign }) =>
    revise(opened(model), files, (writer) => forgetSign !== undefined && writer.forgetSign(forgetSign)),
  teach: (input) => teach(opened(model), recognizerOf(input.field, input.lexicon), input),
  commonest: ({ lexicon, limit }) => opened(lexicons.get(lexicon)).commonest(limit),
  closeField({ field }) {
    fields.get(field)?.free();
    fields.delete(field);
  },
  search: ({ lexicon, query, limit }) =>
    opened(lexicons.get(lexicon)).search(query, limit) as Entry[],
  code: ({ lexicon, text, top }) => opened(lexicons.get(lexicon)).code(text, top) as Recognition,
  codeOrder: ({ lexicon, text, top }) => opened(lexicons.get(lexicon)).codeOrder(text, top) as Recognition,
  codeNote: ({ lexicon, pack, text }) => opened(lexicons.get(lexicon)).codeNote(text, opened(packs.get(pack))) as Recognition,
  readInkML: ({ text }) => core.readInkML(text) as [number, number][][],
};

export const engine: Engine<PenOperations> = { operations };

// The only module that touches the importer's WebAssembly, which is loaded when a list is first compiled.

import * as importer from "../generated/import.js";
import { instantiate } from "../runtime/instantiate.js";
import type { Engine } from "../runtime/protocol.js";
import type { CompiledLexicon, CompileProgress, ListPreview } from "../types.js";

/** The files of one compilation, and how to read them. */
export interface ImportInput {
  sources: { name: string; bytes: Uint8Array }[];
  options: { encoding: unknown; today: unknown; columns: unknown };
}

/** Each request, with what it carries and what it answers. */
export interface ImportOperations {
  start(input: { wasm: Uint8Array<ArrayBuffer>; model: Uint8Array }): Promise<void>;
  compile(input: ImportInput, onProgress: (progress: CompileProgress) => void): CompiledLexicon;
  preview(input: ImportInput): ListPreview[];
}

/** Only to tell which characters of a list the pen cannot read. */
let model: importer.Model | undefined;

const operations: ImportOperations = {
  async start(input) {
    await instantiate(importer, input.wasm);
    model ??= new importer.Model(input.model);
  },
  compile: ({ sources, options }, onProgress) =>
    importer.compileLexicon(sources, model, options, onProgress) as CompiledLexicon,
  preview: ({ sources, options }) => importer.previewLists(sources, options) as ListPreview[],
};

export const engine: Engine<ImportOperations> = { operations };

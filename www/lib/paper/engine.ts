// The only module that touches the paper module. It runs in a worker, or in place where there is no page.

import { KaruteInkError } from "../error.js";
import * as core from "../generated/paper.js";
import { instantiate } from "../runtime/instantiate.js";
import type { Engine } from "../runtime/protocol.js";
import type { FieldProgress, FormReading } from "./types.js";

export interface Assets {
  wasm: Uint8Array<ArrayBuffer>;
  model: Uint8Array;
  latinModel: Uint8Array;
  lexicon: Uint8Array;
  englishLexicon: Uint8Array;
}

export interface TemplateFiles {
  name: string;
  image: Uint8Array;
  fields: Uint8Array | undefined;
}

/** Each request, with what it carries and what it answers. */
export interface PaperOperations {
  start(input: Assets): Promise<void>;
  addTemplate(input: TemplateFiles): number;
  removeTemplate(input: { name: string }): void;
  countPages(input: { file: Uint8Array }): number;
  read(
    input: { file: Uint8Array; page: number | undefined },
    onProgress: (progress: FieldProgress) => void,
  ): FormReading;
}

function openReader(assets: Assets): core.FormReader {
  // The reader shares what these hold, so they are freed whether or not it comes about.
  const parts: { free(): void }[] = [];
  const held = <Part extends { free(): void }>(part: Part): Part => (parts.push(part), part);
  try {
    return new core.FormReader(
      held(new core.Model(assets.model)),
      assets.latinModel,
      held(new core.Lexicon(assets.lexicon)),
      held(new core.Lexicon(assets.englishLexicon)),
    );
  } finally {
    for (const part of parts) part.free();
  }
}

export function createEngine(): Engine<PaperOperations> {
  let reader: core.FormReader | undefined;
  const opened = (): core.FormReader => {
    if (!reader) throw new KaruteInkError("disposed", "the form reader was disposed of");
    return reader;
  };
  const operations: PaperOperations = {
    async start(assets) {
      await instantiate(core, assets.wasm);
      reader = openReader(assets);
    },
    addTemplate: ({ name, image, fields }) => opened().addTemplate(name, image, fields),
    removeTemplate: ({ name }) => opened().removeTemplate(name),
    countPages: ({ file }) => core.countPages(file),
    read({ file, page }, onProgress) {
      const pages = core.countPages(file);
      if (page === undefined ? pages > 1 : page > pages) {
        const message = `the file has ${pages} page(s): give \`page\`, from 1 to ${pages}`;
        throw new KaruteInkError("invalid-options", message);
      }
      const tell = (done: number, total: number): void => onProgress({ done, total });
      return opened().read(file, page ?? 1, tell) as FormReading;
    },
  };
  return {
    operations,
    close() {
      const closing = reader;
      reader = undefined;
      // A progress listener may dispose of the reader while it is at work.
      queueMicrotask(() => closing?.free());
    },
  };
}

// The only module that touches the paper module. It runs in a worker, or in place where there is no page.

import { KaruteInkError } from "../error.js";
import { told } from "../message.js";
import * as core from "../generated/paper.js";
import { instantiate } from "../runtime/instantiate.js";
import type { Engine } from "../runtime/protocol.js";
import { countPdfPages, drawPdfPage, loadPdf } from "./pdf.js";
import type { Blank, CheckedField, FieldProgress, FormReading } from "./types.js";

export interface Assets {
  wasm: Uint8Array<ArrayBuffer>;
  model: Uint8Array;
  latinModel: Uint8Array;
  lexicon: Uint8Array;
  englishLexicon: Uint8Array;
  pack: Uint8Array | undefined;
}

export interface TemplateFiles {
  name: string;
  image: Uint8Array;
  fields: Uint8Array | undefined;
}

/** Each request, with what it carries and what it answers. */
export interface PaperOperations {
  start(input: Assets): Promise<void>;
  loadPdf(input: { wasm: Uint8Array<ArrayBuffer> }): Promise<void>;
  addTemplate(input: TemplateFiles): number;
  removeTemplate(input: { name: string }): void;
  countPages(input: { file: Uint8Array }): number;
  propose(input: { file: Uint8Array; page: number | undefined; turns: number }): Blank;
  check(input: { form: string; corrections: string }): CheckedField[];
  read(
    input: { file: Uint8Array; page: number | undefined; forms: string[] | undefined },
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
      assets.pack,
    );
  } finally {
    for (const part of parts) part.free();
  }
}

/** A signature lies within this many bytes, so the rest of a large file need not be copied to find it. */
const SIGNATURE_BYTES = 2_048;

const isPdf = (file: Uint8Array): boolean => core.isPdf(file.subarray(0, SIGNATURE_BYTES));
const countPages = (file: Uint8Array): number => (isPdf(file) ? countPdfPages(file) : core.countPages(file));

function pictureOf(file: Uint8Array, page: number): core.Picture {
  if (!isPdf(file)) return core.Picture.decode(file, page);
  const { width, pixels } = drawPdfPage(file, page);
  return core.Picture.fromGrey(width, pixels);
}

function chosenPage(file: Uint8Array, page: number | undefined): core.Picture {
  const pages = countPages(file);
  if (page === undefined ? pages > 1 : page > pages) throw new KaruteInkError("invalid-options", told("web.which-page", { pages }));
  return pictureOf(file, page ?? 1);
}

export function createEngine(): Engine<PaperOperations> {
  let reader: core.FormReader | undefined;
  const opened = (): core.FormReader => {
    if (!reader) throw new KaruteInkError("disposed", told("web.reader-disposed"));
    return reader;
  };
  const operations: PaperOperations = {
    async start(assets) {
      await instantiate(core, assets.wasm);
      reader = openReader(assets);
    },
    loadPdf: ({ wasm }) => loadPdf(wasm),
    addTemplate({ name, image, fields }) {
      const pages = countPages(image);
      if (pages > 1) throw new KaruteInkError("invalid-image", told("image.several-pages", { count: pages }));
      return opened().addTemplate(name, pictureOf(image, 1), fields);
    },
    removeTemplate: ({ name }) => opened().removeTemplate(name),
    countPages: ({ file }) => countPages(file),
    propose: ({ file, page, turns }) => opened().propose(chosenPage(file, page).turned(turns)) as Blank,
    check: ({ form, corrections }) => opened().check(form, corrections) as CheckedField[],
    read({ file, page, forms }, onProgress) {
      const tell = (done: number, total: number): void => onProgress({ done, total });
      return opened().read(chosenPage(file, page), tell, forms) as FormReading;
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

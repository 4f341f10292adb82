import { asKaruteInkError, KaruteInkError, type Message } from "../error.js";
import { told } from "../message.js";
import { bundledLexiconUrl, bundledPackUrl, modelUrl } from "../runtime/assets.js";
import { copyBytes, isBytes } from "../runtime/bytes.js";
import { openChannel } from "../runtime/channel.js";
import { distrust, download, locate } from "../runtime/download.js";
import type { Channel } from "../runtime/protocol.js";
import * as assets from "./assets.js";
import type { Assets, PaperOperations, TemplateFiles } from "./engine.js";
import { PDF_NEEDED } from "./protocol.js";
import type {
  Blank,
  CheckedField,
  Correction,
  FileInput,
  FormReader,
  FormReaderOptions,
  FormReading,
  ProposeOptions,
  ReadOptions,
  TemplateSource,
} from "./types.js";

/** The core's own limit, checked here so that a larger file is not first copied twice. */
const MAX_FILE_BYTES = 200 * 2 ** 20;

function checkSize(bytes: number, what: string | Message): void {
  if (bytes > MAX_FILE_BYTES)
    throw new KaruteInkError("image-too-large", told("web.file-too-large", { what }));
}

async function bytesOf(input: FileInput, what: string | Message): Promise<Uint8Array<ArrayBuffer>> {
  if (typeof input === "string") return bytesOf(locate(input), what);
  if (input instanceof URL) {
    const bytes = await download(input);
    checkSize(bytes.length, what);
    return bytes;
  }
  if (input instanceof Blob) {
    checkSize(input.size, what);
    const buffer = await input.arrayBuffer().catch((cause: unknown) => {
      throw new KaruteInkError("download-failed", told("web.file-unreadable", { what }), { cause });
    });
    return new Uint8Array(buffer);
  }
  if (!isBytes(input))
    throw new KaruteInkError(
      "invalid-options",
      told("web.file-input", { what }),
    );
  checkSize(input.byteLength, what);
  return copyBytes(input);
}

async function filesOf(template: TemplateSource): Promise<TemplateFiles> {
  if (typeof template?.name !== "string" || template.name === "") {
    throw new KaruteInkError("invalid-options", told("web.template-name"));
  }
  const [image, fields] = await Promise.all([
    bytesOf(template.image, told("noun.blank")),
    template.fields == null ? undefined : bytesOf(template.fields, told("noun.fields")),
  ]);
  return { name: template.name, image, fields };
}

function checkPage(page: number | undefined): void {
  if (page !== undefined && !(Number.isInteger(page) && page >= 1)) throw new KaruteInkError("invalid-options", told("web.page"));
}

function namesOf(forms: unknown): string[] | undefined {
  if (forms === undefined) return undefined;
  if (Array.isArray(forms) && forms.every((name) => typeof name === "string")) return [...forms];
  throw new KaruteInkError("invalid-options", told("web.forms"));
}

type PaperChannel = Channel<PaperOperations>;

class Reader implements FormReader {
  // The files are kept, so that a worker that fails can be replaced with the network gone.
  readonly #assets: Assets;
  readonly #templates = new Map<string, TemplateFiles>();
  #pdfModule: Uint8Array<ArrayBuffer> | undefined;
  #engine: PaperChannel | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #disposed = false;

  constructor(files: Assets) {
    this.#assets = files;
  }

  start(): Promise<unknown> {
    return this.#inTurn(undefined, () => this.#running());
  }

  addTemplate(template: TemplateSource): Promise<{ fields: number }> {
    return this.#inTurn(filesOf(template), async (files) => {
      const fields = await this.#withFile((engine) => engine.call("addTemplate", files));
      this.#templates.set(files.name, files);
      return { fields };
    });
  }

  removeTemplate(name: string): Promise<void> {
    return this.#inTurn(undefined, async () => {
      if (this.#templates.delete(name)) await (await this.#running()).call("removeTemplate", { name });
    });
  }

  countPages(scan: FileInput): Promise<number> {
    return this.#inTurn(bytesOf(scan, told("noun.scan")), (file) =>
      this.#withFile((engine) => engine.call("countPages", { file })),
    );
  }

  read(scan: FileInput, options?: ReadOptions): Promise<FormReading> {
    const { page, forms, onProgress } = options ?? {};
    return this.#inTurn(bytesOf(scan, told("noun.scan")), async (file) => {
      checkPage(page);
      const input = { file, page, forms: namesOf(forms) };
      return this.#withFile((engine) => engine.call("read", input, onProgress));
    });
  }

  propose(blank: FileInput, options?: ProposeOptions): Promise<Blank> {
    const { page, turns = 0 } = options ?? {};
    return this.#inTurn(bytesOf(blank, told("noun.blank")), async (file) => {
      checkPage(page);
      if (!Number.isInteger(turns)) throw new KaruteInkError("invalid-options", told("web.turns"));
      return this.#withFile((engine) => engine.call("propose", { file, page, turns: turns & 3 }));
    });
  }

  check(form: string, corrections: readonly Correction[]): Promise<CheckedField[]> {
    // The caller may go on to change them.
    const copied = new Promise<string>((resolve) => resolve(JSON.stringify(corrections ?? null)));
    return this.#inTurn(copied, async (json) => (await this.#running()).call("check", { form: String(form), corrections: json }));
  }

  dispose(): void {
    this.#disposed = true;
    this.#engine?.close();
    this.#templates.clear();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** Calls take effect in the order they were made, however long their files take to arrive. */
  #inTurn<Files, Result>(
    loading: Files | Promise<Files>,
    work: (files: Files) => Promise<Result>,
  ): Promise<Result> {
    const turn = Promise.allSettled([this.#queue, loading]).then(async () => work(await loading));
    this.#queue = turn.then(
      () => {},
      () => {},
    );
    return turn.catch((thrown: unknown) => {
      throw asKaruteInkError(thrown);
    });
  }

  /** Makes a call that opens a file. If that proves to be a PDF, its module is fetched first. */
  async #withFile<Result>(call: (engine: PaperChannel) => Promise<Result>): Promise<Result> {
    try {
      return await call(await this.#running());
    } catch (error) {
      if ((error as KaruteInkError).kind !== PDF_NEEDED) throw error;
    }
    const url = assets.pdfWasmUrl();
    const wasm = this.#pdfModule ?? (await download(url));
    const engine = await this.#running();
    await engine.call("loadPdf", { wasm }).catch((error: unknown) => {
      distrust(url);
      throw error;
    });
    this.#pdfModule = wasm;
    return call(engine);
  }

  async #running(): Promise<PaperChannel> {
    if (!this.#disposed && (!this.#engine || this.#engine.closed)) {
      const inPlace = async () => (await import("./engine.js")).createEngine();
      this.#engine = await openChannel({ worker: assets.paperWorkerUrl(), inPlace }, async (engine) => {
        await engine.call("start", this.#assets);
        if (this.#pdfModule) await engine.call("loadPdf", { wasm: this.#pdfModule });
        for (const files of this.#templates.values()) await engine.call("addTemplate", files);
      });
    }
    if (this.#engine && !this.#disposed) return this.#engine;
    this.#engine?.close();
    throw new KaruteInkError("disposed", told("web.reader-disposed"));
  }
}

/** Downloads the paper module and its models. In a page, each reader has a worker of its own. */
export async function createFormReader(options?: FormReaderOptions): Promise<FormReader> {
  if (typeof WebAssembly !== "object") {
    throw new KaruteInkError("wasm-blocked", told("wasm.off"));
  }
  const templates = options?.templates ?? assets.bundledTemplates();
  if (!Array.isArray(templates))
    throw new KaruteInkError("invalid-options", told("web.templates"));
  const sources = [
    assets.paperWasmUrl(),
    modelUrl(),
    assets.latinModelUrl(),
    options?.lexicon ?? bundledLexiconUrl(),
    options?.englishLexicon ?? assets.englishLexiconUrl(),
    options?.pack ?? bundledPackUrl(),
  ] as const;
  // A host that uses no text mode may not serve the bundled pack, and entries are read without it.
  const packOf = (): Promise<Uint8Array | undefined> =>
    options?.pack ? bytesOf(options.pack, "pack") : download(bundledPackUrl()).catch(() => undefined);
  const [wasm, model, latinModel, lexicon, englishLexicon, pack] = await Promise.all([
    download(sources[0]),
    download(sources[1]),
    download(sources[2]),
    bytesOf(sources[3], "lexicon"),
    bytesOf(sources[4], "englishLexicon"),
    options?.pack === false ? undefined : packOf(),
  ]);
  const reader = new Reader({ wasm, model, latinModel, lexicon, englishLexicon, pack });
  try {
    await reader.start();
    await Promise.all(
      (templates as TemplateSource[]).map((template) => reader.addTemplate(template)),
    );
    return reader;
  } catch (error) {
    reader.dispose();
    for (const source of sources) if (source instanceof URL) distrust(source);
    throw error;
  }
}

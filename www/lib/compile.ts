import { KaruteInkError, messageOf } from "./error.js";
import { copyBytes, isBytes } from "./runtime/bytes.js";
import { startEngine, type PenChannel } from "./runtime/shared.js";
import type { CompiledLexicon, CompileProgress, LexiconSource } from "./types.js";

export interface CompileOptions {
  onProgress?: ((progress: CompileProgress) => void) | undefined;
  /** Aborting rejects with the kind `aborted`. */
  signal?: AbortSignal | undefined;
  /** The sources' text encoding, for when detection reports it as ambiguous. */
  encoding?: string | undefined;
}

/** The core's limit on one source, checked here before the file is read into memory. */
const MAX_SOURCE_MIB = 128;

async function read(source: LexiconSource): Promise<{ name: string; bytes: Uint8Array }> {
  if (source instanceof Blob) {
    const name = source.name ?? "lexicon";
    if (source.size > MAX_SOURCE_MIB << 20) {
      throw new KaruteInkError("source-too-large", `${name} is larger than ${MAX_SOURCE_MIB} MiB`);
    }
    const buffer = await source.arrayBuffer().catch((cause: unknown) => {
      const message = `${name} could not be read: ${messageOf(cause)}`;
      throw new KaruteInkError("download-failed", message, { cause });
    });
    return { name, bytes: new Uint8Array(buffer) };
  }
  if (typeof source?.name !== "string" || !isBytes(source.bytes)) {
    throw new KaruteInkError("invalid-options", "a source must be a File or { name, bytes }");
  }
  return { name: source.name, bytes: copyBytes(source.bytes) };
}

/**
 * Merges word lists into one compiled lexicon. A page does this in a worker of its own, so that
 * writing goes on meanwhile and the memory is given back afterwards.
 */
export async function compileLexicon(
  sources: Iterable<LexiconSource>,
  { onProgress, signal, encoding }: CompileOptions = {},
): Promise<CompiledLexicon> {
  if (typeof sources?.[Symbol.iterator] !== "function") {
    throw new KaruteInkError("invalid-options", "the sources must be a list");
  }
  let engine: PenChannel | undefined;
  const aborted = (): KaruteInkError =>
    new KaruteInkError("aborted", "the compilation was cancelled", { cause: signal?.reason });
  const stopIfAborted = (): void => {
    if (signal?.aborted) throw aborted();
  };

  async function compile(): Promise<CompiledLexicon> {
    const input = { sources: await Promise.all(Array.from(sources, read)), encoding };
    engine = await startEngine();
    try {
      stopIfAborted();
      return await engine.call("compile", input, (progress) => {
        if (!signal?.aborted) onProgress?.(progress);
      });
    } finally {
      engine.close();
    }
  }

  stopIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      engine?.close();
      reject(aborted());
    };
    signal?.addEventListener("abort", abort);
    void compile()
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener("abort", abort));
  });
}

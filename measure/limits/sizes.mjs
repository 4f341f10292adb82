// The sizes that have a budget, in bytes.

import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildCommand, buildCore, generated } from "../../scripts/lib/core.mjs";
import { run } from "../../scripts/lib/process.mjs";
import { dataPath, withScratchFolder } from "../data.mjs";
import { DISEASES } from "../ink.mjs";

export async function measureSizes() {
  const compiledDiseases = await withScratchFolder(async (scratch) => {
    const lexicon = join(scratch, "diseases.lexicon");
    await run(await buildCommand(), ["lexicon", "build", dataPath(DISEASES), "-o", lexicon], { stdout: "capture" });
    return statSync(lexicon).size;
  });
  await buildCore();
  /** @param {string} name */
  const gzipped = (name) => gzipSync(readFileSync(join(generated, name))).length;
  // A browser downloads one of the two binaries.
  const wasm = Math.max(gzipped("core-simd.wasm"), gzipped("core-scalar.wasm"));
  return {
    compiledDiseases,
    gzippedPack: gzipped("japanese.pack"),
    gzippedDownload: wasm + gzipped("ink.model") + gzipped("diseases.lexicon"),
  };
}

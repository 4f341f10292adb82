// Builds the paper module and gathers the files that only it loads.

import * as fs from "node:fs";
import { basename, join } from "node:path";
import { cachedBuild, filesUnder } from "./cache.mjs";
import { compilePlainWasm, copyIfChanged, crateFiles, generated } from "./core.mjs";
import { root } from "./process.mjs";

/** It takes minutes to compile and seldom changes, so it does not depend on the main crate. */
export function buildPdfModule() {
  const sources = filesUnder("Cargo.toml", "Cargo.lock", "pdf", "scripts/lib/core.mjs");
  const source = { crate: "karute-ink-pdf", features: "", binding: ["--experimental-reset-state-function"] };
  return cachedBuild("pdf", sources, (folder) => compilePlainWasm("pdf", folder, source));
}

/** Brings the paper module's files in www/lib/generated up to date. */
export async function buildPaper() {
  const compiled = crateFiles().filter((file) => !/^(src\/bin\/|models\/|pdf\/|lexicons\/english)/.test(file));
  // A page is read once, not on every stroke, so one binary without SIMD serves all browsers.
  const module = await cachedBuild("paper", [...compiled, "scripts/lib/paper.mjs"], (folder) => compilePlainWasm("paper", folder));

  fs.mkdirSync(generated, { recursive: true });
  for (const name of fs.readdirSync(module)) copyIfChanged(join(module, name), join(generated, name));
  const pdf = await buildPdfModule();
  for (const name of fs.readdirSync(pdf)) {
    copyIfChanged(join(pdf, name), join(generated, name.endsWith(".wasm") ? `paper-${name}` : name));
  }
  for (const file of filesUnder("models/latin.model", "forms/templates")) {
    copyIfChanged(join(root, file), join(generated, `paper-${basename(file)}`));
  }
}

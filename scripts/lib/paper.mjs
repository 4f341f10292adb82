// Builds the paper module and gathers the files that only it loads.

import * as fs from "node:fs";
import { basename, join } from "node:path";
import { cachedBuild, filesUnder } from "./cache.mjs";
import { compileBothFlavours, compilePlainWasm, copyIfChanged, crateFiles, generated } from "./core.mjs";
import { root } from "./process.mjs";

/** It takes minutes to compile and seldom changes, so it does not depend on the main crate. */
export function buildPdfModule() {
  const sources = filesUnder("Cargo.toml", "Cargo.lock", "jpeg", "pdf", "scripts/lib/core.mjs");
  const source = { crate: "karute-ink-pdf", features: "", binding: ["--experimental-reset-state-function"] };
  return cachedBuild("pdf", sources, (folder) => compilePlainWasm("pdf", folder, source));
}

/** Brings the paper module's files in www/lib/generated up to date. */
export async function buildPaper() {
  const compiled = crateFiles().filter((file) => !/^(src\/bin\/|models\/(?!marks)|pdf\/|lexicons\/english)/.test(file));
  const source = { name: "paper", features: "paper", scalar: "paper" };
  // The two crates have a target directory each, so they are built side by side.
  const [module, pdf] = await Promise.all([
    cachedBuild("paper", [...compiled, "scripts/lib/paper.mjs"], (folder) => compileBothFlavours(source, folder)),
    buildPdfModule(),
  ]);

  fs.mkdirSync(generated, { recursive: true });
  for (const name of fs.readdirSync(module)) copyIfChanged(join(module, name), join(generated, name));
  for (const name of fs.readdirSync(pdf)) {
    copyIfChanged(join(pdf, name), join(generated, name.endsWith(".wasm") ? `paper-${name}` : name));
  }
  copyPaperData();
}

function copyPaperData() {
  for (const file of filesUnder("models/latin.model", "forms/templates")) {
    copyIfChanged(join(root, file), join(generated, `paper-${basename(file)}`));
  }
}

/** Puts empty modules where paper's are missing, so that the rest of the page can be built without them. */
export function standInForPaper() {
  copyPaperData();
  const missing = ["paper.js", "pdf.js", "paper.wasm", "paper-simd.wasm", "paper-pdf.wasm"].filter((name) => !fs.existsSync(join(generated, name)));
  for (const name of missing) fs.writeFileSync(join(generated, name), `export default "${name} is not built yet";\n`);
}

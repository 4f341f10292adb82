// The lint that keeps the imports of all source running one way.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesUnder } from "../lib/cache.mjs";
import { Failure, root } from "../lib/process.mjs";
import { ensureNpmPackages } from "../lib/setup.mjs";
import { checkCrate } from "./rust.mjs";

/**
 * @param {RegExp} wanted
 * @param {string[]} folders
 */
function sourcesUnder(wanted, ...folders) {
  const files = filesUnder(...folders).filter((file) => wanted.test(file) && !file.startsWith("www/lib/generated/"));
  return new Map(files.map((file) => [file, readFileSync(join(root, file), "utf8")]));
}

export async function checkImports() {
  await ensureNpmPackages();
  // Imported late, because TypeScript may only just have been installed.
  const { checkScripts } = await import("./script.mjs");
  const rust = sourcesUnder(/\.rs$/, "src", "meaning/src", "jpeg/src", "pdf/src", "training/src", "measure/src");
  const roots = [...rust.keys()].filter((file) => /\/(lib|main)\.rs$/.test(file));
  const problems = [
    ...roots.flatMap((crate) => checkCrate(crate, rust)),
    ...checkScripts(sourcesUnder(/\.(ts|mjs)$/, "www", "scripts", "measure")),
  ];
  if (problems.length > 0) throw new Failure(`imports must run one way:\n  ${problems.join("\n  ")}`);
}

// Builds the npm library and the page on top of the core, each only when its sources have changed.

import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesUnder, hashFiles, readText } from "./cache.mjs";
import { buildCore } from "./core.mjs";
import { buildPaper } from "./paper.mjs";
import { root, run, say } from "./process.mjs";
import { ensureNpmPackages } from "./setup.mjs";

export const PAGE = ".cache/page";

const SETTINGS = ["package.json", "package-lock.json", "tsconfig.json", "scripts"];

/** Brings dist/ up to date. */
export async function buildLibrary() {
  await ensureNpmPackages();
  await buildCore();
  await buildPaper();
  await buildIfStale("library", ["www/lib", "docs/element.md"], "dist");
}

/** Brings dist/ and the page up to date. */
export async function buildAll() {
  await buildLibrary();
  await buildIfStale("page", ["www", "dist", "forms", "lexicons", "LICENSE", "NOTICE.md"], PAGE);
}

/**
 * @param {string} name of the part, which scripts/build-NAME.mjs builds
 * @param {string[]} sources
 * @param {string} output
 */
async function buildIfStale(name, sources, output) {
  const stamp = join(root, ".cache", `${name}.stamp`);
  // The output counts too, so that one that was deleted or changed is built again.
  const state = () => hashFiles(filesUnder(...SETTINGS, ...sources, output));
  if (existsSync(join(root, output)) && readText(stamp) === state()) return;
  say(`building the ${name}`);
  rmSync(stamp, { force: true });
  await run(process.execPath, [join(root, `scripts/build-${name}.mjs`)]);
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, state());
}

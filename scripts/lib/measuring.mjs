// What the check of the limits and the benchmark share.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { root } from "./process.mjs";

/** The evaluation data: other people's, and so not in the repository. */
export const DEFAULT_DATA = resolve(root, process.env.KARUTE_INK_DATA || "../shared/data");

/**
 * @param {string} text
 * @returns {any[]}
 */
export function parseJsonLines(text) {
  return text
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => JSON.parse(line));
}

/**
 * Lends a folder that is deleted afterwards, so that nothing made from the data stays behind.
 * @template T
 * @param {(folder: string) => Promise<T>} work
 */
export async function withScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "karute-ink-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

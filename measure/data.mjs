// The evaluation data, and the paths and scratch files that measures work with.

import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Failure, root } from "../scripts/lib/process.mjs";

/** The evaluation data: other people's, and so not in the repository. */
export const DEFAULT_DATA = resolve(root, process.env.KARUTE_INK_DATA || "../shared/data");

/**
 * The path of a file or folder of the evaluation data, which must be there.
 * @param {string} part
 */
export function dataPath(part) {
  const path = join(DEFAULT_DATA, part);
  if (!existsSync(path)) throw new Failure(`there is no ${path}; set KARUTE_INK_DATA to the evaluation data's folder`);
  return path;
}

/**
 * npm runs a script in the checkout, but a path that was typed starts where it was typed.
 * @param {string} path
 */
export function typedPath(path) {
  return resolve(process.env.INIT_CWD ?? ".", path);
}

/** @param {string} path */
export function readJsonLines(path) {
  return parseJsonLines(readFileSync(path, "utf8"));
}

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

// The Rust program in src/, which gives the figures that `karute-ink evaluate` does not.

import { statSync } from "node:fs";
import { buildProgram } from "../scripts/lib/core.mjs";
import { run } from "../scripts/lib/process.mjs";
import { dataPath, typedPath } from "./data.mjs";

/** The measures that read a folder and print JSON, each with its folder in the evaluation data. */
export const FOLDERS = { forms: "scans/forms", marks: "scans/photos", scans: "scans", context: "text", drawn: "ink" };

export function buildMeasuringProgram() {
  const sources = ["measure/Cargo.toml", "measure/src", "training/Cargo.toml", "training/src"];
  const shared = ["copies", "pen", "photos"].map((name) => `tests/paper/${name}.rs`);
  return buildProgram("karute-ink-measure", [...sources, ...shared]);
}

/** @param {string[]} args */
export async function runProgram(args) {
  await run(await buildMeasuringProgram(), args, { stdout: "inherit" });
}

/**
 * @param {keyof typeof FOLDERS} name
 * @param {string[]} args which may start with a folder to measure in place of the evaluation data's
 */
export function measureFolder(name, args) {
  const [first, ...rest] = args;
  const isOwn = first !== undefined && statSync(typedPath(first), { throwIfNoEntry: false })?.isDirectory();
  return runProgram(isOwn ? [name, typedPath(first), ...rest] : [name, dataPath(FOLDERS[name]), ...args]);
}

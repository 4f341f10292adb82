// Running programs, and telling the user what happens.

import { spawn, spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {Record<string, string | undefined>} Environment */

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** A failure whose message tells all, so no stack is printed. */
export class Failure extends Error {}

/**
 * Progress goes to stderr, because `npm pack --json` shares its stdout with us.
 * @param {string} message
 */
export function say(message) {
  console.error(`karute-ink: ${message}`);
}

/**
 * Runs a script's work and turns a failure into a message and an exit status.
 * @param {() => Promise<void>} work
 */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    const misuse = error instanceof TypeError && "code" in error && /^ERR_PARSE_ARGS/.test(`${error.code}`);
    if (!(error instanceof Failure || misuse)) throw error;
    say(error.message);
    process.exitCode = 1;
  }
}

/**
 * Runs a program in the checkout, and fails if it does.
 * @param {string} program
 * @param {string[]} args
 * @param {{ env?: Environment, stdout?: "inherit" | "stderr" | "capture" }} [options]
 * @returns {Promise<string>} its output, if captured
 */
export function run(program, args, { env, stdout = "stderr" } = {}) {
  const output = /** @type {const} */ ({ inherit: 1, stderr: 2, capture: "pipe" })[stdout];
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd: root, env: { ...process.env, ...env }, stdio: ["ignore", output, 2] });
    let captured = "";
    child.stdout?.setEncoding("utf8").on("data", (chunk) => (captured += chunk));
    child.on("error", (error) => reject(new Failure(`cannot run ${program}: ${error.message}`)));
    child.on("close", (status, signal) => {
      if (status === 0) resolve(captured);
      else reject(new Failure(`\`${[program, ...args].join(" ")}\` failed (${signal ?? `status ${status}`})`));
    });
  });
}

/**
 * What a quick query prints, or undefined if the program is missing or fails.
 * @param {string} program
 * @param {string[]} args
 * @param {Environment} [env]
 */
export function ask(program, args, env) {
  const { status, stdout } = spawnSync(program, args, { cwd: root, env: { ...process.env, ...env }, encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * The path of the first of these programs that is on PATH.
 * @param {string[]} names
 */
export function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * An environment in which these folders are searched first.
 * @param {string[]} folders
 * @returns {Environment}
 */
export function pathWith(...folders) {
  return { PATH: [...folders, process.env.PATH].join(delimiter) };
}

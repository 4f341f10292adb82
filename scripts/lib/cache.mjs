// The user's cache outside the checkout, which every clone on the machine shares.

import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { homedir } from "node:os";
import { dirname, join, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure, root, say } from "./process.mjs";

export const cache =
  process.env.KARUTE_INK_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "karute-ink");

const HEARTBEAT_MS = 5_000;
const ABANDONED_MS = 120_000;
const KEPT_BUILDS = 16;

/**
 * Does the work while no other process holds the lock of this name.
 * @template T
 * @param {string} name
 * @param {() => Promise<T>} work
 */
export async function withLock(name, work) {
  const lock = join(cache, "locks", name);
  fs.mkdirSync(dirname(lock), { recursive: true });
  for (let attempt = 0; !tryLock(lock); attempt++) {
    if (attempt === 2) say(`waiting for another process that holds ${lock}`);
    await sleep(500);
  }
  const heartbeat = setInterval(() => fs.utimes(lock, new Date(), new Date(), () => {}), HEARTBEAT_MS);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    fs.rmSync(lock, { force: true });
  }
}

/** @param {string} lock */
function tryLock(lock) {
  try {
    fs.writeFileSync(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
  // The heartbeat covers a holder whose process id has been given to another since.
  const holder = Number(readText(lock));
  const touched = fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
  if ((holder > 0 && !isAlive(holder)) || Date.now() - touched > ABANDONED_MS) fs.rmSync(lock, { force: true });
  return false;
}

/** @param {number} pid */
function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** @param {unknown} error */
function codeOf(error) {
  return /** @type {NodeJS.ErrnoException} */ (error).code;
}

/**
 * A file's text, or undefined if there is no such file.
 * @param {string} path
 */
export function readText(path) {
  try {
    return fs.readFileSync(path, "utf8");
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/**
 * The files at or under these paths of the checkout, sorted, relative to it and with forward slashes.
 * @param {string[]} paths
 * @returns {string[]}
 */
export function filesUnder(...paths) {
  return paths
    .flatMap((path) => {
      const found = fs.statSync(join(root, path), { throwIfNoEntry: false });
      if (!found?.isDirectory()) return found ? [path.replaceAll(sep, "/")] : [];
      const names = fs.readdirSync(join(root, path)).filter((name) => name !== "node_modules");
      return filesUnder(...names.map((name) => join(path, name)));
    })
    .sort();
}

/**
 * A key that changes with the name or content of any of these files of the checkout.
 * @param {string[]} files
 */
export function hashFiles(files) {
  const hash = createHash("sha256");
  for (const file of files) {
    const content = fs.readFileSync(join(root, file));
    hash.update(`${file}\0${content.length}\0`).update(content);
  }
  return hash.digest("hex").slice(0, 20);
}

/**
 * The folder that `build` filled from these sources. It is built if absent, and appears only when whole.
 * @param {string} kind
 * @param {string[]} sources
 * @param {(folder: string) => Promise<void>} build
 */
export async function cachedBuild(kind, sources, build) {
  const key = hashFiles(sources);
  const shelf = join(cache, "builds", kind);
  const folder = join(shelf, key);
  if (!fs.existsSync(folder)) {
    await withLock(`build-${kind}`, async () => {
      if (fs.existsSync(folder)) return;
      const partial = join(shelf, "partial");
      fs.rmSync(partial, { recursive: true, force: true });
      fs.mkdirSync(partial, { recursive: true });
      await build(partial);
      if (hashFiles(sources) !== key) throw new Failure("the sources changed during the build; run it again");
      fs.renameSync(partial, folder);
      dropLeastUsed(shelf);
    });
  }
  fs.utimesSync(folder, new Date(), new Date());
  return folder;
}

/** @param {string} shelf */
function dropLeastUsed(shelf) {
  const builds = fs.readdirSync(shelf).map((name) => join(shelf, name));
  builds.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs);
  for (const build of builds.slice(KEPT_BUILDS)) fs.rmSync(build, { recursive: true });
}

/**
 * Runs cargo's work with a target directory in the cache, so that a new clone reuses the dependencies.
 * @template T
 * @param {string} name
 * @param {(env: { CARGO_TARGET_DIR: string }) => Promise<T>} work
 */
export function withTargetDirectory(name, work) {
  return withLock(`target-${name}`, () => {
    const folder = join(cache, "target", name);
    const lastCheckout = join(folder, "last-checkout");
    // Cargo goes by modification times, and would take another clone's later build for ours.
    if (readText(lastCheckout) !== root) {
      fs.utimesSync(join(root, "src/lib.rs"), new Date(), new Date());
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(lastCheckout, root);
    }
    return work({ CARGO_TARGET_DIR: folder });
  });
}

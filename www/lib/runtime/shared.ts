// One engine, and so one worker and one model, for every recognizer and field.

import { KaruteInkError } from "../error.js";
import { modelUrl, wasmUrl, workerUrl } from "./assets.js";
import { type Channel, openChannel, usesWorker } from "./channel.js";
import { distrust, download, isDistrusted } from "./download.js";
import type { Input } from "./engine.js";

/** Frameworks unmount and mount fields in quick succession; the worker outlives that. */
const LINGER_MS = 10_000;

/** Kept, so that a worker can be replaced with the network gone. */
let assets: Promise<Input<"start">> | undefined;
let starting: Promise<Channel> | undefined;
let running: Channel | undefined;
let users = 0;
let shutdown: ReturnType<typeof setTimeout> | undefined;

async function downloadAssets(): Promise<Input<"start">> {
  if (typeof WebAssembly !== "object") {
    throw new KaruteInkError("wasm-blocked", "WebAssembly is turned off in this browser");
  }
  const [wasm, model] = await Promise.all([download(wasmUrl()), download(modelUrl())]);
  return { wasm, model };
}

/** Fetches the worker's script past the HTTP cache, and says what is wrong with the answer. */
async function checkWorkerScript(): Promise<KaruteInkError | undefined> {
  distrust(workerUrl());
  try {
    await download(workerUrl());
    return undefined;
  } catch (error) {
    const { kind } = error as KaruteInkError;
    // A fetch that merely fails says no more than the worker's own failure.
    return kind === "download-failed" ? undefined : (error as KaruteInkError);
  }
}

/** Starts an engine that the caller must close. */
export async function startEngine(): Promise<Channel> {
  if (isDistrusted(workerUrl())) await checkWorkerScript();
  const channel = await openChannel();
  try {
    await channel.call("start", await (assets ??= downloadAssets()));
    return channel;
  } catch (error) {
    channel.close();
    const { kind } = error as KaruteInkError;
    if (kind === "worker-failed") {
      // A browser hides why a worker's script did not load.
      const cause = await checkWorkerScript();
      distrust(workerUrl());
      throw cause ?? error;
    }
    assets = undefined;
    if (kind === "invalid-wasm") distrust(wasmUrl());
    if (kind === "invalid-model" || kind === "unsupported-version") distrust(modelUrl());
    throw error;
  }
}

/** The shared engine, started anew if the last one failed. Hold it with `holdEngine` first. */
export async function sharedEngine(): Promise<Channel> {
  if (running && !running.closed) return running;
  starting ??= startEngine()
    .then((channel) => (running = channel))
    .finally(() => {
      starting = undefined;
      shutDownWhenIdle();
    });
  return starting;
}

/** Keeps the shared engine alive until the returned function is called, once. */
export function holdEngine(): () => void {
  users++;
  clearTimeout(shutdown);
  return () => {
    users--;
    shutDownWhenIdle();
  };
}

function shutDownWhenIdle(): void {
  if (users > 0 || !usesWorker()) return;
  clearTimeout(shutdown);
  shutdown = setTimeout(() => running?.close(), LINGER_MS);
}

/** Frees something in the running engine. One that has died holds nothing to free. */
export function free<Name extends "closeField" | "closeLexicon" | "closePack">(
  name: Name,
  input: Input<Name>,
): void {
  running?.call(name, input).catch(() => {});
}

// Opens the channel to an engine, the pen's or the paper's: in a worker on a page, else in place.

import { asKaruteInkError, type KaruteInkError } from "../error.js";
import { distrust, download, isDistrusted } from "./download.js";
import { type Channel, type Engine, type Operations, perform, type ProgressListener } from "./protocol.js";
import { isForeign, spawn } from "./spawn.js";
import { WorkerLink } from "./worker-link.js";

/** The two ways to run one engine. */
export interface EngineSource<Ops> {
  readonly worker: URL;
  inPlace(): Promise<Engine<Ops>>;
}

/** A channel without its types. */
type Link = Pick<WorkerLink, "closed" | "call" | "close">;

/** Only a page has a main thread to keep free. */
export function usesWorker(): boolean {
  return typeof document === "object" && typeof Worker === "function";
}

function linkInPlace(engine: Engine<object>): Link {
  return {
    closed: false,
    call: (name, input, onProgress: ProgressListener = () => {}) =>
      perform(engine, { name, input }, onProgress).catch((thrown: unknown) => {
        throw asKaruteInkError(thrown);
      }),
    close: () => engine.close?.(),
  };
}

/** Fetches a worker's script past the HTTP cache, and says what is wrong with the answer. */
async function checkScript(url: URL): Promise<KaruteInkError | undefined> {
  distrust(url);
  try {
    await download(url);
    return undefined;
  } catch (error) {
    const { kind } = error as KaruteInkError;
    // A fetch that merely fails says no more than the worker's own failure.
    return kind === "download-failed" ? undefined : (error as KaruteInkError);
  }
}

async function linkToWorker(url: URL): Promise<Link> {
  // A script from another origin is downloaded in any case.
  if (isDistrusted(url) && !isForeign(url)) await checkScript(url);
  return new WorkerLink(await spawn(url), url);
}

/** Gives a channel whose engine `start` has made ready. The caller must close it. */
export async function openChannel<Ops extends Operations<Ops>>(
  source: EngineSource<Ops>,
  start: (channel: Channel<Ops>) => Promise<unknown>,
): Promise<Channel<Ops>> {
  const link = usesWorker() ? await linkToWorker(source.worker) : linkInPlace(await source.inPlace());
  const channel = link as Channel<Ops>;
  try {
    await start(channel);
    return channel;
  } catch (error) {
    channel.close();
    if ((error as KaruteInkError).kind !== "worker-failed") throw error;
    // A browser hides why a worker's script did not load.
    const cause = await checkScript(source.worker);
    distrust(source.worker);
    throw cause ?? error;
  }
}

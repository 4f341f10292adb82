import { asKaruteInkError, KaruteInkError, messageOf } from "../error.js";
import type { CompileProgress } from "../types.js";
import { workerUrl } from "./assets.js";
import { describe } from "./download.js";
import type { Input, OnProgress, Operation, Output } from "./engine.js";
import { unpacked } from "./packed.js";
import { PATIENCE_SECONDS, Watchdog } from "./watchdog.js";

export interface Request {
  id: number;
  name: Operation;
  input: Input<Operation>;
}

export type Reply =
  | { id: number; output: unknown }
  | { id: number; progress: CompileProgress }
  | { id: number; error: { kind: string; message: string } };

/** A way to reach an engine. Every call settles, and calls are answered in order. */
export interface Channel {
  readonly closed: boolean;
  call<Name extends Operation>(
    name: Name,
    input: Input<Name>,
    onProgress?: OnProgress,
  ): Promise<Output<Name>>;
  /** Ends the worker, if there is one, and fails what it had not answered. */
  close(reason?: KaruteInkError): void;
}

/** Only a page has a main thread to keep free. */
export function usesWorker(): boolean {
  return typeof document === "object" && typeof Worker === "function";
}

export async function openChannel(): Promise<Channel> {
  if (usesWorker()) return new WorkerChannel();
  const { perform } = await import("./engine.js");
  return {
    closed: false,
    call: (name, input, onProgress = () => {}) =>
      perform(name, input, onProgress).catch((thrown: unknown) => {
        throw asKaruteInkError(thrown);
      }),
    close() {},
  };
}

interface ScriptPolicy {
  createScriptURL(url: string): string;
}

let policy: ScriptPolicy | undefined;

/** Asks for a Trusted Types policy only when refused, as the page may not allow the name. */
function spawn(url: URL): Worker {
  const options = { name: "karute-ink" };
  try {
    return new Worker(policy?.createScriptURL(url.href) ?? url, options);
  } catch (refusal) {
    const { trustedTypes } = globalThis as {
      trustedTypes?: { createPolicy(name: string, rules: ScriptPolicy): ScriptPolicy };
    };
    if (!(refusal instanceof TypeError) || !trustedTypes || policy) throw refusal;
    policy = trustedTypes.createPolicy("karute-ink", { createScriptURL: () => url.href });
    return spawn(url);
  }
}

interface Pending {
  resolve(output: unknown): void;
  reject(error: KaruteInkError): void;
  onProgress: OnProgress | undefined;
}

export class WorkerChannel implements Channel {
  readonly #url: URL;
  readonly #worker: Worker;
  readonly #pending = new Map<number, Pending>();
  // A worker that the browser ends sends no event, so silence is the only sign.
  readonly #watchdog = new Watchdog(() => {
    this.#fail(`gave no answer for ${PATIENCE_SECONDS} seconds`);
  });
  #lastId = 0;
  #closedBy: KaruteInkError | undefined;

  constructor(url = workerUrl()) {
    this.#url = url;
    try {
      this.#worker = spawn(url);
    } catch (cause) {
      const message = `the worker ${describe(url)} could not be started: ${messageOf(cause)}`;
      throw new KaruteInkError("worker-failed", message, { cause });
    }
    this.#worker.addEventListener("message", (event: MessageEvent<Reply>) => {
      this.#receive(event.data);
    });
    this.#worker.addEventListener("messageerror", () => this.#fail("sent an unreadable answer"));
    this.#worker.addEventListener("error", (event) => {
      event.preventDefault();
      this.#fail(
        event.message
          ? `stopped: ${event.message}`
          : "could not be loaded: it is missing, not served as JavaScript, or blocked by the CSP",
      );
    });
  }

  get closed(): boolean {
    return this.#closedBy !== undefined;
  }

  call<Name extends Operation>(
    name: Name,
    input: Input<Name>,
    onProgress?: OnProgress,
  ): Promise<Output<Name>> {
    return new Promise((resolve, reject) => {
      if (this.#closedBy) throw this.#closedBy;
      const id = ++this.#lastId;
      this.#post({ id, name, input });
      this.#pending.set(id, { resolve, reject, onProgress });
      this.#watchdog.start();
    });
  }

  close(reason = new KaruteInkError("disposed", "the worker was shut down")): void {
    this.#closedBy ??= reason;
    this.#worker.terminate();
    this.#watchdog.stop();
    for (const pending of this.#pending.values()) pending.reject(reason);
    this.#pending.clear();
  }

  #post(request: Request): void {
    try {
      this.#worker.postMessage(request);
    } catch (cause) {
      // The proxies that reactive frameworks wrap data in cannot be cloned, but can be serialized.
      try {
        this.#worker.postMessage(JSON.parse(JSON.stringify(request, unpacked)));
      } catch {
        throw new KaruteInkError("invalid-ink", "the ink is not plain data", { cause });
      }
    }
  }

  #receive(reply: Reply): void {
    this.#watchdog.heard();
    const pending = this.#pending.get(reply.id);
    if (!pending) return;
    if ("progress" in reply) {
      pending.onProgress?.(reply.progress);
      return;
    }
    this.#pending.delete(reply.id);
    if (this.#pending.size === 0) this.#watchdog.stop();
    if ("output" in reply) {
      pending.resolve(reply.output);
      return;
    }
    const error = new KaruteInkError(reply.error.kind, reply.error.message);
    pending.reject(error);
    // After a trap the module's memory cannot be trusted; the next call gets a new worker.
    if (error.kind === "internal") this.close(error);
  }

  #fail(how: string): void {
    this.close(new KaruteInkError("worker-failed", `the worker ${describe(this.#url)} ${how}`));
  }
}

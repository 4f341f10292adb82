// The page's side of the service worker: the offline copy and its updates.

import { STORAGE_PREFIX } from "../storage.js";
import { TAKE_OVER } from "./names.js";

export type OfflineState = "preparing" | "ready" | "unavailable" | "removed";
export type UpdateCheck = "current" | "found" | "failed";

const FOLDER = new URL(".", location.href).href;

/** Fires `change` when `state` or `updateWaiting` may have changed. */
export class Installation extends EventTarget {
  state: OfflineState = "preparing";
  #registration: ServiceWorkerRegistration | undefined;

  get updateWaiting(): boolean {
    // A first install also passes through "waiting", but with no active worker ahead of it.
    return Boolean(this.#registration?.waiting && this.#registration.active);
  }

  async start(): Promise<void> {
    try {
      // Throws where there are no service workers, as on plain HTTP.
      const registration = await navigator.serviceWorker.register("./service-worker.js");
      this.#registration = registration;
      const watchWorkers = (): void => {
        for (const worker of [registration.installing, registration.waiting, registration.active]) {
          worker?.addEventListener("statechange", this.#refresh);
        }
      };
      registration.addEventListener("updatefound", watchWorkers);
      watchWorkers();
      this.#refresh();
    } catch {
      this.#enter("unavailable");
    }
  }

  async checkForUpdate(): Promise<UpdateCheck> {
    const registration = this.#registration;
    if (!registration) return "failed";
    try {
      await registration.update();
    } catch {
      return "failed";
    }
    const { installing } = registration;
    if (installing && (await nextState(installing)) === "redundant") return "failed";
    this.#refresh();
    return this.updateWaiting ? "found" : "current";
  }

  /** Makes the waiting release the active one; false when another window still needs the old. */
  activateUpdate(): Promise<boolean> {
    const waiting = this.#registration?.waiting;
    if (!waiting) return Promise.resolve(true);
    return new Promise((resolve) => {
      const { port1: refusal, port2 } = new MessageChannel();
      refusal.onmessage = (): void => {
        resolve(false);
      };
      void nextState(waiting).then(() => {
        resolve(true);
      });
      waiting.postMessage(TAKE_OVER, [port2]);
    });
  }

  async remove(): Promise<void> {
    if ("serviceWorker" in navigator) {
      const registration = await navigator.serviceWorker.getRegistration();
      // An enclosing folder's worker belongs to some other application.
      if (registration?.scope === FOLDER) await registration.unregister();
      for (const name of await caches.keys()) {
        if (name.startsWith(STORAGE_PREFIX)) await caches.delete(name);
      }
    }
    this.#registration = undefined;
    this.#enter("removed");
  }

  readonly #refresh = (): void => {
    if (!this.#registration) return;
    const { active, waiting, installing } = this.#registration;
    if (active?.state === "activated") this.#enter("ready");
    else this.#enter((active ?? waiting ?? installing) ? "preparing" : "unavailable");
  };

  #enter(state: OfflineState): void {
    this.state = state;
    this.dispatchEvent(new Event("change"));
  }
}

function nextState(worker: ServiceWorker): Promise<ServiceWorkerState> {
  return new Promise((resolve) => {
    const changed = (): void => {
      resolve(worker.state);
    };
    worker.addEventListener("statechange", changed, { once: true });
  });
}

// What the service worker uses of its global scope. TypeScript's own WebWorker library cannot be
// loaded beside the DOM library that the rest of the program needs.

interface ExtendableEvent {
  waitUntil(work: Promise<unknown>): void;
}

interface Events {
  install: ExtendableEvent;
  activate: ExtendableEvent;
  fetch: { request: Request; respondWith(response: Promise<Response>): void };
  message: ExtendableEvent & { data: unknown; ports: readonly MessagePort[] };
}

export interface ServiceWorkerScope {
  registration: ServiceWorkerRegistration;
  clients: {
    claim(): Promise<void>;
    matchAll(which: { type: "window"; includeUncontrolled: boolean }): Promise<{ url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener<Type extends keyof Events>(
    type: Type,
    listener: (event: Events[Type]) => void,
  ): void;
}

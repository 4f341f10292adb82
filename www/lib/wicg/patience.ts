// A browser's own recognizer is there at once, and clients count on it: some ask for it only as the
// pen lands, and drop every stroke until they have it.

/** Time for a failure to load to be known, on a network that is quick about it. */
const PATIENCE_MS = 500;
const CONTACTS = ["pointerdown", "touchstart", "mousedown"];

const waiting = new Set<() => void>();

/** Ends every wait, as someone has begun to write. */
export function noticeWriting(): void {
  for (const stop of waiting) stop();
}

/** Settles as `loading` does, unless writing begins or patience runs out before that. */
export async function waitBriefly(loading: Promise<unknown>): Promise<void> {
  const over = new AbortController();
  let stop = (): void => {};
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  const timer = setTimeout(stop, PATIENCE_MS);
  waiting.add(stop);
  for (const type of CONTACTS) addEventListener(type, stop, { capture: true, passive: true, signal: over.signal });
  if (CONTACTS.includes(window.event?.type ?? "")) stop();
  try {
    await Promise.race([loading, stopped]);
  } finally {
    clearTimeout(timer);
    waiting.delete(stop);
    over.abort();
  }
}

// A framework that controls a field assigns back each value that the field announces. The same
// assignment from anyone else means "start afresh", so the two must be told apart.

/** How late an echo may come from a host that also echoed the value before. */
const LATEST_ECHO_MS = 1000;

/**
 * Frameworks render a few microtasks after an event. Waiting for a task instead would let another
 * script's wipe slip in before it, and be taken for an echo.
 */
const RENDERING_MICROTASKS = 16;

async function afterRendering(): Promise<void> {
  for (let turn = 0; turn < RENDERING_MICROTASKS; turn++) await Promise.resolve();
}

interface Announcement {
  readonly text: string;
  /** True while listeners and the rendering that they schedule run, but not the announcing script. */
  answering: boolean;
  /** Until when one echo is still expected. */
  awaitedUntil: number;
}

export class Echo {
  #last: Announcement | undefined;
  #hostEchoes = false;

  /** `dispatch` tells the host that the value is now `text`. */
  announce(text: string, dispatch: () => void): void {
    const awaitedUntil = this.#hostEchoes ? performance.now() + LATEST_ECHO_MS : -Infinity;
    const announcement = (this.#last = { text, answering: true as boolean, awaitedUntil });
    this.#hostEchoes = false;
    // Queued before the listeners run, so that it comes before the microtask in which they render.
    queueMicrotask(() => (announcement.answering = true));
    dispatch();
    announcement.answering = false;
    void afterRendering().then(() => (announcement.answering = false));
  }

  /** Takes note of an assignment, and says whether it only repeats what was announced. */
  hears(text: string): boolean {
    const last = this.#last;
    const inTime = last && (last.answering || text !== "" || performance.now() < last.awaitedUntil);
    if (!inTime || last.text !== text) {
      this.#last = undefined;
      return false;
    }
    if (text === "" && !last.answering) {
      // One late render may assign both the value and the entry.
      last.answering = true;
      queueMicrotask(() => (last.answering = false));
    }
    last.awaitedUntil = -Infinity;
    return (this.#hostEchoes = true);
  }
}

export const PATIENCE_SECONDS = 30;

/** Calls back after a long silence. It counts ticks, so time asleep or frozen does not count. */
export class Watchdog {
  readonly #onSilence: () => void;
  #timer: ReturnType<typeof setInterval> | undefined;
  #silentSeconds = 0;

  constructor(onSilence: () => void) {
    this.#onSilence = onSilence;
  }

  /** Does nothing if it is already watching. */
  start(): void {
    if (this.#timer !== undefined) return;
    this.#silentSeconds = 0;
    this.#timer = setInterval(() => {
      if (++this.#silentSeconds < PATIENCE_SECONDS) return;
      this.stop();
      this.#onSilence();
    }, 1000);
  }

  heard(): void {
    this.#silentSeconds = 0;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}

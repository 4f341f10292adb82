// What the page knows of the writer's hands. All fields share it: a palm rests on the next one too.

/** A tap that begins this soon after a pen stroke is the writing hand, between two strokes. */
const PEN_SHADOW_MS = 150;
/** No fingertip is this many CSS pixels across. */
const PALM_SIZE = 90;

class Hands extends EventTarget {
  penSeen = false;
  #choice: boolean | undefined;
  #pensDown = 0;
  #penLiftedAt = -Infinity;

  /** On until a pen is seen; once the writer or host has chosen, the choice stands. */
  get fingerWrites(): boolean {
    return this.#choice ?? !this.penSeen;
  }

  set fingerWrites(on: boolean) {
    this.#choice = on;
    this.dispatchEvent(new Event("change"));
  }

  get penJustLifted(): boolean {
    return performance.now() - this.#penLiftedAt < PEN_SHADOW_MS;
  }

  noticePen(): void {
    if (this.penSeen) return;
    this.penSeen = true;
    this.dispatchEvent(new Event("change"));
  }

  penDown(): void {
    this.#pensDown++;
    this.noticePen();
    this.dispatchEvent(new Event("pendown"));
  }

  penUp(): void {
    this.#pensDown--;
    this.#penLiftedAt = performance.now();
  }

  /** Whether a touch is the hand that holds the pen, rather than a finger that means something. */
  isPalm(touch: PointerEvent): boolean {
    return this.#pensDown > 0 || Math.max(touch.width, touch.height) > PALM_SIZE;
  }
}

export const hands = new Hands();

/** Keeps a palm that rests below the pad from picking a diagnosis or pressing a button. */
export function ignorePalmClicks(root: ShadowRoot, signal: AbortSignal): void {
  let palm = false;
  const options = { capture: true, signal };
  root.addEventListener(
    "pointerdown",
    (event) => {
      const pointer = event as PointerEvent;
      palm = pointer.pointerType === "touch" && (hands.isPalm(pointer) || hands.penJustLifted);
    },
    options,
  );
  // A touch that began before the pen landed, and outlasted that, was a palm all along.
  hands.addEventListener("pendown", () => (palm = true), { signal });
  root.addEventListener(
    "click",
    (event) => {
      // A click from a key or a screen reader has no count.
      if (!palm || (event as MouseEvent).detail === 0) return;
      event.preventDefault();
      event.stopPropagation();
    },
    options,
  );
}

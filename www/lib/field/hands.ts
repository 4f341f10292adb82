// What the page knows of the writer's hands. All fields share it: a palm rests on the next one too.

import { nextTask } from "./tasks.js";

/** A tap that begins this soon after a pen stroke is the writing hand, between two strokes. */
const PEN_SHADOW_MS = 150;
/** The longest that a browser takes to turn a tap into a click. */
const CLICK_DELAY_MS = 400;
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
    // Every field redraws its tools on this, which must not hold up the first ink.
    void nextTask().then(() => this.dispatchEvent(new Event("change")));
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
  /** The touches that are down, and whether each is a palm. */
  const touches = new Map<number, boolean>();
  let palmLiftedAt = -Infinity;
  const on = (type: string, listener: (event: PointerEvent) => void): void => {
    root.addEventListener(type, listener as EventListener, { capture: true, signal });
  };
  on("pointerdown", (event) => {
    if (event.pointerType !== "touch") return;
    touches.set(event.pointerId, hands.isPalm(event) || hands.penJustLifted);
  });
  // A touch that was down when the pen landed was a palm all along.
  const markAll = (): void => touches.forEach((_, id) => touches.set(id, true));
  hands.addEventListener("pendown", markAll, { signal });
  on("pointercancel", ({ pointerId }) => touches.delete(pointerId));
  on("pointerup", ({ pointerId, timeStamp }) => {
    palmLiftedAt = touches.get(pointerId) ? timeStamp : -Infinity;
    touches.delete(pointerId);
  });
  on("click", (event) => {
    if (event.timeStamp - palmLiftedAt > CLICK_DELAY_MS) return;
    event.preventDefault();
    event.stopPropagation();
  });
}

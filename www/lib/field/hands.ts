// What the page knows of the writer's hands. All fields share it: a palm rests on the next one too.

import { nextTask } from "./dom.js";

/** A tap that begins this soon after a pen stroke is the writing hand, between two strokes. */
const PEN_SHADOW_MS = 150;
/** The longest that a browser takes to turn a tap into a click. */
const CLICK_DELAY_MS = 400;
/** No fingertip is this many CSS pixels across. */
const PALM_SIZE = 90;
/** A pen that travels this many pixels is writing, not tapping. */
const TAP_TRAVEL = 16;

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

/** Keeps a resting palm, or a stroke that missed the pad, from picking or pressing anything. */
export function ignoreStrayClicks(area: EventTarget, signal: AbortSignal): void {
  /** The pointers that are down, each with where it landed and whether it is stray. */
  const contacts = new Map<number, { landing: PointerEvent; stray: boolean }>();
  let strayLiftedAt = -Infinity;
  const on = (type: string, listener: (event: PointerEvent) => void): void => {
    area.addEventListener(type, listener as EventListener, { capture: true, signal });
  };
  on("pointerdown", (landing) => {
    const stray = landing.pointerType === "touch" && (hands.isPalm(landing) || hands.penJustLifted);
    contacts.set(landing.pointerId, { landing, stray });
    strayLiftedAt = -Infinity;
  });
  // A touch that was down when the pen landed was a palm all along.
  const markTouches = (): void => {
    for (const contact of contacts.values()) contact.stray ||= contact.landing.pointerType === "touch";
  };
  hands.addEventListener("pendown", markTouches, { signal });
  on("pointermove", ({ pointerId, pointerType, clientX, clientY }) => {
    const contact = pointerType === "pen" ? contacts.get(pointerId) : undefined;
    if (!contact) return;
    contact.stray ||= Math.hypot(clientX - contact.landing.clientX, clientY - contact.landing.clientY) > TAP_TRAVEL;
  });
  on("pointercancel", ({ pointerId }) => contacts.delete(pointerId));
  on("pointerup", ({ pointerId, timeStamp }) => {
    strayLiftedAt = contacts.get(pointerId)?.stray ? timeStamp : -Infinity;
    contacts.delete(pointerId);
  });
  // A tap moves the focus by its mousedown. A click without a count is a key's or a script's.
  for (const type of ["mousedown", "click"]) {
    on(type, (event) => {
      if (event.detail === 0 || event.timeStamp - strayLiftedAt > CLICK_DELAY_MS) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    });
  }
}

/** The points, pins and values that a person made. A profile learns from nothing else. */
const byHand = new WeakSet<object>();

export function markByHand(things: Iterable<object>): void {
  for (const thing of things) byHand.add(thing);
}

export function isByHand(thing: object): boolean {
  return byHand.has(thing);
}

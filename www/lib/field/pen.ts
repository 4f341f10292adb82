// Turns pointer events into strokes and erasures.

import { NEUTRAL_PRESSURE } from "./convert.js";
import {
  boundsOf,
  distance,
  extentOf,
  type Line,
  type Position,
  type Sample,
  type Trace,
} from "./geometry.js";
import { hands } from "./hands.js";
import type { Surface } from "./surface.js";

const ERASER_BUTTON = 5;
const ERASER_BIT = 32;
/** Samples closer than this many pixels add nothing but work. */
const MIN_STEP = 0.5;
/** A touch that moves less than this may be the side of a hand. */
const DAB_SIZE = 24;
/** A dab that ended this shortly before the pen landed was one. */
const DAB_MS = 1000;

export interface PenListener {
  /** Something has touched the pad. */
  begin(): void;
  write(trace: Trace): void;
  /** A contact has ended without a stroke. */
  leave(): void;
  /** The eraser moved along this line; `again` once it has already erased in this contact. */
  erase(path: Line, again: boolean): boolean;
  /** A stroke that was delivered has turned out to be a palm's. */
  retract(trace: Trace): void;
}

interface Contact {
  readonly type: string;
  readonly erases: boolean;
  readonly samples: Sample[];
  erased: boolean;
  /** Another touch was on the pad at the same time. */
  accompanied: boolean;
}

function cancel(event: Event): void {
  if (event.cancelable) event.preventDefault();
}

function isDab(trace: Trace): boolean {
  return extentOf(boundsOf([trace])) < DAB_SIZE;
}

/** A pen's own pressure; for a finger or mouse, a line that thins with speed. Both are smoothed. */
function pressureAt(event: PointerEvent, at: Position, last: Sample | undefined): number {
  if (event.pointerType === "pen") {
    // A pen that lifts, or has no sensor, reports none.
    const pressure = event.pressure || (last?.pressure ?? NEUTRAL_PRESSURE);
    return last ? (last.pressure + pressure) / 2 : pressure;
  }
  if (!last) return NEUTRAL_PRESSURE;
  const speed = distance(last, at) / Math.max(event.timeStamp - (last.t ?? 0), 4);
  return 0.75 * last.pressure + 0.25 * Math.max(0.25, 0.65 - 0.3 * speed);
}

export class Pen {
  disabled = false;
  readonly #surface: Surface;
  readonly #listener: PenListener;
  readonly #contacts = new Map<number, Contact>();
  #dabs: { trace: Trace; endedAt: number }[] = [];

  constructor(surface: Surface, listener: PenListener) {
    this.#surface = surface;
    this.#listener = listener;
  }

  get isDown(): boolean {
    return this.#contacts.size > 0;
  }

  connect(signal: AbortSignal): void {
    const { canvas } = this.#surface;
    const page = canvas.ownerDocument;
    const active = { signal, passive: false };
    canvas.addEventListener("pointerdown", (event) => this.#down(event), active);
    canvas.addEventListener("pointermove", (event) => this.#move(event), active);
    // On the document, because a stroke whose capture was refused may end anywhere.
    for (const type of ["pointerup", "pointercancel"] as const) {
      page.addEventListener(type, (event) => this.#up(event), { signal, capture: true });
    }
    canvas.addEventListener("lostpointercapture", (event) => this.#end(event.pointerId), active);
    // Cancelling touchmove keeps iPad Scribble from swallowing quick strokes, and touchstart the loupe.
    for (const type of ["touchstart", "touchmove", "mousedown", "contextmenu", "selectstart"]) {
      canvas.addEventListener(type, (event) => this.disabled || cancel(event), active);
    }
    hands.addEventListener("pendown", () => this.#dropPalms(), { signal });
    signal.addEventListener("abort", () => this.finish());
  }

  /** Ends every stroke where it is, and keeps it. */
  finish(): void {
    for (const id of [...this.#contacts.keys()]) this.#end(id);
  }

  /** Ends every stroke, and drops it. */
  discard(): void {
    for (const id of [...this.#contacts.keys()]) this.#end(id, false);
  }

  #down(event: PointerEvent): void {
    const type = event.pointerType;
    if (this.disabled || (type === "mouse" && event.button !== 0)) return;
    if (type === "touch" && (!hands.fingerWrites || hands.isPalm(event))) return;
    event.preventDefault();
    // There is one pen and one mouse, so an earlier stroke of theirs has lost its pointerup.
    for (const [id, other] of [...this.#contacts]) {
      if (id === event.pointerId || (other.type === type && type !== "touch")) this.#end(id);
    }
    if (type === "pen") {
      hands.penDown();
      this.#holdPage(true);
    }
    this.#surface.refresh();
    const erases = event.button === ERASER_BUTTON || (event.buttons & ERASER_BIT) !== 0;
    const accompanied = this.#contacts.size > 0;
    for (const other of this.#contacts.values()) other.accompanied = true;
    const contact: Contact = { type, erases, samples: [], erased: false, accompanied };
    this.#contacts.set(event.pointerId, contact);
    try {
      this.#surface.canvas.setPointerCapture(event.pointerId);
    } catch {
      // The pointer is already up, or was made by a script; its events still arrive.
    }
    // Measured before the listener changes the page, which would force a layout.
    const locate = this.#surface.mapping();
    this.#listener.begin();
    this.#sample(contact, [event], locate);
  }

  #move(event: PointerEvent): void {
    if (event.pointerType === "pen") hands.noticePen();
    const contact = this.#contacts.get(event.pointerId);
    if (!contact) return;
    if (contact.type === "touch" && hands.isPalm(event)) {
      this.#end(event.pointerId, false);
      return;
    }
    // Safari before 18 and pages without HTTPS lack the method, and it may give nothing.
    const coalesced = event.getCoalescedEvents?.() ?? [];
    this.#sample(contact, coalesced.length > 0 ? coalesced : [event]);
  }

  #up(event: PointerEvent): void {
    const contact = this.#contacts.get(event.pointerId);
    if (!contact) return;
    // A cancel has no position. The system cancels a touch that it has recognized as a palm.
    const cancelled = event.type === "pointercancel";
    if (!cancelled) this.#sample(contact, [event]);
    this.#end(event.pointerId, !(cancelled && contact.type === "touch"));
  }

  #sample(contact: Contact, events: readonly PointerEvent[], locate = this.#surface.mapping()): void {
    const { samples } = contact;
    const known = samples.length;
    for (const event of events) {
      const at = locate(event);
      const last = samples.at(-1);
      if (last && distance(last, at) * this.#surface.zoom < MIN_STEP) continue;
      samples.push({
        ...at,
        t: Math.round(event.timeStamp),
        pressure: pressureAt(event, at, last),
      });
    }
    if (samples.length === known) return;
    if (!contact.erases) this.#surface.extend(samples);
    else if (this.#listener.erase(samples.slice(Math.max(known - 1, 0)), contact.erased)) {
      contact.erased = true;
    }
  }

  #end(id: number, keep = true): void {
    const contact = this.#contacts.get(id);
    if (!contact) return;
    this.#contacts.delete(id);
    const { type, samples } = contact;
    if (type === "pen") {
      hands.penUp();
      this.#holdPage(false);
    }
    const dab = type === "touch" && isDab(samples);
    if (contact.erases || !keep || (dab && contact.accompanied)) {
      this.#surface.abandon(samples);
      this.#listener.leave();
      return;
    }
    this.#dabs = dab ? [...this.#dabs, { trace: samples, endedAt: performance.now() }] : [];
    this.#listener.write(samples);
  }

  #dropPalms(): void {
    for (const [id, { type }] of [...this.#contacts]) if (type === "touch") this.#end(id, false);
    for (const { trace, endedAt } of this.#dabs.splice(0).reverse()) {
      if (performance.now() - endedAt < DAB_MS) this.#listener.retract(trace);
    }
  }

  /** While the pen is down, a palm beside the pad must not scroll, select or open a menu either. */
  #holdPage(hold: boolean): void {
    const page = this.#surface.canvas.ownerDocument;
    for (const type of ["touchmove", "contextmenu", "selectstart"]) {
      if (hold) page.addEventListener(type, cancel, { capture: true, passive: false });
      else page.removeEventListener(type, cancel, { capture: true });
    }
  }
}

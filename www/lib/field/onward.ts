// Going on to the next field by itself, for a field with the attribute `advance`.

import { inDocumentOrder, isReachable } from "./compact/order.js";
import type { Display } from "./display.js";
import { isTypingElsewhere } from "./dom.js";
import type { Filling } from "./filling.js";
import { boundsOf, contains, extentOf, type Trace } from "./geometry.js";
import { type Sheet, withTrace } from "./sheet.js";
import type { FieldState } from "./state.js";

/** 12 is a sure number too, so the pen must rest this long before 128 is taken to be finished. */
const PAUSE_MS = 1000;
/** A stroke that begins this soon after the pad went on may have been aimed before it did. */
const LATE_STROKE_MS = 1000;

/** A dot is smaller than this share of the writing's height. */
const DOT_SHARE = 0.2;

export interface OnwardField {
  readonly host: HTMLElement & { validity: ValidityState };
  readonly state: FieldState;
  readonly display: Display;
  readonly filling: Filling;
}

const connected = new Set<Onward>();

/** Whether a stroke begins where the next character of this ink would. A new value begins further left. */
function continues(traces: readonly Trace[], [start]: Trace): boolean {
  const { top, right, bottom } = boundsOf(traces);
  const size = bottom - top;
  const room = { left: right - size / 4, top: top - size / 2, right: right + 2 * size, bottom: bottom + size / 2 };
  return !!start && contains(room, start);
}

/** No value begins with a dot, so one after a number is its decimal point, however long the pen has rested. */
function isDot(traces: readonly Trace[], trace: Trace): boolean {
  const { top, bottom } = boundsOf(traces);
  return extentOf(boundsOf([trace])) < (bottom - top) * DOT_SHARE;
}

export class Onward {
  readonly #field: OnwardField;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Ink that is no reason to go on: the pad has left it once, or Undo has brought it back. */
  #spent: Sheet | undefined;
  /** The field that the pad left by itself to come here, and when. */
  #origin: { from: Onward; at: number } | undefined;

  constructor(field: OnwardField) {
    this.#field = field;
  }

  get #face(): HTMLElement {
    return this.#field.display.compact?.face ?? this.#field.host;
  }

  /** Whether it takes ink, and has no value yet. */
  get #awaitsWriting(): boolean {
    const { state, display, filling } = this.#field;
    return display.writable && !state.value.text && (filling.adds || !filling.target.control?.value);
  }

  connect(signal: AbortSignal): void {
    connected.add(this);
    // Whoever reaches for a button or a candidate is not finished.
    for (const type of ["pointerdown", "pointerup", "keydown"]) {
      this.#field.host.addEventListener(type, () => this.#timer !== undefined && this.#wait(), { signal, capture: true });
    }
    signal.addEventListener("abort", () => {
      connected.delete(this);
      this.stay();
    });
  }

  picked(): void {
    this.stay();
    if (!this.#field.display.pad?.touched) this.#go(false);
  }

  /** The ink has been read. */
  answered(): void {
    const { host, state } = this.#field;
    if (host.hasAttribute("advance") && state.value.automatic && state.sheet !== this.#spent) this.#wait();
  }

  inkChanged(): void {
    this.#stopWaiting();
    this.#origin = undefined;
    if (this.#field.state.history.reversing) this.stay();
  }

  /** Keeps the pad from going on for the ink that is shown now. */
  stay(): void {
    this.#stopWaiting();
    this.#spent = this.#field.state.sheet;
    this.#origin = undefined;
  }

  /** Takes the pad back with this stroke, if that goes on with what was written in the field before. */
  returns(trace: Trace): boolean {
    const origin = this.#origin;
    this.#origin = undefined;
    if (!origin) return false;
    const before = origin.from.#field;
    const isLate = (trace[0]?.t ?? Infinity) - origin.at > LATE_STROKE_MS;
    if (isLate && !isDot(before.state.sheet.traces, trace)) return false;
    const [own, theirs] = [this.#field.display.compact, before.display.compact];
    if (!own || !theirs || !continues(before.state.sheet.traces, trace)) return false;
    if (!own.handTo(theirs, true)) return false;
    before.state.edit(withTrace(before.state.sheet, trace));
    return true;
  }

  #stopWaiting(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #wait(): void {
    this.#stopWaiting();
    this.#timer = setTimeout(() => {
      const { state } = this.#field;
      if (this.#field.display.pad?.touched) return this.#wait();
      this.#stopWaiting();
      if (!state.value.automatic || state.stale || state.inspection || state.query !== undefined) return;
      this.stay();
      this.#go(true);
    }, PAUSE_MS);
  }

  #go(automatic: boolean): void {
    const field = this.#field;
    const { host, state } = field;
    // A host may have emptied the field on hearing of the pick. Any other fault is for the writer to see.
    const isFaulty = !host.validity.valid && !host.validity.valueMissing;
    if (!host.hasAttribute("advance") || !field.display.pad || state.unpicked || isFaulty) return;
    const arrival = { label: field.display.label, text: state.value.text };
    const event = new CustomEvent("karute-advance", { detail: null, bubbles: true, composed: true, cancelable: true });
    // A listener may add the field to go to, or send the pad elsewhere.
    const next = host.dispatchEvent(event) && field.display.pad ? this.#next() : undefined;
    if (!next) return;
    const [own, theirs] = [field.display.compact, next.#field.display.compact];
    if (!own || !theirs) {
      if (!isTypingElsewhere(host)) next.#field.host.focus({ preventScroll: automatic });
    } else if (own.handTo(theirs, automatic)) {
      next.#field.state.arriveFrom(arrival);
      if (automatic) next.#origin = { from: this, at: performance.now() };
    }
  }

  /** The shared pad keeps to compact fields, and a field with a pad of its own to its like. */
  #next(): Onward | undefined {
    const isCompact = (one: Onward): boolean => !!one.#field.display.compact;
    return [...connected]
      .filter((other) => other !== this && isCompact(other) === isCompact(this) && other.#awaitsWriting)
      .filter((other) => isReachable(this.#field.host, other.#face) && inDocumentOrder(this.#face, other.#face) < 0)
      .sort((a, b) => inDocumentOrder(a.#face, b.#face))[0];
  }
}

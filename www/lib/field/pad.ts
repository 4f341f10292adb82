// The writing area with its tools and candidates. It edits a field's state, and shows it.

import { fitted } from "./convert.js";
import { nextTask } from "./dom.js";
import { boundsOf, extentOf, grow, isNear, type Line, overlaps, type Position, resample, type Size, type Trace } from "./geometry.js";
import { ignoreStrayClicks, markByHand } from "./hands.js";
import { Pen } from "./pen.js";
import { replay } from "./replay.js";
import { scratchedOut } from "./scratch.js";
import { scrollByFinger } from "./scrolling.js";
import { tracesOf, without, withTrace } from "./sheet.js";
import type { FieldState } from "./state.js";
import { statusOf } from "./status.js";
import { Surface } from "./surface.js";
import type { Key } from "./toolbar.js";
import { type Look, View } from "./view.js";
import { pieceAt } from "./words.js";

const ERASER_RADIUS = 8;
const FRAME_PADDING = 6;
/** A stroke smaller than this many pixels is a tap. */
const TAP_SIZE = 6;
/** For this long after a stroke, the writer is taken to be between two. */
const BETWEEN_STROKES_MS = 1000;
/** The pen rests this long before the ink is read in full. A hand takes longer to reach a candidate. */
const PAUSE_MS = 250;

/** The field that a pad writes for. */
export interface PadOwner {
  readonly state: FieldState;
  redraw(): void;
  press(key: Key): void;
  /** Offered each new stroke. True if it was given to another field. */
  diverts(trace: Trace): boolean;
}

export class Pad {
  readonly view: View;
  #large: boolean;
  readonly #owner: PadOwner;
  readonly #resized: (() => void) | undefined;
  readonly #state: FieldState;
  readonly #surface: Surface;
  readonly #pen: Pen;
  #replaying: AbortController | undefined;
  #connection: AbortSignal | undefined;
  #wroteAt = -Infinity;
  #lifting = false;
  #pause: ReturnType<typeof setTimeout> | undefined;
  /** A pad for notes or orders, which are long: it can be enlarged, and its ink is corrected by a touch. */
  #isRuled = false;

  constructor(owner: PadOwner, resized?: () => void, large = false) {
    const { state } = owner;
    const redraw = (): void => owner.redraw();
    [this.#owner, this.#state, this.#resized, this.#large] = [owner, state, resized, large];
    const afterStopping = (edit: () => void) => (): void => {
      this.interrupt();
      edit();
    };
    this.view = new View({
      pick: (candidate, byHand) => {
        this.#replaying?.abort();
        state.pick(candidate, byHand);
      },
      openSearch: (onReading) => state.openSearch(onReading),
      search: (query) => state.search(query),
      inspect: (character) => state.inspect(character),
      choose: (text, byHand) => state.choose(text, byHand),
      rewrite: () => state.rewrite(),
      dot: (tap) => state.edit(withTrace(state.sheet, tap)),
      press: (key) => owner.press(key),
      enlarge: () => (this.large = !this.#large),
      undo: afterStopping(() => state.history.undo()),
      clear: afterStopping(() => state.clear()),
      retry: () => state.retry(),
    });
    this.#surface = new Surface(this.view.canvas);
    this.#surface.onZoom = () => {
      // The rest of a stroke would land somewhere else in the ink than its beginning.
      this.#pen.finish();
      redraw();
    };
    this.#pen = new Pen(this.#surface, {
      begin: () => {
        this.#replaying?.abort();
        this.view.clearPaper();
      },
      write: (trace) => state.inTurn({ act: () => this.#lift(trace), drop: () => this.#surface.abandon(trace) }),
      leave: redraw,
      erase: (path, again) => this.#erase(path, again),
      retract: (trace) => state.inTurn({ act: () => state.retract(trace) }),
    });
  }

  /** Whether something touches the pad. */
  get touched(): boolean {
    return this.#pen.isDown;
  }

  /** Whether something touches the pad, or is likely to again at once. */
  get inUse(): boolean {
    return this.touched || performance.now() - this.#wroteAt < BETWEEN_STROKES_MS;
  }

  /** Whether it is enlarged. That never changes under a pen. */
  get large(): boolean {
    return this.#large;
  }

  set large(large: boolean) {
    if (this.touched) return;
    this.#large = large;
    this.#owner.redraw();
    this.#resized?.();
  }

  /** Takes input until the signal aborts. A stroke in progress is then kept. */
  connect(signal: AbortSignal): void {
    const { view } = this;
    this.#connection = signal;
    signal.addEventListener("abort", () => {
      this.#replaying?.abort();
      this.#state.finish();
    });
    // New candidates would take away the one that is being tapped.
    view.element.addEventListener("pointerdown", () => this.#awaitPause(), { signal });
    view.connect(signal);
    this.#surface.connect(signal);
    this.#pen.connect(signal);
    scrollByFinger(view.canvas, () => !this.#pen.disabled, (event) => this.#touchPiece(this.#surface.mapping()(event)), signal);
    ignoreStrayClicks(view.element, signal);
  }

  /** Stops a replay, and drops a stroke in progress. */
  interrupt(): void {
    this.#replaying?.abort();
    this.#pen.discard();
  }

  /** The size that new ink has room for. The ink shown is taken off. */
  measureBlank(): Size {
    this.#surface.show([]);
    return this.#surface.measure();
  }

  async replay(traces: readonly Trace[]): Promise<void> {
    const state = this.#state;
    this.interrupt();
    const { signal } = (this.#replaying = new AbortController());
    state.empty();
    const write = (trace: Trace): void => state.edit(withTrace(state.sheet, trace), true);
    await replay(fitted(traces, this.#surface.measure()), this.#surface, write, signal);
  }

  render(look: Look): void {
    const state = this.#state;
    this.#isRuled = look.mode === "text" || look.mode === "order";
    this.#pen.disabled = look.disabled || look.readOnly;
    if (this.#pen.disabled) this.#pen.finish();
    const { sheet, inspection, value } = state;
    this.#surface.show(sheet.traces);
    if (this.#lifting) return;
    const framed = inspection ? boundsOf(tracesOf(sheet, inspection.character)) : sheet.gap?.box;
    this.view.render({
      ...look,
      blank: sheet.traces.length === 0 && !sheet.gap && !this.touched,
      arrived: !!state.arrival,
      large: this.#isRuled || this.#large ? this.#large : undefined,
      text: value.text,
      canUndo: state.history.canUndo,
      canClear: state.canClear,
      status: statusOf(state, look),
      error: state.error,
      query: state.draft,
      candidates: state.candidates,
      picked: value.entry,
      sure: !state.found && state.recognition?.verdict === "sure",
      characters: state.characters,
      inspection,
      frame: framed && grow(this.#surface.project(framed), FRAME_PADDING),
    });
  }

  /** The ink, the value and the form follow a stroke at once. The view waits, which keeps the pen's task short. */
  #lift(trace: Trace): void {
    void nextTask().then(() => this.#owner.redraw());
    this.#lifting = true;
    try {
      this.#write(trace);
    } finally {
      this.#lifting = false;
    }
  }

  #write(trace: Trace): void {
    const { sheet } = this.#state;
    const [start] = trace;
    markByHand(trace);
    const isTap = start && extentOf(boundsOf([trace])) * this.#surface.zoom < TAP_SIZE;
    if (isTap && this.#touchPiece(start, trace)) return this.#surface.abandon(trace);
    this.#wroteAt = performance.now();
    if (!this.#connection?.aborted && this.#owner.diverts(trace)) return;
    const scratched = scratchedOut(trace, sheet.traces);
    if (scratched.length > 0) {
      this.#surface.abandon(trace);
      return this.#state.edit(without(sheet, scratched));
    }
    this.#state.write(trace);
    this.#awaitPause();
  }

  #awaitPause(): void {
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => (this.touched ? this.#awaitPause() : this.#state.finish()), PAUSE_MS);
  }

  /** Opens or closes the readings of the word or character at this point. A tap amid the writing is a dot, and not this. */
  #touchPiece(point: Position, tap?: Trace): boolean {
    const { sheet, characters, inspection, stale } = this.#state;
    if (!this.#isRuled || stale || this.inUse) return false;
    const piece = pieceAt(sheet, characters, point);
    if (!piece && !inspection) return false;
    this.#state.inspect(piece === inspection?.character ? undefined : piece, tap);
    return true;
  }

  #erase(path: Line, again: boolean): boolean {
    const { sheet } = this.#state;
    const radius = ERASER_RADIUS / this.#surface.zoom;
    const points = [...resample(path, radius / 2), ...path.slice(-1)];
    const swept = grow(boundsOf([path]), radius);
    const touched = sheet.traces.filter(
      (trace) =>
        overlaps(swept, boundsOf([trace])) && points.some((point) => isNear(point, trace, radius)),
    );
    if (touched.length > 0) this.#state.edit(without(sheet, touched), again);
    return touched.length > 0;
  }
}

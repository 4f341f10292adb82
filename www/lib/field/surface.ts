// The canvas: its size, the mapping from the screen to the ink, and what is drawn on it.

import { type Box, boundsOf, type Position, type Size, type Trace } from "./geometry.js";
import { paintTrace } from "./paint.js";

/** Stands in for the size of a pad that is not displayed. */
export const UNMEASURED: Size = { width: 600, height: 220 };
const DEFAULT_NIB = 2.8;

/** How far right and down each trace was visible when it was first shown, on whichever pad. */
const reaches = new WeakMap<Trace, Position>();

export class Surface {
  readonly canvas: HTMLCanvasElement;
  /** Called when the ink is shown at another scale. */
  onZoom: () => void = () => {};
  readonly #context: CanvasRenderingContext2D | null;
  /** Strokes still being written, each with how many of its samples are drawn. */
  readonly #live = new Map<Trace, number>();
  #traces: readonly Trace[] = [];
  #size = UNMEASURED;
  /** Screen pixels to a unit of ink: 1, unless the pad has become too small for its ink. */
  #zoom = 1;
  #nib = DEFAULT_NIB;
  #look = "";

  constructor(canvas: HTMLCanvasElement) {
    this.canvas = canvas;
    this.#context = canvas.getContext("2d");
    // The style sheet gives the ink's colour a transition, so that a change of theme is an event.
    canvas.addEventListener("transitionend", () => this.refresh());
  }

  get zoom(): number {
    return this.#zoom;
  }

  /** The window that shows the canvas, which is another after a move into a frame. */
  get #frame(): Window & typeof globalThis {
    return this.canvas.ownerDocument.defaultView ?? window;
  }

  connect(signal: AbortSignal): void {
    const resizes = new this.#frame.ResizeObserver(() => this.refresh());
    resizes.observe(this.canvas);
    signal.addEventListener("abort", () => resizes.disconnect());
    this.#watchPixelRatio(signal);
  }

  /** The size in CSS pixels, before any transform. */
  measure(): Size {
    this.refresh();
    return this.#size;
  }

  /** Maps client coordinates to ink. Good until the page next scrolls or changes its layout. */
  mapping(): (event: PointerEvent) => Position {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const scaleX = this.#size.width / (width || this.#size.width) / this.#zoom;
    const scaleY = this.#size.height / (height || this.#size.height) / this.#zoom;
    const round = (value: number): number => Math.round(value * 100) / 100;
    return ({ clientX, clientY }) => ({
      x: round((clientX - left) * scaleX),
      y: round((clientY - top) * scaleY),
    });
  }

  /** A box of ink in the pad's CSS pixels. */
  project({ left, top, right, bottom }: Box): Box {
    const zoom = this.#zoom;
    return { left: left * zoom, top: top * zoom, right: right * zoom, bottom: bottom * zoom };
  }

  /** Draws what has been added to a stroke that is being written. */
  extend(trace: Trace): void {
    if (this.#context) paintTrace(this.#context, trace, this.#nib, this.#live.get(trace), false);
    this.#live.set(trace, trace.length - 1);
  }

  /** Wipes a stroke that was being written. */
  abandon(trace: Trace): void {
    if (this.#live.delete(trace)) this.#repaint();
  }

  /** Shows these traces, drawing only the new ones unless some have gone. */
  show(traces: readonly Trace[]): void {
    const before = new Set(this.#traces);
    const added = traces.filter((trace) => !before.has(trace));
    const lost = traces.length - added.length < before.size;
    // With no ink left from before, nothing would appear to move, so the pad gets its scale back.
    const zoom = added.length === traces.length && lost ? 1 : this.#zoom;
    this.#traces = traces;
    for (const trace of added) {
      if (reaches.has(trace)) continue;
      const { right, bottom } = boundsOf([trace]);
      const { width, height } = this.#size;
      reaches.set(trace, {
        x: Math.min(right, width / this.#zoom),
        y: Math.min(bottom, height / this.#zoom),
      });
    }
    const rescaled = this.#setZoom(Math.min(zoom, this.#fittingZoom()));
    for (const trace of added) {
      if (this.#context && !lost && !rescaled) {
        paintTrace(this.#context, trace, this.#nib, this.#live.get(trace));
      }
      this.#live.delete(trace);
    }
    if (lost || rescaled) this.#repaint();
  }

  /** Takes up a change of size, pixel ratio or theme, if there has been one. */
  refresh(): void {
    const { canvas } = this;
    const shownWidth = canvas.getBoundingClientRect().width;
    if (shownWidth === 0) return;
    const style = getComputedStyle(canvas);
    const [width, height] = [parseFloat(style.width), parseFloat(style.height)];
    const nib = parseFloat(style.getPropertyValue("--karute-pen-width")) || DEFAULT_NIB;
    // Under a CSS transform that enlarges it, the canvas needs more pixels to stay sharp.
    const ratio = this.#frame.devicePixelRatio * Math.min(3, Math.max(1, shownWidth / width));
    const pixels = [Math.round(width * ratio), Math.round(height * ratio)] as const;
    const look = [width, height, ...pixels, nib, style.color].join();
    if (look === this.#look || !(height > 0)) return;
    this.#look = look;
    this.#size = { width, height };
    this.#nib = nib;
    [canvas.width, canvas.height] = pixels;
    if (this.#context) {
      this.#context.strokeStyle = style.color;
      this.#context.lineCap = this.#context.lineJoin = "round";
    }
    const rescaled = this.#fittingZoom() !== this.#zoom;
    this.#zoom = this.#fittingZoom();
    this.#repaint();
    if (rescaled) this.onZoom();
  }

  #setZoom(zoom: number): boolean {
    if (Math.abs(zoom - this.#zoom) < 1e-9) return false;
    this.#zoom = zoom;
    return true;
  }

  #fittingZoom(): number {
    const { width, height } = this.#size;
    return this.#traces.reduce((zoom, trace) => {
      const { x = 0, y = 0 } = reaches.get(trace) ?? {};
      return Math.min(zoom, width / Math.max(x, 1), height / Math.max(y, 1));
    }, 1);
  }

  #repaint(): void {
    const context = this.#context;
    if (!context) return;
    const { width, height } = this.canvas;
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    context.scale(
      (width / this.#size.width) * this.#zoom,
      (height / this.#size.height) * this.#zoom,
    );
    for (const trace of this.#traces) paintTrace(context, trace, this.#nib);
    for (const trace of this.#live.keys()) paintTrace(context, trace, this.#nib, 0, false);
  }

  #watchPixelRatio(signal: AbortSignal): void {
    const changed = (): void => {
      this.refresh();
      this.#watchPixelRatio(signal);
    };
    const query = this.#frame.matchMedia(`(resolution: ${this.#frame.devicePixelRatio}dppx)`);
    query.addEventListener("change", changed, { signal, once: true });
  }
}

import { between, type Trace } from "./geometry.js";

/** Widths go in steps, this many to the nib, so that one path can hold many segments. */
const WIDTH_STEPS = 12;

/**
 * Draws a trace from sample `from` on, as curves through the midpoints between samples. The piece
 * at a sample needs the next one, so the last is drawn only once the trace is `finished`.
 */
export function paintTrace(
  context: CanvasRenderingContext2D,
  trace: Trace,
  nib: number,
  from = 0,
  finished = true,
): void {
  const end = finished ? trace.length : Math.max(trace.length - 1, 1);
  let width = 0;
  for (let index = from; index < end; index++) {
    const sample = trace[index];
    if (!sample) break;
    const wanted = (nib * Math.round((0.4 + 1.2 * sample.pressure) * WIDTH_STEPS)) / WIDTH_STEPS;
    if (wanted !== width) {
      if (width > 0) context.stroke();
      context.lineWidth = width = wanted;
      context.beginPath();
      const start = between(trace[index - 1] ?? sample, sample, 0.5);
      context.moveTo(start.x, start.y);
    }
    const stop = between(sample, trace[index + 1] ?? sample, 0.5);
    const reach = Math.abs(stop.x - sample.x) + Math.abs(stop.y - sample.y);
    // Sparse ink holds only its corners, which a curve would cut. A path of no length is not drawn at all, and a dot must be.
    if (reach > 6 * nib || reach === 0) {
      context.lineTo(sample.x, sample.y);
      context.lineTo(stop.x + 0.01, stop.y);
    } else {
      context.quadraticCurveTo(sample.x, sample.y, stop.x, stop.y);
    }
  }
  if (width > 0) context.stroke();
}

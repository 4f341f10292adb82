// Tells scratching out from writing. Cursive 言, 隹 or 灬 zigzags too, so a scratch must also lie on ink.

import {
  boundsOf,
  extentOf,
  grow,
  type Line,
  overlaps,
  type Position,
  resample,
} from "./geometry.js";

/** Three times there and back. */
const MIN_SWEEPS = 6;
/** No character has this many joined strokes, so any ink under them is meant to go. */
const CERTAIN_SWEEPS = 12;
/** A sweep crosses at least this share of the scribble. */
const SWEEP_SHARE = 0.5;
/** The share of a stroke that must lie under the scribble for it to be erased. */
const COVERED_SHARE = 0.6;
/** Below `CERTAIN_SWEEPS`, the covered ink must be this many sweeps long: more than one stem. */
const MIN_COVERED_SWEEPS = 1.5;
const DIRECTIONS = 12;

/** How far a scribble reaches along one direction. */
interface Span {
  along: (point: Position) => number;
  low: number;
  high: number;
}

function spansOf(line: Line): Span[] {
  return Array.from({ length: DIRECTIONS }, (_, index) => {
    const angle = (Math.PI * index) / DIRECTIONS;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const along = ({ x, y }: Position): number => x * cos + y * sin;
    let [low, high] = [Infinity, -Infinity];
    for (const point of line) {
      low = Math.min(low, along(point));
      high = Math.max(high, along(point));
    }
    return { along, low, high };
  });
}

function countSweeps(line: Line, { along, low, high }: Span): number {
  const needed = (high - low) * SWEEP_SHARE;
  let [least, most] = [Infinity, -Infinity];
  let heading = 0;
  let sweeps = 0;
  for (const point of line) {
    const at = along(point);
    least = Math.min(least, at);
    most = Math.max(most, at);
    const turn =
      heading <= 0 && at - least > needed ? 1 : heading >= 0 && most - at > needed ? -1 : 0;
    if (turn === 0) continue;
    heading = turn;
    least = most = at;
    sweeps++;
  }
  return sweeps;
}

/** The earlier strokes that this one scratches out; none when it is writing. */
export function scratchedOut<Earlier extends Line>(
  stroke: Line,
  earlier: readonly Earlier[],
): Earlier[] {
  const bounds = boundsOf([stroke]);
  const extent = extentOf(bounds);
  if (!(extent > 0)) return [];
  const spans = spansOf(stroke);
  // Across a straight line, the hand's tremor alone would count as sweeps.
  const wide = spans.filter(({ low, high }) => high - low > extent / 16);
  const counts = wide.map((span) => countSweeps(stroke, span));
  const sweeps = Math.max(...counts);
  if (sweeps < MIN_SWEEPS) return [];

  const step = extent / 64;
  const sweepLength = (resample(stroke, step).length * step) / sweeps;
  const margin = Math.min(sweepLength, extent) * 0.08;
  const isUnder = (point: Position): boolean =>
    spans.every(
      ({ along, low, high }) => along(point) > low - margin && along(point) < high + margin,
    );

  let coveredLength = 0;
  const covered = earlier.filter((line) => {
    const box = boundsOf([line]);
    if (!overlaps(grow(bounds, margin), box) || extentOf(box) > 2 * extent) return false;
    const points = resample(line, step);
    const under = points.filter(isUnder).length;
    if (under < points.length * COVERED_SHARE) return false;
    coveredLength += under * step;
    return true;
  });
  return sweeps >= CERTAIN_SWEEPS || coveredLength >= sweepLength * MIN_COVERED_SWEEPS
    ? covered
    : [];
}

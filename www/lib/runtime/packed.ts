// Ink on its way to the core. An array for each point is slow to post to a worker, and slower to
// read from wasm.

import type { Ink } from "../types.js";

/** Each point's x and y in turn. */
interface PackedStroke {
  readonly xy: Float64Array;
}

/** Past the core's limit on a whole ink, so that it is refused without being copied. */
const LONGEST_PACKED = 200_000;

function packStroke(stroke: unknown): unknown {
  if (!Array.isArray(stroke) || stroke.length > LONGEST_PACKED) return stroke;
  const xy = new Float64Array(2 * stroke.length);
  for (let index = 0; index < stroke.length; index++) {
    const point = stroke[index] as Partial<Record<0 | 1 | "x" | "y", unknown>> | null | undefined;
    const isPair = typeof point?.[0] === "number";
    const x = isPair ? point[0] : point?.x;
    const y = isPair ? point[1] : point?.y;
    if (typeof x !== "number" || typeof y !== "number") return stroke;
    xy[2 * index] = x;
    xy[2 * index + 1] = y;
  }
  return { xy } satisfies PackedStroke;
}

/**
 * A copy, as the caller may go on writing into its arrays. What is malformed stays as it is, for the
 * core to name the fault.
 */
export function packed(ink: Ink): unknown {
  return Array.isArray(ink) ? ink.map(packStroke) : ink;
}

/** A replacer for `JSON.stringify`, which knows no typed arrays. */
export function unpacked(_key: string, value: unknown): unknown {
  const xy = (value as Partial<PackedStroke> | null | undefined)?.xy;
  if (!(xy instanceof Float64Array)) return value;
  return Array.from({ length: xy.length / 2 }, (_, index) => [xy[2 * index], xy[2 * index + 1]]);
}

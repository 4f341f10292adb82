// Labelled ink, as `karute-ink evaluate` reads it and as the page previews it.

import type { KaruteInkElement } from "karute-ink/element";
import { drawing } from "../ui/icons.js";

const FILE_VERSION = 1;

export interface LabelledInk {
  readonly label: string;
  readonly strokes: KaruteInkElement["strokes"];
}

export function toJsonLines(samples: readonly LabelledInk[]): string {
  const line = ({ label, strokes }: LabelledInk): string =>
    `${JSON.stringify({ version: FILE_VERSION, label, strokes: compact(strokes) })}\n`;
  return samples.map(line).join("");
}

/** Hundredths of a pixel, and whole milliseconds from the first point. */
function compact(strokes: LabelledInk["strokes"]): number[][][] {
  const start = strokes[0]?.[0]?.[2] ?? 0;
  const round = (value: number): number => Math.round(value * 100) / 100;
  return strokes.map((stroke) =>
    stroke.map(([x, y, t]) => [round(x), round(y), ...(t === undefined ? [] : [Math.round(t - start)])]),
  );
}

export function thumbnail({ strokes }: LabelledInk): SVGSVGElement {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of strokes.flat()) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
  }
  // The line of no length makes a lone point show as a dot.
  const path = strokes.map((stroke) => `M${stroke.map(([x, y]) => `${x} ${y}`).join("L")}h0`);
  const svg = drawing(`${left} ${top} ${right - left + 1} ${bottom - top + 1}`, path.join(""));
  svg.setAttribute("preserveAspectRatio", "xMinYMid");
  return svg;
}

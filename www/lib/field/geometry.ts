export interface Position {
  readonly x: number;
  readonly y: number;
}

export interface Sample extends Position {
  readonly t?: number;
  /** From 0 to 1. */
  readonly pressure: number;
}

/** One stroke on the pad. A finished trace never changes, so its identity names it. */
export type Trace = readonly Sample[];

export type Line = readonly Position[];

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function boundsOf(lines: readonly Line[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const line of lines) {
    for (const { x, y } of line) {
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
    }
  }
  return { left, top, right, bottom };
}

export function centreOf({ left, top, right, bottom }: Box): Position {
  return { x: (left + right) / 2, y: (top + bottom) / 2 };
}

/** The longer side. */
export function extentOf({ left, top, right, bottom }: Box): number {
  return Math.max(right - left, bottom - top);
}

export function grow({ left, top, right, bottom }: Box, by: number): Box {
  return { left: left - by, top: top - by, right: right + by, bottom: bottom + by };
}

export function contains(box: Box, { x, y }: Position): boolean {
  return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
}

export function overlaps(a: Box, b: Box): boolean {
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

export function distance(a: Position, b: Position): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function between(a: Position, b: Position, share: number): Position {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

/** Points `step` apart along the line, from its first; their count measures its length. */
export function resample(line: Line, step: number): Position[] {
  const points = line.slice(0, 1);
  let ahead = step;
  line.forEach((to, index) => {
    const from = line[index - 1] ?? to;
    const length = distance(from, to);
    for (; ahead <= length; ahead += step) points.push(between(from, to, ahead / length));
    ahead -= length;
  });
  return points;
}

function distanceToSegment(point: Position, from: Position, to: Position): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1);
  return distance(point, between(from, to, Math.min(1, Math.max(0, along))));
}

export function isNear(point: Position, line: Line, reach: number): boolean {
  return line.some((to, index) => distanceToSegment(point, line[index - 1] ?? to, to) <= reach);
}

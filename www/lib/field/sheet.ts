// What is on the pad. A sheet never changes; each edit makes a new one, which is all that undo needs.

import type { Character, Pin } from "../types.js";
import {
  type Box,
  boundsOf,
  centreOf,
  contains,
  distance,
  extentOf,
  grow,
  type Trace,
} from "./geometry.js";

export interface Sheet {
  readonly traces: readonly Trace[];
  /** Characters that the writer chose from the alternatives. */
  readonly pins: readonly { readonly text: string; readonly traces: readonly Trace[] }[];
  /** Where a character was taken out to be rewritten, on the pad and in the writing order. */
  readonly gap?: { readonly box: Box; readonly index: number; readonly written?: boolean };
}

export const BLANK: Sheet = { traces: [], pins: [] };

export function tracesOf(sheet: Sheet, character: Character): Trace[] {
  return sheet.traces.filter((_, index) => character.strokes.includes(index));
}

export function pinsOf({ pins, traces }: Sheet): Pin[] {
  return pins.map((pin) => ({ text: pin.text, strokes: pin.traces.map((t) => traces.indexOf(t)) }));
}

export function withTrace({ traces, pins, gap }: Sheet, trace: Trace): Sheet {
  const centre = centreOf(boundsOf([trace]));
  // A stroke added to a pinned character, such as a dakuten, makes it another character.
  const kept = pins.filter((pin) => {
    const box = boundsOf(pin.traces);
    return !contains(grow(box, extentOf(box) * 0.1), centre);
  });
  if (!gap || !contains(grow(gap.box, extentOf(gap.box) * 0.25), centre)) {
    return { traces: [...traces, trace], pins: kept };
  }
  return {
    traces: [...traces.slice(0, gap.index), trace, ...traces.slice(gap.index)],
    pins: kept,
    gap: { box: gap.box, index: gap.index + 1, written: true },
  };
}

function pinsApartFrom(sheet: Sheet, traces: readonly Trace[]): Sheet["pins"] {
  return sheet.pins.filter((pin) => !pin.traces.some((trace) => traces.includes(trace)));
}

export function without(sheet: Sheet, erased: readonly Trace[]): Sheet {
  return {
    traces: sheet.traces.filter((trace) => !erased.includes(trace)),
    pins: pinsApartFrom(sheet, erased),
  };
}

/** Takes off the last character of the reading or, where there is none, the last stroke. */
export function withoutLastCharacter(sheet: Sheet, characters: readonly Character[]): Sheet {
  const last = characters.findLast(({ strokes }) => strokes.length > 0);
  if (!last) return without(sheet, sheet.traces.slice(-1));
  const { traces, pins } = withGap(sheet, last, characters);
  return { traces, pins };
}

export function withPin(sheet: Sheet, character: Character, text: string): Sheet {
  const traces = tracesOf(sheet, character);
  return { traces: sheet.traces, pins: [...pinsApartFrom(sheet, traces), { text, traces }] };
}

/** Takes one character out. Of a stroke that runs into a neighbour, the neighbour's part stays. */
export function withGap(sheet: Sheet, target: Character, all: readonly Character[]): Sheet {
  const sharers = (character: Character, stroke: number): Character[] =>
    all.filter((other) => other !== character && other.strokes.includes(stroke));
  const boxOf = (character: Character): Box => {
    const strokes = character.strokes.filter((stroke) => sharers(character, stroke).length === 0);
    return boundsOf(tracesOf(sheet, strokes.length > 0 ? { ...character, strokes } : character));
  };
  const box = boxOf(target);
  const centre = centreOf(box);

  const traces = sheet.traces.flatMap((trace, index) => {
    if (!target.strokes.includes(index)) return [trace];
    return sharers(target, index).flatMap((neighbour) => {
      const theirs = centreOf(boxOf(neighbour));
      const part = trace.filter((point) => distance(point, theirs) < distance(point, centre));
      return part.length > 1 ? [part] : [];
    });
  });

  // A flat or small character, such as 一, may be rewritten as a full one.
  const sizes = all.map((character) => extentOf(boxOf(character))).sort((a, b) => a - b);
  const half = (sizes[sizes.length >> 1] ?? 0) * 0.4;
  const room: Box = {
    left: Math.min(box.left, centre.x - half),
    top: Math.min(box.top, centre.y - half),
    right: Math.max(box.right, centre.x + half),
    bottom: Math.max(box.bottom, centre.y + half),
  };
  return {
    traces,
    pins: pinsApartFrom(sheet, tracesOf(sheet, target)),
    gap: { box: room, index: Math.min(target.strokes[0] ?? 0, traces.length) },
  };
}

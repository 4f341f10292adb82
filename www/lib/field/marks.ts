// A candidate's text, with what the writer should look at marked.

import type { Candidate, Difference, Word } from "../types.js";
import { make } from "./dom.js";

/** A word with less confidence than this is marked. */
const DOUBTFUL = 0.8;

/** How many characters are shown on each side of what differs. */
const CONTEXT = 3;

interface Span {
  readonly part: string;
  readonly start: number;
  readonly end: number;
}

export function isDoubtful({ confidence }: Word): boolean {
  return confidence < DOUBTFUL;
}

export function differencesOf({ differences, difference }: Candidate): readonly Difference[] {
  return differences ?? (difference ? [difference] : []);
}

function spanOf(part: string, index: number, text: string): Span {
  return { part, start: index, end: index + [...text].length };
}

/** Wraps each span that reaches into a range, and has `inner` fill all that lies in and between them. */
function wrap(spans: readonly Span[], from: number, to: number, inner: (from: number, to: number) => Node[]): Node[] {
  const nodes: Node[] = [];
  let at = from;
  for (const span of spans) {
    const [start, end] = [Math.max(span.start, at), Math.min(span.end, to)];
    // An empty span shows where the ink has a character that the text lacks.
    if (end < start || (end === start && span.end > span.start)) continue;
    const tag = span.part === "doubtful" ? "span" : "mark";
    nodes.push(...inner(at, start), make(tag, { part: span.part }, ...inner(start, end)));
    at = end;
  }
  return [...nodes, ...inner(at, to)];
}

/** The candidate's text between two of its code points. */
export function markedText(candidate: Candidate, start = 0, end = Infinity): Node[] {
  const { text, diagnoses = [], words = [] } = candidate;
  const characters = [...text];
  const marks = [
    ...differencesOf(candidate).map(({ index, expected }) => spanOf("difference", index, expected)),
    ...diagnoses.map(({ index, text }) => spanOf("diagnosis", index, text)),
  ].sort((a, b) => a.start - b.start || a.end - b.end);
  const doubts = words.filter(isDoubtful).map(({ index, text }) => spanOf("doubtful", index, text));
  const plain = (from: number, to: number): Node[] => (to > from ? [new Text(characters.slice(from, to).join(""))] : []);
  return wrap(marks, start, Math.min(end, characters.length), (from, to) => wrap(doubts, from, to, plain));
}

/** Of a text that is much like another, only the part that differs is seen. A screen reader has it all. */
export function abridgedText(candidate: Candidate, other: string): Node[] {
  const [own, theirs] = [[...candidate.text], [...other]];
  const most = Math.min(own.length, theirs.length);
  let [head, tail] = [0, 0];
  while (head < most && own[head] === theirs[head]) head++;
  while (head + tail < most && own.at(-1 - tail) === theirs.at(-1 - tail)) tail++;
  const start = head > 2 * CONTEXT ? head - CONTEXT : 0;
  const end = tail > 2 * CONTEXT ? own.length - tail + CONTEXT : own.length;
  const unseen = (part: string[]): Node[] =>
    part.length > 0 ? [make("span", { class: "elided" }, make("span", { class: "unseen" }, part.join("")))] : [];
  return [...unseen(own.slice(0, start)), ...markedText(candidate, start, end), ...unseen(own.slice(end))];
}

// A candidate's text, with what the writer should look at marked.

import type { Candidate, Difference, Word } from "../types.js";
import { make } from "./dom.js";

/** A word with less confidence than this is marked. */
const DOUBTFUL = 0.8;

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

export function markedText(candidate: Candidate): Node[] {
  const { text, diagnoses = [], words = [] } = candidate;
  const characters = [...text];
  const marks = [
    ...differencesOf(candidate).map(({ index, expected }) => spanOf("difference", index, expected)),
    ...diagnoses.map(({ index, text }) => spanOf("diagnosis", index, text)),
  ].sort((a, b) => a.start - b.start || a.end - b.end);
  const doubts = words.filter(isDoubtful).map(({ index, text }) => spanOf("doubtful", index, text));
  const plain = (from: number, to: number): Node[] => (to > from ? [new Text(characters.slice(from, to).join(""))] : []);
  return wrap(marks, 0, characters.length, (from, to) => wrap(doubts, from, to, plain));
}

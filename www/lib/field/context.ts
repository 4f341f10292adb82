// What a field's attributes say about its writing.

import type { Ink, RecognizeOptions } from "../types.js";
import type { Limits } from "../meaning.js";

export type Context = Pick<RecognizeOptions, "documentType" | "problem" | "neighbours"> & Limits & { phrases?: readonly string[] };

export const CONTEXT_ATTRIBUTES = ["document-type", "problem", "neighbours"];
export const LIMIT_ATTRIBUTES = ["min", "max", "step", "pattern"];

/** Both are well within the recognizer's limits, so that a long note next door is no error. */
const MOST_NEIGHBOURS = 8;
const MOST_CHARACTERS = 1000;

/** A neighbour's value or, on a pad where nothing has been picked, its ink. */
function writingOf(element: Element | null): (string | Ink)[] {
  const { value, strokes } = (element ?? {}) as { value?: unknown; strokes?: unknown };
  const text = typeof value === "string" ? value : element?.textContent;
  if (text) return [text.slice(0, MOST_CHARACTERS)];
  return Array.isArray(strokes) && strokes.length > 0 ? [strokes as Ink] : [];
}

export function contextOf(field: Element): Context {
  const [documentType, problem, ids] = CONTEXT_ATTRIBUTES.map((name) =>
    field.getAttribute(name)?.trim(),
  );
  const root = field.getRootNode() as Partial<Document>;
  const neighbours = (ids?.split(/\s+/) ?? [])
    .slice(0, MOST_NEIGHBOURS)
    .flatMap((id) => writingOf(root.getElementById?.(id) ?? null));
  return { ...(documentType && { documentType }), ...(problem && { problem }), neighbours };
}

/** As on an input, a limit that is no number is no limit. */
export function limitsOf(field: Element): Limits {
  const [min, max, step] = ["min", "max", "step"].map((name) => Number(field.getAttribute(name)?.trim() || NaN));
  const pattern = field.getAttribute("pattern");
  return {
    ...(Number.isFinite(min) && { min }),
    ...(Number.isFinite(max) && { max }),
    ...(Number.isFinite(step) && Number(step) > 0 && { step }),
    ...(pattern && { pattern }),
  };
}

// Says errors and warnings in Japanese, for the clinician or the administrator who has to act on them.
// Those about word lists and exports bring their own wording. The rest are translated here.

import { CAUSES } from "./causes.js";
import { KINDS } from "./kinds.js";

/** Longer text is not a message of ours, and would take long to match. */
const LONGEST_MESSAGE = 2000;

let patterns: (readonly [RegExp, string])[] | undefined;

function toPattern(wording: string): RegExp {
  const literal = wording.replace(/[.*+?^$()|[\]\\]/g, "\\$&");
  return new RegExp(`^${literal.replace(/\{\}/g, "(.+?)")}$`, "s");
}

/** Undefined if no wording fits, or if the cause within one that does is unknown. */
function translate(text: string): string | undefined {
  patterns ??= CAUSES.map(([english, japanese]) => [toPattern(english), japanese] as const);
  for (const [pattern, japanese] of patterns) {
    const parts = pattern.exec(text);
    if (!parts) continue;
    let whole = true;
    const said = japanese.replace(/([$%?])(\d)/g, (_, use: string, place: string) => {
      const part = parts[Number(place)] ?? "";
      const translated = use === "$" ? part : translate(part);
      whole &&= translated !== undefined || use === "?";
      return translated ?? part;
    });
    if (whole) return said;
  }
  return undefined;
}

/**
 * A `KaruteInkError`, a warning of a build report or a browser's error, in Japanese. A cause that has
 * no Japanese wording is named by its kind, and its own message follows.
 */
export function inJapanese(problem: { kind?: string; name?: string; message: string; japanese?: string | undefined }): string {
  const { kind, name, message, japanese } = problem;
  if (japanese) return japanese;
  const summary = KINDS.get(kind ?? name ?? "") ?? "予期しない問題が起きました";
  const cause = message.length <= LONGEST_MESSAGE ? translate(message) : undefined;
  return cause ?? (message ? `${summary}（${message}）` : summary);
}

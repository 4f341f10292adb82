import type { Recognizer } from "../recognizer.js";
import type { Character, Ink } from "../types.js";
import { acceptable } from "../verdict.js";
import type { HandwritingPrediction } from "./types.js";

const MAX_ALTERNATIVES = 100;

function toPrediction(characters: readonly Character[], ink: Ink): HandwritingPrediction {
  let text = "";
  const segmentationResult = characters.map(({ text: grapheme, strokes }) => {
    const beginIndex = text.length;
    text += grapheme;
    const drawingSegments = strokes.map((strokeIndex) => ({
      strokeIndex,
      beginPointIndex: 0,
      endPointIndex: ink[strokeIndex]?.length ?? 0,
    }));
    return { grapheme, beginIndex, endIndex: text.length, drawingSegments };
  });
  return { text, segmentationResult };
}

/**
 * The API transcribes, so a prediction is the characters as written, never a correction or a
 * completion. For prose, an entry that the lexicon is sure of settles look-alikes such as 力 and カ.
 */
export async function predict(
  recognizer: Recognizer,
  ink: Ink,
  prose: boolean,
  alternatives: number,
): Promise<HandwritingPrediction[]> {
  const top = Math.min(alternatives, MAX_ALTERNATIVES);
  const [literal, entry] = await Promise.all([
    recognizer.recognize(ink, { mode: "text", top }),
    prose ? recognizer.recognize(ink, { top: 1 }) : undefined,
  ]);
  const settled = entry && acceptable(entry);
  // An entry that leaves strokes out is not what was written.
  return [...(settled && !settled.unread?.length ? [settled] : []), ...literal.candidates]
    .map(({ characters }) => toPrediction(characters, ink))
    .filter(({ text }, index, all) => all.findIndex((other) => other.text === text) === index)
    .slice(0, top);
}

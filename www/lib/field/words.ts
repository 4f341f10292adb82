// In text mode the strip under the pad shows words where it otherwise shows characters.

import type { Candidate, Character, Word } from "../types.js";
import { type Sheet, withPin } from "./sheet.js";

/** A character, or a word taken as one. */
export interface Piece extends Character {
  readonly word?: Word;
}

const pieces = new WeakMap<Candidate, readonly Piece[]>();

/** The same array for the same candidate, so that the strip is not rebuilt. */
export function piecesOf(candidate: Candidate): readonly Piece[] {
  if (!candidate.words) return candidate.characters;
  const known = pieces.get(candidate) ?? candidate.words.map(asPiece);
  pieces.set(candidate, known);
  return known;
}

function asPiece(word: Word): Piece {
  const strokes = new Set(word.characters.flatMap((character) => character.strokes));
  return { text: word.text, strokes: [...strokes].sort((a, b) => a - b), word };
}

/** Pins the characters of one of a word's alternatives, or else the whole piece as one character. */
export function withChoice(sheet: Sheet, piece: Piece, text: string): Sheet {
  const chosen = piece.word?.alternatives.find((alternative) => alternative.text === text);
  if (!chosen) return withPin(sheet, piece, text);
  // A stroke that joins two characters can be in only one pin.
  const free = new Set(piece.strokes);
  return chosen.characters.reduce((pinned, character) => {
    const strokes = character.strokes.filter((stroke) => free.delete(stroke));
    return strokes.length > 0 ? withPin(pinned, { ...character, strokes }, character.text) : pinned;
  }, sheet);
}

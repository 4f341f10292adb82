// In text mode the writing is corrected by words, where it otherwise is by characters.

import type { Candidate, Character, Word } from "../types.js";
import { boundsOf, contains, grow, type Position } from "./geometry.js";
import { type Sheet, tracesOf, withPin } from "./sheet.js";

/** A character, or a word taken as one. */
export interface Piece extends Character {
  readonly word?: Word;
  /** The spaces and line breaks before a word. */
  readonly before?: string;
  /** The word is in a name of the lexicon. */
  readonly named?: boolean;
}

/** Lets a thin character, such as 1 or 一, be touched. */
const REACH = 4;

const pieces = new WeakMap<Candidate, readonly Piece[]>();

/** The same array for the same candidate, so that the strip is not rebuilt. */
export function piecesOf(candidate: Candidate): readonly Piece[] {
  if (!candidate.words) return candidate.characters;
  const known = pieces.get(candidate) ?? wordsOf(candidate);
  pieces.set(candidate, known);
  return known;
}

/** A partial reading looks for no names, so it keeps those of the last full one that it still spells. Their marks then hold still. */
export function withNamesOf(full: Candidate | undefined, partial: Candidate): Candidate {
  const characters = [...partial.text];
  const diagnoses = full?.diagnoses?.filter(({ index, text }) => characters.slice(index, index + [...text].length).join("") === text);
  return diagnoses ? { ...partial, diagnoses } : partial;
}

function wordsOf({ text, words = [], diagnoses = [] }: Candidate): Piece[] {
  const characters = [...text];
  const endOf = (part?: { index: number; text: string }): number => (part ? part.index + [...part.text].length : 0);
  return words.map((word, at) => ({
    text: word.text,
    strokes: [...new Set(word.characters.flatMap((character) => character.strokes))].sort((a, b) => a - b),
    word,
    before: characters.slice(endOf(words[at - 1]), word.index).join(""),
    named: diagnoses.some((name) => name.index < endOf(word) && word.index < endOf(name)),
  }));
}

/** The piece whose ink is at this point. The foot of a digit is left for a decimal point that comes late. */
export function pieceAt(sheet: Sheet, all: readonly Piece[], point: Position): Piece | undefined {
  const isTouched = (character: Character): boolean => {
    const box = grow(boundsOf(tracesOf(sheet, character)), REACH);
    const foot = /\d/.test(character.text) ? (box.bottom - box.top) / 3 : 0;
    return contains({ ...box, bottom: box.bottom - foot }, point);
  };
  return all.find((piece) => (piece.word?.characters ?? [piece]).some(isTouched));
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

// Lists of set phrases, and the form in which a device stores its own.

import { KaruteInkError } from "karute-ink";

export const LONGEST_PHRASE = 200;
/** The clinic's, the device's and one writer's make up the 1,000 that a field takes. */
export const MOST_CLINIC_PHRASES = 500;
export const MOST_OWN_PHRASES = 250;
const VERSION = 1;

/** Whose a list is: a writer's name, or this for everyone at the device. No writer has an empty name. */
export const EVERYONE = "";
export type PhraseLists = ReadonlyMap<string, readonly string[]>;

export function isPhrase(text: unknown): text is string {
  return typeof text === "string" && text.trim() !== "" && [...text].length <= LONGEST_PHRASE;
}

function refuse(kind: string, english: string, japanese: string): never {
  throw new KaruteInkError(kind, english, { japanese });
}

/** The list with one more phrase at its end, unless it has that one. */
export function withPhrase(list: readonly string[], typed: string): readonly string[] {
  const phrase = typed.trim();
  if (!isPhrase(phrase)) refuse("invalid-options", `a set phrase has from 1 to ${LONGEST_PHRASE} characters`, `定型文は 1 文字から ${LONGEST_PHRASE} 文字までです`);
  if (list.includes(phrase)) return list;
  if (list.length >= MOST_OWN_PHRASES) refuse("too-many-entries", `a list holds at most ${MOST_OWN_PHRASES} set phrases`, `登録できる定型文は ${MOST_OWN_PHRASES} 件までです`);
  return [...list, phrase];
}

function damaged(): never {
  refuse("invalid-source", "the stored set phrases are damaged", "保存されている定型文が壊れています");
}

export function parseLists(stored: string | undefined): PhraseLists {
  if (stored === undefined) return new Map();
  let record: unknown;
  try {
    record = JSON.parse(stored);
  } catch {
    damaged();
  }
  const { version, lists } = Object(record) as Record<string, unknown>;
  if (typeof version === "number" && version > VERSION) {
    const english = `the stored set phrases have version ${version}; this page reads ${VERSION}`;
    refuse("unsupported-version", english, `保存されている定型文はバージョン ${version} です。このページが読めるのはバージョン ${VERSION} です`);
  }
  const entry = (list: unknown): [string, string[]] => {
    const { writer, phrases } = Object(list) as Record<string, unknown>;
    const isSound = typeof writer === "string" && Array.isArray(phrases) && phrases.length <= MOST_OWN_PHRASES && phrases.every(isPhrase);
    return isSound ? [writer, phrases] : damaged();
  };
  return version === VERSION && Array.isArray(lists) ? new Map(lists.map(entry)) : damaged();
}

/** Undefined if there is nothing to store. */
export function printLists(all: PhraseLists): string | undefined {
  const lists = [...all].flatMap(([writer, phrases]) => (phrases.length > 0 ? { writer, phrases } : []));
  return lists.length > 0 ? JSON.stringify({ version: VERSION, lists }) : undefined;
}

// An entry as a host stores it, and gives it back when a record is reopened.

import { KaruteInkError } from "../error.js";
import { told } from "../message.js";
import type { Candidate, Flag, Ink, Mention } from "../types.js";

/** What `entry` gave or `entry-name` submitted, or as little of it as `{ text, codes }`. */
export type StoredEntry = Pick<Candidate, "text"> & Partial<Candidate>;

/** What a host kept of a field. Without an entry, `value` is a text that has no codes. */
export interface StoredField {
  entry?: StoredEntry | string | null | undefined;
  value?: string | undefined;
  strokes?: Ink | null | undefined;
}

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === "string";
const isNumber: Check = (value) => typeof value === "number";
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isCodes: Check = (value) => isRecord(value) && Object.values(value).every(isText);
const oneOf = (...names: unknown[]): Check => (value) => names.includes(value);
const listOf = (check: Check): Check => (value) => Array.isArray(value) && value.every(check);
const optional = (check: Check): Check => (value) => value === undefined || check(value);
const shaped = (members: Record<string, Check>): Check => (value) =>
  isRecord(value) && Object.entries(members).every(([name, check]) => check(value[name]));

const isDifference = shaped({
  kind: oneOf("omitted", "wrong", "extra"),
  index: isNumber,
  written: isText,
  expected: isText,
});

const isModifier = shaped({ text: isText, position: oneOf("prefix", "suffix"), codes: isCodes });

/** The members that the field shows or submits. */
const MEMBERS: Record<string, Check> = {
  codes: isCodes,
  match: oneOf("exact", "corrected", "completion", "near", "free"),
  withdrawn: shaped({ name: isText, date: optional(isText), successor: optional(isText) }),
  standard: isText,
  modifiers: listOf(isModifier),
  difference: isDifference,
  differences: listOf(isDifference),
  flags: listOf(isText),
  cleared: listOf(isText),
  values: listOf(isNumber),
  comparator: oneOf("<", "<=", ">", ">="),
  bound: isNumber,
  grade: isText,
  arrow: oneOf("↑", "↓"),
  order: shaped({
    dose: optional(isNumber),
    daily: optional(isNumber),
    total: optional(isNumber),
    unit: optional(isText),
    totalUnit: optional(isText),
  }),
  unread: listOf(isNumber),
  struck: listOf(isNumber),
  words: listOf(shaped({ text: isText, index: isNumber })),
  diagnoses: listOf(
    shaped({
      text: isText,
      index: isNumber,
      name: isText,
      codes: isCodes,
      flags: optional(listOf(isText)),
      modifiers: optional(listOf(isModifier)),
    }),
  ),
};

function refuse(fault: string): never {
  throw new KaruteInkError("invalid-entry", told("web.entry", { fault }));
}

/** Through JSON, which also copies the proxies that reactive frameworks wrap data in. */
function plainCopy(stored: StoredEntry | string): unknown {
  try {
    return JSON.parse(typeof stored === "string" ? stored : JSON.stringify(stored));
  } catch {
    return refuse("is not JSON");
  }
}

/** Null for nothing, and for the empty text that an empty field submits. */
export function toEntry(stored: StoredEntry | string | null | undefined): Candidate | null {
  const entry = stored == null || stored === "" ? null : plainCopy(stored);
  if (entry === null) return null;
  if (!isRecord(entry) || !isText(entry.text) || entry.text === "") refuse("needs a text");
  for (const [name, check] of Object.entries(MEMBERS)) {
    if (name in entry && !check(entry[name])) refuse(`has a malformed "${name}"`);
  }
  const given = entry as StoredEntry;
  const { codes = {}, confidence = 1, modifiers = [], characters = [] } = given;
  const { match = Object.keys(codes).length > 0 ? "exact" : "free" } = given;
  return { ...given, confidence, match, codes, modifiers, characters };
}

/** What `entry-name` submits: the entry without the parts that point into its ink. */
export function toSubmitted(entry: Candidate | null): string {
  return entry ? JSON.stringify({ ...entry, characters: undefined, words: undefined }) : "";
}

/** What a field gives its form: the text, and the entry too if it has an `entry-name`. */
export function submissionOf(field: Element, text: string, entry: Candidate | null): string | FormData {
  const [name, entryName] = [field.getAttribute("name"), field.getAttribute("entry-name")];
  if (!entryName) return text;
  const data = new FormData();
  if (name) data.append(name, text);
  data.append(entryName, toSubmitted(entry));
  return data;
}

/** Whether two candidates put the same thing in the record. */
export function sameEntry(a: Candidate | null | undefined, b: Candidate | null | undefined): boolean {
  const key = (entry: Candidate): string => {
    const { text, codes, modifiers, flags = [], order } = entry;
    return JSON.stringify([text, codes, modifiers, flags, order, namesOf(entry).map((name) => [name.codes, name.modifiers, name.flags])]);
  };
  return !!a && !!b && key(a) === key(b);
}

/** The names of a line that has several; none for any other entry. */
export function namesOf({ flags, diagnoses = [] }: Candidate): Mention[] {
  return flags?.includes("several-names") ? diagnoses : [];
}

/** These say what kind of entry it is, and nothing against it. */
const PLAIN_FLAGS: readonly Flag[] = ["several-names", "comparator", "grade", "arrow"];

export function needsCheck(entry: Candidate): boolean {
  return [entry, ...namesOf(entry)].some(({ flags }) => flags?.some((flag) => !PLAIN_FLAGS.includes(flag)));
}

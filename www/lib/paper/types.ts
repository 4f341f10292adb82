import type { Bytes, Candidate, Narrowing, Verdict } from "../types.js";

/** A file: its bytes, its URL, or in Node its path. */
export type FileInput = Bytes | Blob | URL | string;

/** A blank form. Without a JSON file of fields, its cells, underlines and tick boxes are its fields, and are never `sure`. */
export interface TemplateSource {
  name: string;
  image: FileInput;
  fields?: FileInput;
}

export interface FormReaderOptions {
  /** The default is `bundledTemplates()`. */
  templates?: readonly TemplateSource[];
  /** A compiled lexicon for Japanese fields. The default is the bundled list of diseases. */
  lexicon?: FileInput;
  /** A compiled lexicon for English fields. The default is the bundled English list. */
  englishLexicon?: FileInput;
  /** The language pack for Japanese that is no entry, or false for none. The default is the bundled one. */
  pack?: FileInput | false;
}

export interface ReadOptions {
  /** Which page of a TIFF or PDF file, from 1. It must be given if the file has several. */
  page?: number;
  /** The names of the templates that the page may be. The default is all of them. */
  forms?: readonly string[];
  /** Told how many of the form's fields have been read. */
  onProgress?: (progress: FieldProgress) => void;
}

export interface FieldProgress {
  done: number;
  total: number;
}

export interface FormReader extends Disposable {
  /** Takes the place of a template of the same name. */
  addTemplate(template: TemplateSource): Promise<{ fields: number }>;
  removeTemplate(name: string): Promise<void>;
  /** Only a TIFF or a PDF has more than one. */
  countPages(scan: FileInput): Promise<number>;
  read(scan: FileInput, options?: ReadOptions): Promise<FormReading>;
  /** Finds the fields of a blank form, for a person to name. */
  propose(blank: FileInput, options?: ProposeOptions): Promise<Blank>;
  /** Holds corrections to the lexicon, cues, limits and exclusions of a template. A tick box that is left out counts as clear. */
  check(form: string, corrections: readonly Correction[]): Promise<CheckedField[]>;
  /** Frees the reader's memory, and fails the calls that it has not answered. */
  dispose(): void;
}

export interface FormReading {
  /** The template's name, or null if the page is none of them. */
  form: string | null;
  title?: string;
  /** How far the page is turned from the blank: degrees anticlockwise, from -180 to 180. */
  angle: number | null;
  /** The scan's pixels for each of the blank's. */
  scale: number | null;
  /** From 0 for the blank itself to 1 for nothing in common. */
  dissimilarity: number | null;
  /** Where the page does not show the print that the blank has. */
  otherPrint?: Outline[];
  /** The size of the scan, once it is upright and its pixels are square. */
  width: number;
  height: number;
  /** The template's fields, and then one for each piece of writing outside them. */
  fields: FieldReading[];
  /** The scan in grey, a byte a pixel and at most 1,800 a side. Browsers cannot show a TIFF. */
  preview: { width: number; height: number; pixels: Uint8Array };
}

/** Four corners in the scan's pixels, clockwise from the top left of the writing. */
export type Outline = [Corner, Corner, Corner, Corner];
export type Corner = [x: number, y: number];

export interface FieldReading {
  name: string;
  label?: string;
  content: Content;
  documentType?: string;
  outline: Outline;
  /** That of its least certain word; `empty` if nothing is written. */
  verdict: Verdict | "empty" | "unreadable";
  /** The first candidates of the words that are not struck out, or the values that are chosen. */
  text: string;
  words: FieldWord[];
  /** Whether a box is chosen, by any mark; absent from other fields. */
  checked?: boolean;
  /** What was done to a box, if anything. */
  mark?: Mark;
  /** Each option of a choice. */
  options?: { value: string; checked: boolean; mark?: Mark }[];
  /** Whether several options may be chosen. */
  multiple?: boolean;
  /** Why a box or a choice is unsure. */
  doubt?: Doubt;
  /** What keeps it from being `sure`, however clear it is. */
  cautions?: Caution[];
  /** A date field's day as YYYY-MM-DD, if its year is written in full or with its era. */
  date?: string;
  /** Why the field is unreadable. */
  reason?: string;
  /** The same in Japanese. */
  reasonJapanese?: string;
}

export type Content = "entries" | "text" | "mark" | "choice" | "number" | "date";
export type Caution = "unnamed" | "other-print" | "outside-fields" | "runs-on";
export type Mark = "tick" | "cross" | "circle" | "fill" | "cancelled";
export type Doubt = "stray-ink" | "unclear-mark" | "poor-scan" | "conflict";

export interface FieldWord {
  outline: Outline;
  /** Counted from 0. */
  line: number;
  verdict: Verdict;
  candidates: Candidate[];
  /** Present when a problem was stated or inferred. */
  narrowing?: Narrowing;
}

/** In the pixels of the blank's image. */
export type Box = [x: number, y: number, width: number, height: number];

/** One of the `fields` of a template's JSON file. */
export interface FieldDefinition {
  name: string;
  label?: string;
  box: Box;
  content?: Content;
  language?: "ja" | "en";
  documentType?: string;
  mentions?: "past" | "family";
  options?: { value: string; box: Box }[];
  multiple?: boolean;
  excludes?: string[];
  pattern?: string;
  min?: number;
  max?: number;
  step?: number;
}

export interface ProposeOptions extends Pick<ReadOptions, "page"> {
  /** The clockwise quarter turns that bring the blank the right way up. */
  turns?: number;
}

export interface Blank {
  /** The straightened blank as a PNG file. It is the template's image, as all boxes are in its pixels. */
  image: Uint8Array<ArrayBuffer>;
  width: number;
  height: number;
  /** From the top down. A `heading` is the print beside the field, which a person may take for its label. */
  fields: { field: FieldDefinition; heading?: string }[];
  /** What seems to have been filled in. A true blank has none. */
  filledIn: Box[];
  /** The reader's template that it is a copy of, print and all. */
  resembles?: string;
}

/** One field as a person has left it. */
export interface Correction {
  name: string;
  /** All of its words in reading order, changed or not, since one may deny another. */
  words?: TypedWord[];
  checked?: boolean;
  chosen?: string[];
}

export interface TypedWord {
  text: string;
  /** Counted from 0. */
  line?: number;
  /** Such a word says nothing of the others. */
  struckOut?: boolean;
  /** Whether entries like it are wanted. */
  suggest?: boolean;
}

export interface CheckedField {
  name: string;
  words: CheckedWord[];
  date?: string;
  /** Whether it is ticked beside a box that excludes it, or has two answers where one is allowed. */
  conflict: boolean;
}

export interface CheckedWord {
  /** The entry that the text spells, with its codes, or else the text alone. Either has its flags. */
  entry: Candidate;
  suggestions: Candidate[];
}

import type { StoredEntry } from "../field/entry.js";
import type { Mode } from "../field/reader.js";
import type { Ink, LexiconInput, PackInput } from "../types.js";
import type { Writer } from "../writer/types.js";

/** What a template or JSX may set on `<karute-ink>`. The manifest takes its attributes from here. */
export interface KaruteInkAttributes {
  /** The name under which the text is submitted. */
  name?: string;
  /** The entered text. As an attribute, it is the default. */
  value?: string;
  /** A stored entry, with its codes. As an attribute, it is JSON and the default. */
  entry?: StoredEntry | string | null;
  /** Also submits the entry, as JSON, under this name. */
  "entry-name"?: string;
  /** The id of the form, when the field stands outside it. */
  form?: string;
  /** The form cannot be submitted without a value. */
  required?: boolean;
  /** The field takes no ink, and is not submitted. */
  disabled?: boolean;
  /** The value is shown and submitted, but cannot be changed by hand. */
  readonly?: boolean;
  /** What the empty field says. */
  placeholder?: string;
  /** What is written in the field. */
  mode?: Mode;
  /** In number mode, the least valid number. */
  min?: number | string;
  /** In number mode, the greatest valid number. */
  max?: number | string;
  /** In number mode, valid numbers are whole steps from `min`, or else from zero. */
  step?: number | string;
  /** In number mode, the form of the text, such as `#/#` or `date`. */
  pattern?: string;
  /** A compiled lexicon or a source list. The default is the bundled list. */
  lexicon?: LexiconInput;
  /** The language pack of text mode. The default is the bundled pack. */
  pack?: PackInput;
  /** Whose profile reads the ink, and learns from what is picked. */
  writer?: Writer | string;
  /** One of the lexicon's document types. */
  "document-type"?: string;
  /** One of the lexicon's presenting problems. */
  problem?: string;
  /** The ids of fields whose writing suggests the problem. */
  neighbours?: string;
  /** The id of an input or a textarea to fill. */
  for?: string;
  /** Adds each pick to the text of the filled control, in place of replacing it. */
  append?: boolean;
  /** Puts each pick in at the caret of the filled control, or in place of its selection. */
  insert?: boolean;
  /** Goes on to the next empty field after a pick, or after a sure result with `auto-accept`. */
  advance?: boolean;
  /** Makes the field one line, which opens the shared pad at the screen's edge or beside itself. */
  compact?: boolean | "" | "beside";
  /** The id of an element in which the shared pad stands. */
  dock?: string;
  /** Enters a sure result without a pick. */
  "auto-accept"?: boolean;
  /** A bare pad, which loads no recognizer. */
  "ink-only"?: boolean;
}

export interface KaruteInkProperties extends KaruteInkAttributes {
  strokes?: Ink;
  phrases?: readonly string[];
  fingerWriting?: boolean;
}

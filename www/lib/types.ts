/** A pen position in any unit and from any origin, with y downward. The time is optional. */
export type Point =
  | readonly [x: number, y: number, t?: number]
  | readonly number[]
  | { readonly x: number; readonly y: number; readonly t?: number };

export type Stroke = readonly Point[];

/** Strokes in writing order. */
export type Ink = readonly Stroke[];

/** Code system to code: `icd10`, `receipt`, `keyNumber`, `exchange`, or a list's own columns. */
export type Codes = Record<string, string>;

/** The writer's word that these strokes are this one character. */
export interface Pin {
  text: string;
  strokes: readonly number[];
}

export interface RecognizeOptions {
  /** One entry of the lexicon (the default), free text, one character, a number, or one line of a prescription. */
  mode?: "lexicon" | "text" | "char" | "number" | "order";
  /** In number mode, a value below `min` or above `max` is flagged. It is never bent into range. */
  min?: number;
  max?: number;
  /** In number mode, a value is flagged unless it is a whole number of steps from `min`, or else from zero. */
  step?: number | "any";
  /**
   * In number mode, the form of the text. `#` stands for a number and any other character for itself,
   * and `|` parts alternatives: `#/#` is a blood pressure. The word `date` stands for a day of the calendar.
   */
  pattern?: string;
  /** How many candidates to give, from 1 to 100. The default is 5. */
  top?: number;
  pins?: readonly Pin[];
  /** One of the lexicon's document types, whose frequencies then apply. */
  documentType?: string;
  /** One of the lexicon's presenting problems, which narrows it. */
  problem?: string;
  /** Texts and inks written nearby. Unless the problem is given, it is inferred from these. */
  neighbours?: readonly (string | Ink)[];
  /** In text mode, up to 1,000 set phrases of up to 200 characters. One is offered when the text ends with its beginning. */
  phrases?: readonly string[];
  /**
   * The writer is still writing, so a quick answer is better than a full one. It is never `sure`, and
   * looks for no other wording. A text comes alone, without alternatives or diagnoses.
   */
  partial?: boolean;
}

/** `sure`: the first candidate was written. `unsure`: a person should choose. `unknown`: no entry. */
export type Verdict = "sure" | "unsure" | "unknown";

export interface Recognition {
  verdict: Verdict;
  /** Best first; empty for empty ink. */
  candidates: Candidate[];
  /** Present when a problem was given or inferred. */
  narrowing?: Narrowing;
}

export interface Narrowing {
  /** The likeliest first. */
  problems: string[];
  /** How many names were kept. */
  entries: number;
  /** They fitted badly, so the answer is from the whole lexicon. */
  fellBack: boolean;
}

export interface Candidate {
  /** The whole diagnosis, modifiers included, spelled as in the source list. */
  text: string;
  /** The probability that this is what the writer meant. */
  confidence: number;
  /** A `near` entry was found by what the text means, and is never `sure`. */
  match: "exact" | "corrected" | "completion" | "near" | "free";
  /** The codes of the entry itself; each modifier carries its own. */
  codes: Codes;
  modifiers: Modifier[];
  /** The characters as they stand in the ink. A stroke that joins two is in both. */
  characters: Character[];
  /** The entry without its modifiers; absent from a `free` reading, but for an order's drug as written. */
  name?: string;
  /** Whether the entry is a disease, a drug or neither; absent from a `free` reading. */
  kind?: EntryKind;
  /** It is a name that the list has withdrawn, and so it has no codes. */
  withdrawn?: Withdrawal;
  /** The standard name, when the entry is a synonym. */
  standard?: string;
  /** How the ink differs from `text`, when the match is `corrected`. */
  difference?: Difference;
  /** Every place where `text` differs from the ink as it was written. */
  differences?: Difference[];
  /** What a person should know before taking it. A candidate with a flag is never `sure`. */
  flags?: Flag[];
  /** The flags that a person has cleared with `withFlag`, though the text still says them. */
  cleared?: Flag[];
  /** The strokes that are in none of its characters: stray taps, underlines, rings, carets, sketches, and all that is `struck`. */
  unread?: number[];
  /** The strokes that are struck out, with the lines that strike them. */
  struck?: number[];
  /** The numbers of the text, in number mode. A text with a `comparator` or a `grade` has none. */
  values?: number[];
  /** The value is only known to lie on this side of `bound`, as in <0.1. */
  comparator?: Comparator;
  bound?: number;
  /** A result in grades: `-`, `±`, `+`, or `1+` to `4+`. */
  grade?: string;
  /** An arrow after the value marks it as high or low. */
  arrow?: "↑" | "↓";
  /** How the drug is to be taken, in order mode. */
  order?: Order;
  /** The list forbids this entry without a modifier, and none was written. */
  needsModifier?: boolean;
  /** The list says that this name alone cannot be claimed from insurance. */
  unclaimable?: boolean;
  /** The words of free text. Only spaces and line breaks lie between them. */
  words?: Word[];
  /** The lexicon's names within free text, affirmed or denied, or those of a line with the flag `several-names`. */
  diagnoses?: Mention[];
  /** The vital signs that free text states. */
  vitals?: Vital[];
}

export type Comparator = "<" | "<=" | ">" | ">=";

/** What a line of a prescription gives or implies. A part that it leaves open is absent. */
export interface Order {
  /** The amount of one day. */
  daily?: number;
  /** The amount that is taken at once. */
  dose?: number;
  /** The amount that is handed out, as for an ointment. */
  total?: number;
  /** Of `daily` and `dose`: 錠, カプセル, 包, 枚, 個, 滴, 吸入, 単位, mg, g or mL. */
  unit?: string;
  /** Of `total`: one of those, or 本. */
  totalUnit?: string;
  /** How many times a day. */
  times?: number;
  /** When it is taken, such as 毎食後, or the occasion if it is taken as needed, such as 疼痛時. A drug that is not taken every day has its days here, and no `times` or `daily`. */
  timing?: string;
  days?: number;
  /** It is taken only as needed (頓用). */
  asNeeded?: boolean;
  /** For how many occasions, as in 10回分. */
  count?: number;
  /** How it is applied, such as 塗布 or 点眼. */
  method?: string;
  /** Where it is applied, such as 腰 or 両眼. */
  site?: string;
  /** The line says `do`: as it was last prescribed. */
  asBefore?: boolean;
  /** All else that the line says, such as 一包化. */
  remark?: string;
  /** It is not taken every day, as 週1回 or 隔日 in `timing` says. */
  intermittent?: boolean;
}

/** A vital sign inside a text. */
export interface Vital {
  sign: "temperature" | "pressure" | "pulse" | "breathing" | "saturation" | "weight";
  /** Its numbers as they stand in the candidate's `text`, such as 128/76. */
  text: string;
  /** Where in the candidate's `text`, in code points. */
  index: number;
  values: number[];
}

/**
 * - `unlisted-number`: the list has this name only with other numbers or units. Those entries follow it.
 * - `head-word-code`: the codes are only the head word's, and a modifier may call for others.
 * - `number-in-doubt`: the ink leaves a digit or a sign open, and another candidate has the other reading.
 * - `taught-sign`: the ink is like a sign that the writer taught for this entry.
 * - `denied`, `past`, `family`: the words around the name deny it, put it in the past or say it of a relative.
 * - `prevention`: the name is what a treatment is to prevent.
 * - `changes-meaning`: the entry lacks or changes a side, a numeral, a brand or a cue that was written.
 * - `struck-out`: a line runs through the word on paper.
 * - `several-names`: the line has several names, which are its `diagnoses`. It has no codes itself.
 * - `comparator`, `grade`, `arrow`: the result is no plain number, and has the member of that name.
 * - `dose-or-daily`: the amount may be that of a dose or of a day, and another candidate has the other reading.
 * - `incomplete-order`: the line leaves the product, an amount, the times a day or the duration open.
 * - `inconsistent-order`: the parts of the line contradict each other, as 分2 and 毎食後 do.
 * - `several-products`: the line fits other products too.
 * - The others: in number mode, the text breaks the option of that name.
 */
export type Flag =
  | "unlisted-number"
  | "head-word-code"
  | "number-in-doubt"
  | "taught-sign"
  | "denied"
  | "past"
  | "family"
  | "prevention"
  | "changes-meaning"
  | "struck-out"
  | "several-names"
  | "comparator"
  | "grade"
  | "arrow"
  | "dose-or-daily"
  | "incomplete-order"
  | "inconsistent-order"
  | "several-products"
  | "below-min"
  | "above-max"
  | "off-step"
  | "off-pattern";

export interface Word {
  text: string;
  /** Where in the candidate's `text`, in code points. */
  index: number;
  /** The probability that it was read rightly. */
  confidence: number;
  characters: Character[];
  /** Best first. */
  alternatives: Alternative[];
}

/** Another reading of a word's ink. To choose it, pass its characters as `pins`. */
export interface Alternative {
  text: string;
  confidence: number;
  characters: Character[];
}

/** A name of the lexicon inside a text. */
export interface Mention {
  /** As it stands in the candidate's `text`. */
  text: string;
  /** Where in the candidate's `text`, in code points. */
  index: number;
  confidence: number;
  /** As the list spells it. */
  name: string;
  /** Present, with `differences`, when the text says the name in other words. */
  match?: "near";
  differences?: Difference[];
  codes: Codes;
  standard?: string;
  /** A side or another modifier that is written with the name, and の疑い when the text only suspects it. */
  modifiers?: Modifier[];
  /** It is an item of a problem list, as after #1 or ①. */
  numbered?: boolean;
  needsModifier?: boolean;
  unclaimable?: boolean;
  /** `sure` only when the name, read clearly, is all that the text says. */
  verdict: Verdict;
  flags?: Flag[];
}

export interface Modifier {
  text: string;
  position: "prefix" | "suffix";
  codes: Codes;
}

export interface Character {
  text: string;
  /** Indices into the ink's strokes, ascending. */
  strokes: number[];
}

export interface Difference {
  kind: "omitted" | "wrong" | "extra";
  /** Where in the candidate's `text`, in code points; an extra character stands before this one. */
  index: number;
  /** What the ink has there; empty when it was omitted. */
  written: string;
  /** What the entry has there; empty when the ink has an extra character. */
  expected: string;
}

/** `other` is neither a disease nor a drug, or is from a list that does not say. */
export type EntryKind = "disease" | "drug" | "other";

/** A name that its list no longer allows. */
export interface Withdrawal {
  name: string;
  /** Its last day, as YYYY-MM-DD. */
  date?: string;
  /** The current name that takes its place. */
  successor?: string;
}

/** One entry of a lexicon, as `search` finds it. */
export interface Entry {
  text: string;
  codes: Codes;
  kind: EntryKind;
  standard?: string;
  reading?: string;
  /** The last day on which it may be used, as YYYY-MM-DD, when its list has set one. */
  until?: string;
  needsModifier?: boolean;
  unclaimable?: boolean;
  /** Present, with the members after it, when it was found by what the query means, or is only a related term. */
  match?: "near";
  /** The entry without its modifiers, which `text` includes. */
  name?: string;
  modifiers?: Modifier[];
  differences?: Difference[];
  flags?: Flag[];
}

export type Bytes = ArrayBufferLike | ArrayBufferView;

/** A compiled lexicon or a source list: its bytes, its URL, or in Node its file path. */
export type LexiconInput = Bytes | Blob | URL | string;

/** A language pack: its bytes, its URL, or in Node its file path. */
export type PackInput = LexiconInput;

/** A word list to compile. The name appears in messages. */
export type LexiconSource = File | { name: string; bytes: Bytes };

export type ColumnRole =
  | "name"
  | "icd10"
  | "receipt"
  | "keyNumber"
  | "exchange"
  | "yakka"
  | "standard"
  | "synonyms"
  | "reading"
  | "frequency"
  | "position"
  | "needsModifier"
  | "retired"
  | "successor"
  | "ignore";

/** For each role, the header of its column or, in a table without headers, its number from 1. */
export type Columns = Partial<Record<ColumnRole, string | number>>;

/** The first rows of one of your own lists, and how its columns would be read. */
export interface ListPreview {
  file: string;
  rows: string[][];
  /** Which of the rows is the header, counted from 0, if one was found. */
  header?: number;
  roles: (ColumnRole | null)[];
}

export interface CompileProgress {
  stage: "reading" | "compiling";
  file?: string;
  done: number;
  total: number;
}

/** What a compilation read, kept and left out. */
export interface BuildReport {
  /** One for each list: a zip or a workbook may hold several. */
  sources: SourceReport[];
  /** Names in the lexicon, synonyms included. */
  names: number;
  synonyms: number;
  modifiers: number;
  /** Rows merged into another that is written the same. */
  duplicates: number;
  /** Entries whose rows disagree, so that each row's meaning is offered apart and none is `sure`. */
  conflicts: number;
  /** The first hundred of each kind. */
  warnings: BuildWarning[];
  warningsOmitted: number;
  /** All warnings, gathered by cause, each with its first three: the gravest first. */
  warningGroups: { kind: string; count: number; examples: BuildWarning[] }[];
  /** One for each official master in the lexicon. */
  masters: MasterReport[];
  /** Characters of the entries that the model cannot read, the commonest first. */
  missingCharacters: string[];
}

export interface BuildWarning {
  kind: string;
  message: string;
  japanese: string;
}

/** How a master differs from the compiled lexicon among the sources, or else from its oldest full file. */
export interface MasterReport {
  format: "disease-master" | "modifier-master" | "drug-master";
  /** The date of its newest file, as YYYY-MM-DD. */
  date?: string;
  added: Changes;
  changed: Changes;
  withdrawn: Changes;
}

export interface Changes {
  count: number;
  /** The first 2,000. */
  entries: Change[];
}

export interface Change {
  /** Its `receipt` code; empty if it has none. */
  code: string;
  name: string;
  /** The name that it had, if that was another. */
  former?: string;
  /** Its last day, as YYYY-MM-DD. */
  until?: string;
  successor?: string;
  /** Each value that a changed entry had otherwise. */
  alterations?: Alteration[];
}

/** One value of an entry, before and after. A mark that is set has the value `1`. */
export interface Alteration {
  /** `name`, `reading`, `standard`, `kind`, `until`, `needsModifier`, `unclaimable`, `related` or a code system. */
  field: string;
  old?: string;
  new?: string;
}

/** How the names and modifiers in use differ between two lexicons. */
export interface Comparison {
  added: Changes;
  changed: Changes;
  withdrawn: Changes;
}

export interface SourceReport {
  file: string;
  format: string;
  /** Absent for a workbook or a compiled lexicon. */
  encoding?: string;
  rows: number;
  /** Rows left out because the list marks them as retired. */
  retired: number;
  /** Other rows left out, such as titles and placeholders. */
  skipped: number;
}

export interface CompiledLexicon {
  bytes: Uint8Array<ArrayBuffer>;
  report: BuildReport;
}

/** A set of named sources, and the lexicons compiled from them. It is plain data, which IndexedDB can store. */
export interface Dictionary {
  readonly version: 1;
  readonly sources: readonly DictionarySource[];
  /** The lexicon of all the sources. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The number of its names. */
  readonly entries: number;
  /** The lexicon without its drugs; absent if it has no other names. */
  readonly diagnoses?: Uint8Array<ArrayBuffer> | undefined;
  /** The lexicon without its diseases and modifiers; absent if it has no other names. */
  readonly drugs?: Uint8Array<ArrayBuffer> | undefined;
  readonly masters: readonly Pick<MasterReport, "format" | "date">[];
  /** Marks the warnings that were given, so that a later change does not repeat them. */
  readonly warnings: readonly string[];
}

/** One official master with its updates, one MEDIS table, one of your own lists, or one compiled lexicon. */
export interface DictionarySource {
  /** A file that would have the same id updates this source. */
  readonly id: string;
  readonly format: string;
  /** The files that went into it, the latest last. */
  readonly fileNames: readonly string[];
  /** The rows that are in use. */
  readonly rows: number;
  /** The official masters that it holds. */
  readonly masters: readonly string[];
  /** For an official master, the date of its newest file, as YYYY-MM-DD. */
  readonly date?: string | undefined;
  /** What is kept to compile it again. */
  readonly files: readonly {
    readonly name: string;
    readonly bytes: Uint8Array;
    readonly encoding?: string | undefined;
    readonly columns?: Columns | undefined;
    readonly formats?: readonly string[] | undefined;
  }[];
}

/** A change to a dictionary that is worked out, and that nothing uses yet. */
export interface Revision {
  /** Absent when no source is left. */
  dictionary?: Dictionary | undefined;
  /** What becomes of each source that the change touches. `fileNames` are the files given for it. */
  sources: { action: "added" | "updated" | "removed"; source: DictionarySource; fileNames: readonly string[] }[];
  changes: Comparison;
  /** Its `sources` are the lists in the files given, and its warnings are those that are new. It is absent when no source is left. */
  report?: BuildReport | undefined;
}

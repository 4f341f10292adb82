// A field's use of the recognizer: loading it, and asking it one thing at a time.

import { LazyRecognizer } from "../lazy-recognizer.js";
import { checkNumber, flagsOf, type Limits } from "../meaning.js";
import { createRecognizer, type Recognizer, type RecognizerOptions } from "../recognizer.js";
import type { Candidate, Recognition, RecognizeOptions } from "../types.js";
import type { Writer } from "../writer/types.js";
import { namesOf } from "./entry.js";
import type { Trace } from "./geometry.js";
import { pinsOf, type Sheet } from "./sheet.js";
import { nextTask } from "./dom.js";

const CANDIDATES = 5;
const ALTERNATIVES = 8;
const SEARCH_RESULTS = 8;
/** Three crosses in a row. */
const TRIAL_INK = [0, 12, 24].flatMap((x) => [
  [{ x, y: 5 }, { x: x + 10, y: 5 }],
  [{ x: x + 5, y: 0 }, { x: x + 5, y: 10 }],
]);

/** Runs one task at a time. Of those that wait only the newest runs, and only it is reported. */
export class Latest {
  #next: (() => Promise<void>) | undefined;
  #current: object | undefined;
  #draining: Promise<void> | undefined;

  run<Result>(
    task: () => Promise<Result>,
    onResult: (result: Result) => void,
    onError: (error: unknown) => void,
  ): void {
    const ticket = (this.#current = {});
    const ifCurrent =
      <Value>(report: (value: Value) => void) =>
      (value: Value): void => {
        if (this.#current === ticket) report(value);
      };
    this.#next = () => task().then(ifCurrent(onResult), ifCurrent(onError));
    this.#draining ??= this.#drain();
  }

  cancel(): void {
    this.#current = this.#next = undefined;
  }

  /** Resolves when nothing runs or waits. */
  async idle(): Promise<void> {
    await this.#draining;
  }

  async #drain(): Promise<void> {
    // Edits made in one task become one request, and the pen's own task stays short.
    await nextTask();
    for (let next = this.#next; next; next = this.#next) {
      this.#next = undefined;
      await next().catch(reportError);
    }
    this.#draining = undefined;
  }
}

function toPoints(trace: Trace): number[][] {
  return trace.map(({ x, y }) => [x, y]);
}

export const MODES = ["lexicon", "text", "number", "order"] as const;

export type Mode = (typeof MODES)[number];

/** What a field says about its writing. Each mode has its own members. */
export type Context = Pick<RecognizeOptions, "documentType" | "problem" | "neighbours" | "phrases"> & Limits;

export interface ReaderSettings extends RecognizerOptions {
  mode: Mode;
}

async function load({ mode, ...options }: ReaderSettings): Promise<Recognizer> {
  const recognizer = await createRecognizer(options);
  try {
    // This loads the language pack, and has the browser optimize the wasm, before a stroke needs them.
    await recognizer.recognize(TRIAL_INK, { mode });
    return recognizer;
  } catch (error) {
    recognizer.dispose();
    throw error;
  }
}

export class Reader extends LazyRecognizer {
  readonly #settings: ReaderSettings;
  #busy: Promise<unknown> = Promise.resolve();

  constructor(settings: ReaderSettings) {
    super(() => load(settings));
    this.#settings = settings;
  }

  /** Runs work that must finish even if the field is removed at once, as a host may do on a pick. */
  keepOpenFor<Result>(work: (recognizer: Recognizer) => Promise<Result>): Promise<Result> {
    const done = this.open().then(work);
    this.#busy = Promise.allSettled([this.#busy, done]).then(() => {});
    return done;
  }

  override close(): void {
    void this.#busy.then(() => super.close());
  }

  /** A number is quick to read in full, and an order does not show its characters. */
  get previews(): boolean {
    return this.#settings.mode === "lexicon" || this.#settings.mode === "text";
  }

  /** For ink that is no entry, the literal reading comes first. */
  async read(sheet: Sheet, context: Context, writer: Writer | undefined, partial: boolean): Promise<Recognition> {
    const recognizer = await this.open();
    const [ink, common] = [sheet.traces.map(toPoints), { pins: pinsOf(sheet), writer, partial }];
    const { mode } = this.#settings;
    if (mode !== "lexicon") return recognizer.recognize(ink, { ...context, ...common, mode, top: CANDIDATES });
    const recognition = await recognizer.recognize(ink, { ...context, ...common, top: CANDIDATES });
    if (recognition.verdict !== "unknown") return recognition;
    const { candidates } = recognition;
    const literal =
      candidates.find(({ match }) => match === "free") ??
      (await recognizer.recognize(ink, { ...common, mode: "text", top: 1 })).candidates[0];
    if (!literal) return recognition;
    return { ...recognition, candidates: [literal, ...candidates.filter((c) => c !== literal)] };
  }

  async alternatives(traces: readonly Trace[], writer: Writer | undefined): Promise<string[]> {
    const recognizer = await this.open();
    const options = { mode: "char", top: ALTERNATIVES, writer } as const;
    const { candidates } = await recognizer.recognize(traces.map(toPoints), options);
    return candidates.map(({ text }) => text);
  }

  /** The entries that match typed text, then the text itself unless it is one of them. A withdrawn name, or several names, come first. */
  async search(query: string, limits: Limits): Promise<Candidate[]> {
    const { mode } = this.#settings;
    const typed = (text: string): Omit<Candidate, "match" | "codes"> => ({
      text,
      confidence: 1,
      modifiers: [],
      characters: [],
    });
    if (mode === "number") {
      // A Japanese keyboard gives full-width digits.
      const text = query.normalize("NFKC");
      const number: Candidate = { ...typed(text), match: "free", codes: {}, ...checkNumber(text, limits) };
      if (number.comparator ?? number.grade) delete number.values;
      return [number];
    }
    const asTyped: Candidate = { ...typed(query), match: "free", codes: {} };
    if (mode === "text") return [asTyped];
    if (mode === "order") {
      const { candidates } = await (await this.open()).codeOrder(query, CANDIDATES);
      return candidates.some(({ match }) => match === "free") ? candidates : [...candidates, { ...asTyped, flags: ["incomplete-order"] }];
    }
    const flags = flagsOf(query);
    if (flags.length > 0) asTyped.flags = flags;
    const recognizer = await this.open();
    const entries = await recognizer.search(query, SEARCH_RESULTS);
    const found = entries.map((entry): Candidate => {
      delete entry.reading;
      return { ...typed(entry.text), match: "exact", name: entry.text, ...entry };
    });
    if (found.some(({ text }) => text.normalize("NFKC") === query.normalize("NFKC"))) return found;
    // A text that is too long to be coded is no withdrawn name either.
    const [coded] = (await recognizer.code(query, 1).catch(() => undefined))?.candidates ?? [];
    if (coded && (coded.withdrawn || namesOf(coded).length > 0)) return [coded, ...found];
    // An entry cannot spell a denial or a relative, and a form may submit the text alone.
    return flags.includes("denied") || flags.includes("family") ? [asTyped, ...found] : [...found, asTyped];
  }
}

// Teaches a field's writer what the person chooses, and takes it back when the choice is undone.

import { asKaruteInkError, type KaruteInkError } from "../error.js";
import type { Recognizer } from "../recognizer.js";
import { profileOf } from "../writer/profile.js";
import { getWriter } from "../writer/registry.js";
import type { Lesson, Writer, WriterSummary } from "../writer/types.js";
import type { Candidate } from "../types.js";
import type { Trace } from "./geometry.js";
import { isByHand } from "./hands.js";
import type { Reader } from "./reader.js";
import type { Sheet } from "./sheet.js";

export interface TutorListener {
  /** The profile has loaded or changed, or, without a summary, the notice has. */
  writerChanged(summary?: WriterSummary): void;
  failed(error: KaruteInkError): void;
}

interface Choice {
  readonly traces: readonly Trace[];
  readonly text: string;
  readonly entry?: string | undefined;
}

/** The choices that stand, each by the value or the pin that it made. A pick covers the corrections before it. */
function choicesOf(sheet: Sheet, value: { readonly entry: Candidate | null }): Map<object, Choice> {
  const { entry } = value;
  if (!entry || !isByHand(value)) return new Map(sheet.pins.filter(isByHand).map((pin) => [pin, pin]));
  // The ink of a sign does not spell its entry, and that of a completion or a correction spells something else.
  const text = entry.flags?.includes("taught-sign") ? "" : entry.characters.map((character) => character.text).join("");
  return new Map([[value, { traces: sheet.traces, text, entry: entry.name }]]);
}

export class Tutor {
  /** What the writer should know of the profile. */
  notice: "migrated" | "unusable" | "unsaved" | undefined;

  readonly #listener: TutorListener;
  /** A choice that taught nothing is here too, so that a writer who is named later is not taught it. */
  readonly #lessons = new Map<object, Promise<Lesson | undefined> | undefined>();
  /** Lessons that stand though their ink has left the pad. An undo may bring it back. */
  readonly #aside = new WeakMap<object, Promise<Lesson | undefined> | undefined>();
  #writer: Writer | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #checked: Promise<unknown> = Promise.resolve();
  #watching: AbortController | undefined;

  constructor(listener: TutorListener) {
    this.#listener = listener;
  }

  use(named: Writer | string | undefined): void {
    this.#watching?.abort();
    const { signal } = (this.#watching = new AbortController());
    this.#writer = this.notice = undefined;
    if (named === undefined) return;
    const fail = (error: unknown): void => {
      if (!signal.aborted) this.#fail("unusable", error);
    };
    try {
      const writer = (this.#writer = typeof named === "string" ? getWriter(named) : profileOf(named));
      const report = (summary: WriterSummary): void => {
        if (signal.aborted) return;
        this.notice = summary.migrated && summary.samples === 0 ? "migrated" : undefined;
        this.#listener.writerChanged(summary);
      };
      const check = (): void => void (this.#checked = writer.summary().then(report, fail));
      writer.addEventListener("change", check, { signal });
      check();
    } catch (error) {
      queueMicrotask(() => fail(error));
    }
  }

  /** Ink is read without a profile that cannot be used. */
  get usable(): Writer | undefined {
    return this.notice === "unusable" ? undefined : this.#writer;
  }

  /** Resolves when the profile has loaded, and has had every lesson so far. */
  async idle(): Promise<void> {
    await this.#queue;
    await this.#checked;
  }

  /** Learns the choices that are new, and unlearns those that no longer stand. */
  follow(sheet: Sheet, value: { readonly entry: Candidate | null }, reader: Reader | undefined): void {
    const choices = choicesOf(sheet, value);
    for (const [key, lesson] of this.#lessons) {
      if (choices.has(key)) continue;
      this.#lessons.delete(key);
      if (!lesson || !reader) continue;
      void this.#inTurn(reader, (recognizer) => lesson.then((it) => it && recognizer.unlearn(it)));
    }
    for (const [key, choice] of choices) {
      if (this.#lessons.has(key)) continue;
      this.#lessons.set(key, this.#aside.has(key) ? this.#aside.get(key) : reader && this.#learn(choice, reader));
      this.#aside.delete(key);
    }
  }

  /** The choices stand when their ink leaves the pad, and are not learned twice if it returns. */
  setAside(): void {
    for (const [key, lesson] of this.#lessons) this.#aside.set(key, lesson);
    this.#lessons.clear();
  }

  /** The choices can no longer be undone, so their ink is let go. */
  settle(): void {
    this.#lessons.clear();
  }

  #learn({ traces, text, entry }: Choice, reader: Reader): Promise<Lesson | undefined> | undefined {
    const writer = this.usable;
    if (!writer || (text === "" && entry === undefined)) return undefined;
    // Ink that a script put on the pad may be anyone's.
    if (!traces.every((trace) => trace.every(isByHand))) return undefined;
    return this.#inTurn(reader, (recognizer) => recognizer.learn(writer, traces, text, entry));
  }

  #inTurn<Result>(reader: Reader, work: (recognizer: Recognizer) => Promise<Result>): Promise<Result | undefined> {
    const before = this.#queue;
    const done = reader
      .keepOpenFor((recognizer) => before.then(() => work(recognizer)))
      .catch((error: unknown) => void this.#fail("unsaved", error));
    this.#queue = done;
    return done;
  }

  #fail(notice: "unusable" | "unsaved", error: unknown): void {
    this.notice = notice;
    this.#listener.writerChanged();
    this.#listener.failed(asKaruteInkError(error));
  }
}

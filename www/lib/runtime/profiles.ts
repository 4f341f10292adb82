// The engine's work on a writer's profile. Files go in and come out, so a worker that dies loses nothing.

import * as core from "../generated/core.js";
import type { Files } from "../writer/store.js";
import type { WriterSummary } from "../writer/types.js";

/** A lesson as it is asked for. Aligning it again gives the same lesson, which is how it is unlearned. */
export interface Teaching {
  /** As `packed` gives it. */
  readonly ink: unknown;
  /** Undefined when all the ink is a sign for the entry. */
  readonly text: string | undefined;
  readonly entry: string | undefined;
}

export interface Revised extends Files {
  readonly contents: Omit<WriterSummary, "stored" | "migrated">;
}

export interface Taught extends Revised {
  readonly characters: number;
}

function summaryOf(writer: core.Writer, model: core.Model): Revised["contents"] & { outdated: boolean } {
  return writer.summary(model) as ReturnType<typeof summaryOf>;
}

/** The profile in a file that was set aside, if this is its model. */
function reinstated(setAside: Uint8Array, model: core.Model): core.Writer | undefined {
  const writer = core.Writer.fromBytes(setAside);
  if (!summaryOf(writer, model).outdated) return writer;
  writer.free();
  return undefined;
}

/** Opens the files, or a new profile, for this model, and gives them back after the change. */
export function revise(model: core.Model, files: Files | undefined, change?: (writer: core.Writer) => void): Revised {
  let writer = files ? core.Writer.fromBytes(files.bytes) : new core.Writer(model);
  try {
    let setAside = files?.setAside;
    if (files && summaryOf(writer, model).outdated) {
      // A release that was rolled back, or a tab still on the old one, gets its own profile back.
      const earlier = setAside && reinstated(setAside, model);
      if (earlier) writer.free();
      else writer.migrate(model);
      writer = earlier ?? writer;
      setAside = files.bytes;
    }
    change?.(writer);
    const { characters, samples, picks, signs } = summaryOf(writer, model);
    const bytes = writer.toBytes() as Uint8Array<ArrayBuffer>;
    return { bytes, setAside, contents: { characters, samples, picks, signs } };
  } finally {
    writer.free();
  }
}

export function teach(
  model: core.Model,
  recognizer: core.Recognizer,
  { files, teaching, undo }: { files: Files | undefined; teaching: Teaching; undo: boolean },
): Taught {
  const { ink, text, entry } = teaching;
  const lesson = text === undefined ? recognizer.sign(ink, entry ?? "") : recognizer.lesson(ink, text, entry);
  try {
    const revised = revise(model, files, (writer) => (undo ? writer.unlearn(lesson) : writer.learn(lesson)));
    return { ...revised, characters: lesson.characters };
  } finally {
    lesson.free();
  }
}

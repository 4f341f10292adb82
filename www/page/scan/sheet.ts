// One scanned page with the user's corrections, each of which the reader checks.

import type { FormReading } from "karute-ink/paper";
import { FieldState } from "./field.js";
import type { SharedReader } from "./reader.js";

export interface Source {
  readonly file: File;
  /** Undefined for a file's only page. */
  readonly page?: number | undefined;
  /** The forms that a person has said it is not. */
  readonly rejected?: readonly string[] | undefined;
}

export function nameOf({ file, page }: Source): string {
  return page === undefined ? file.name : `${file.name} p.${page}`;
}

/** Tells of a `change` after each correction, and again when that has been checked. */
export class Sheet extends EventTarget {
  readonly fields: FieldState[];
  /** Corrections to fields that its form no longer has, or that now read otherwise. */
  earlier: FieldState[] = [];
  readonly #reader: SharedReader;
  readonly #dictionary: unknown;
  readonly #unchecked = new Set<FieldState>();
  #checking = Promise.resolve();

  constructor(
    readonly source: Source,
    readonly reading: FormReading,
    reader: SharedReader,
  ) {
    super();
    [this.#reader, this.#dictionary] = [reader, reader.dictionary];
    this.fields = reading.fields.map((field) => new FieldState(field));
  }

  get unconfirmed(): number {
    return this.fields.filter((field) => field.status === "unconfirmed").length + this.earlier.length;
  }

  changed(): void {
    this.dispatchEvent(new Event("change"));
  }

  edited(field: FieldState): void {
    // A tick bears on the boxes that exclude it.
    for (const it of field.isMarked ? this.fields.filter((other) => other.isMarked) : [field]) this.#unchecked.add(it);
    this.#checking = this.#checking.then(() => this.#check());
    this.changed();
  }

  /** Resolves once every correction has been checked. One that could not be is tried again first. */
  async settled(): Promise<void> {
    for (const field of this.fields) if (field.error !== undefined) this.edited(field);
    for (let waited; waited !== this.#checking; ) await (waited = this.#checking);
  }

  /** Carries the corrections over from an earlier reading of the same page. */
  adopt(before: Sheet): void {
    const isSameForm = before.reading.form === this.reading.form;
    const accepted: [FieldState, FieldState][] = [];
    for (const old of [...before.fields.filter((field) => field.hasWork), ...before.earlier]) {
      if (before.#dictionary !== this.#dictionary && old.reading.content === "entries") for (const item of old.items) item.outdate();
      const free = this.fields.filter((field) => !field.hasWork);
      const namesake = free.find((field) => isSameForm && !field.isOutside && field.reading.name === old.reading.name);
      const heir = namesake ?? free.find((field) => field.liesWith(old));
      if (!heir?.adopt(old)) this.earlier.push(old);
      else {
        this.edited(heir);
        if (old.seen && old.status !== "unconfirmed") accepted.push([old, heir]);
      }
    }
    // Only the check tells whether what was accepted has another fault now.
    this.#checking = this.#checking.then(() => {
      const lapsed = accepted.filter(([, heir]) => heir.status === "unconfirmed");
      this.earlier.push(...lapsed.map(([old]) => old));
      if (lapsed.length > 0) this.changed();
    });
  }

  async #check(): Promise<void> {
    const [fields, { form }] = [[...this.#unchecked], this.reading];
    this.#unchecked.clear();
    if (fields.length === 0 || form === null) return;
    const asked = fields.map((field) => ({ field, question: field.question }));
    try {
      const answers = await (await this.#reader.get()).check(form, asked.map(({ question }) => question));
      asked.forEach(({ field, question }, at) => answers[at] && field.take(question, answers[at]));
    } catch (error) {
      for (const field of fields) if (field.hasWork) field.error = error;
    }
    this.changed();
  }

  toJSON(): object {
    const { form, angle } = this.reading;
    const earlier = this.earlier.length > 0 ? this.earlier : undefined;
    return { file: this.source.file.name, page: this.source.page ?? 1, form, angle, fields: this.fields, earlier };
  }
}

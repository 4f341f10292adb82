// The diagnoses of one consultation. They live in memory only.

import type { Candidate } from "karute-ink";
import { button, forScreenReaders, h } from "../ui/dom.js";
import { say } from "../ui/language.js";
import { type Course, CourseFields } from "./diagnosis-course.js";
import { describeDiagnosis, isExported } from "./diagnosis.js";

export interface Diagnosed extends Course {
  entry: Candidate;
}

export class DiagnosisList {
  readonly element = h("ol", { class: "diagnoses", tabindex: "-1" });
  readonly #rows = new Map<Candidate, { row: HTMLElement; course: CourseFields | undefined }>();
  readonly #onRemove: (entry: Candidate) => void;

  /** `onRemove` hears of a removal by the user. */
  constructor(onRemove: (entry: Candidate) => void) {
    this.#onRemove = onRemove;
  }

  get entries(): Candidate[] {
    return [...this.#rows.keys()];
  }

  /** False when the same diagnosis, with the same codes, is listed already. */
  add(entry: Candidate): boolean {
    const identity = (it: Candidate): string => JSON.stringify([it.text, it.codes, isExported(it)]);
    if (this.entries.some((listed) => identity(listed) === identity(entry))) return false;
    const remove = (): void => {
      this.remove(entry);
      this.element.focus({ preventScroll: true });
      this.#onRemove(entry);
    };
    const label = forScreenReaders(say(`${entry.text}を削除`, `Remove ${entry.text}`));
    const control = button(label, remove, { kind: "quiet", icon: "close" });
    const course = isExported(entry) ? new CourseFields(entry.text) : undefined;
    const row = h("li", {}, describeDiagnosis(entry), control, course?.element);
    this.#rows.set(entry, { row, course });
    this.element.append(row);
    return true;
  }

  suggestStart(date: string): void {
    for (const { course } of this.#rows.values()) course?.suggestStart(date);
  }

  /** The diagnoses to export; undefined, with the focus on it, when a date is wrong. */
  read(): Diagnosed[] | undefined {
    const diagnosed = [];
    for (const [entry, { course }] of this.#rows) {
      const read = course?.read();
      if (course && !read) return undefined;
      if (read) diagnosed.push({ entry, ...read });
    }
    return diagnosed;
  }

  remove(entry: Candidate): void {
    this.#rows.get(entry)?.row.remove();
    this.#rows.delete(entry);
  }

  clear(): void {
    for (const entry of this.entries) this.remove(entry);
  }
}

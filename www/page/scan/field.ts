// One field of a scanned page, with a person's corrections.

import type { CheckedField, Correction, FieldReading } from "karute-ink/paper";
import { Item, type Status } from "./item.js";

/** In the scan's pixels. A field whose corners moved by less is in the same place. */
const SAME_PLACE = 12;

function chosenIn({ options = [] }: FieldReading): string[] {
  return options.filter(({ checked }) => checked).map(({ value }) => value);
}

export class FieldState {
  items: Item[];
  checked: boolean;
  /** The values of a choice. */
  chosen: string[];
  /** Whether a person has dealt with a tick box, or with a field in which no word was read. */
  seen = false;
  /** Whether it goes against another field, or has two answers where one is allowed. */
  conflict: boolean;
  /** Why its correction could not be checked. */
  error: unknown;
  #date: string | undefined;
  #isConflictAccepted = false;

  constructor(readonly reading: FieldReading) {
    this.items = reading.words.map((word) => new Item(word.line, word));
    this.checked = reading.checked ?? false;
    this.chosen = chosenIn(reading);
    this.conflict = reading.doubt === "conflict";
    this.#date = reading.date;
  }

  get isMarked(): boolean {
    return this.reading.content === "mark" || this.reading.content === "choice";
  }

  get isOutside(): boolean {
    return this.reading.cautions?.includes("outside-fields") ?? false;
  }

  get hasWork(): boolean {
    return this.seen || this.items.some((item) => item.hasWork);
  }

  get status(): Status | "empty" {
    const { verdict, checked } = this.reading;
    const statuses = this.items.filter((item) => item.word ?? item.hasWork).map((item) => item.status);
    const isInDoubt = this.error !== undefined || (this.conflict && !this.#isConflictAccepted);
    if (isInDoubt || statuses.includes("unconfirmed")) return "unconfirmed";
    if (statuses.includes("corrected") || this.checked !== (checked ?? false)) return "corrected";
    if (JSON.stringify(this.chosen) !== JSON.stringify(chosenIn(this.reading))) return "corrected";
    if (this.seen || statuses.includes("confirmed")) return "confirmed";
    if (verdict === "empty") return "empty";
    return verdict === "sure" ? "sure" : "unconfirmed";
  }

  get date(): string | undefined {
    return this.status === "unconfirmed" ? undefined : this.#date;
  }

  /** On a line of its own. */
  addItem(): Item {
    const item = new Item((this.items.at(-1)?.line ?? -1) + 1);
    this.items.push(item);
    return item;
  }

  /** A person has looked, and the paper does say this. */
  accept(): void {
    this.seen = true;
    this.#isConflictAccepted = this.conflict;
    for (const item of this.items) item.accept();
  }

  get question(): Correction {
    return { name: this.reading.name, words: this.items.map((item) => item.question), checked: this.checked, chosen: this.chosen };
  }

  take({ words = [] }: Correction, answer: CheckedField): void {
    answer.words.forEach((word, at) => words[at] && this.items[at]?.take(words[at], word));
    [this.conflict, this.#date, this.error] = [answer.conflict, answer.date, undefined];
    this.#isConflictAccepted &&= answer.conflict;
  }

  liesWith(other: FieldState): boolean {
    const [own, others] = [this.reading.outline.flat(), other.reading.outline.flat()];
    return own.every((value, at) => Math.abs(value - (others[at] ?? 0)) < SAME_PLACE);
  }

  /** Takes over the work on an earlier reading of this field, if the two read alike. */
  adopt(earlier: FieldState): boolean {
    const { content, words, options = [] } = this.reading;
    const textsOf = (field: FieldState): string => JSON.stringify(field.reading.words.map((word) => word.candidates[0]?.text));
    const hasOptions = earlier.chosen.every((value) => options.some((option) => option.value === value));
    if (content !== earlier.reading.content || textsOf(this) !== textsOf(earlier) || !hasOptions) return false;
    this.items = earlier.items.map((item, at) => item.movedTo(words[at]));
    [this.checked, this.chosen, this.seen] = [earlier.checked, earlier.chosen, earlier.seen];
    this.#isConflictAccepted = earlier.#isConflictAccepted;
    return true;
  }

  toJSON(): object {
    const { name, label, documentType, verdict, text, content, reason, mark, cautions } = this.reading;
    const { status, date } = this;
    const own = this.reading.doubt === "conflict" ? undefined : this.reading.doubt;
    const common = { name, label, documentType, verdict, reason, doubt: this.conflict ? "conflict" : own, cautions, status };
    // What could not be seen is neither chosen nor clear.
    const isUnseen = verdict === "unreadable" && status === "unconfirmed" && !this.seen;
    if (content === "mark") return { ...common, mark, checked: isUnseen ? null : this.checked };
    if (content === "choice") return { ...common, read: text, chosen: isUnseen ? null : this.chosen };
    return { ...common, read: text, date, entries: this.items.filter((item) => item.text.trim()).flatMap((item) => item.saved) };
  }
}

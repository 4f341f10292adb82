// One scanned page with the user's corrections, and the JSON that is exported.

import type { Candidate, Entry } from "karute-ink";
import type { FieldReading, FieldWord, FormReading } from "karute-ink/paper";

const EXPORT_VERSION = 1;

/** `sure` is the reader's word; `confirmed` and `corrected` are a person's. */
export type Status = "sure" | "unconfirmed" | "confirmed" | "corrected";
export type Choice = Pick<Entry, "text"> & Partial<Candidate>;

/** One word of a field, as read or as typed. */
export class Item {
  choice: Choice;
  status: Status;

  constructor(readonly word?: FieldWord) {
    this.choice = word?.candidates[0] ?? { text: "" };
    this.status = word?.verdict === "sure" ? "sure" : word ? "unconfirmed" : "corrected";
  }

  choose(choice: Choice): void {
    this.choice = choice;
    this.status = choice.text === this.word?.candidates[0]?.text ? "confirmed" : "corrected";
  }
}

export class FieldState {
  readonly items: Item[];
  checked: boolean;
  /** Whether a person has dealt with a tick box, or with a field in which no word was read. */
  seen = false;

  constructor(readonly reading: FieldReading) {
    this.items = reading.words.map((word) => new Item(word));
    this.checked = reading.checked ?? false;
  }

  get status(): Status | "empty" {
    const { verdict, words, checked } = this.reading;
    if (this.items.some((item) => item.status === "unconfirmed")) return "unconfirmed";
    if (this.items.some((item) => item.status === "corrected" && (item.word ?? item.choice.text)))
      return "corrected";
    if (this.checked !== (checked ?? false)) return "corrected";
    if (this.seen || this.items.some((item) => item.status === "confirmed")) return "confirmed";
    if (verdict === "empty") return "empty";
    return verdict === "sure" || words.length > 0 ? "sure" : "unconfirmed";
  }

  toJSON(): object {
    const { name, label, documentType, verdict, text, content, reason } = this.reading;
    const common = { name, label, documentType, verdict, reason, status: this.status };
    if (content === "mark") {
      // A box that could not be seen is neither ticked nor clear.
      const isUnseen = verdict === "unreadable" && this.status === "unconfirmed";
      return { ...common, checked: isUnseen ? null : this.checked };
    }
    const entries = this.items.filter(({ choice }) => choice.text.trim()).map(entryOf);
    return { ...common, read: text, entries };
  }
}

/** A guess that nobody has confirmed goes out without codes, so that no program bills on it. */
function entryOf({ choice, status }: Item): object {
  const {
    codes = {},
    modifiers = [],
    standard,
    needsModifier,
  } = status === "unconfirmed" ? ({} as Choice) : choice;
  return { text: choice.text.trim(), status, codes, modifiers, standard, needsModifier };
}

export class Sheet {
  readonly fields: FieldState[];

  constructor(
    readonly file: File,
    /** Undefined for a file's only page. */
    readonly page: number | undefined,
    readonly reading: FormReading,
  ) {
    this.fields = reading.fields.map((field) => new FieldState(field));
  }

  get unconfirmed(): number {
    return this.fields.filter((field) => field.status === "unconfirmed").length;
  }

  toJSON(): object {
    const { form, angle } = this.reading;
    return { file: this.file.name, page: this.page ?? 1, form, angle, fields: this.fields };
  }
}

export function exportText(sheets: readonly Sheet[]): string {
  return `${JSON.stringify({ format: "karute-ink-scans", version: EXPORT_VERSION, pages: sheets }, null, 2)}\n`;
}

// The forms that the user has set up. They are stored on this device, and hold nothing of a patient.

import { KaruteInkError } from "karute-ink";
import { deleteForms, loadForms, saveForm } from "../storage.js";
import { localDate } from "../ui/download.js";

const RECORD_VERSION = 1;

/** The two files of a template. */
export interface FormFiles {
  readonly name: string;
  readonly image: Uint8Array<ArrayBuffer>;
  readonly fields?: Uint8Array<ArrayBuffer> | undefined;
}

export interface OwnForm extends FormFiles {
  readonly fieldCount: number;
  /** As YYYY-MM-DD. */
  readonly savedOn: string;
  /** Differs after every save, so that a tab can tell when another has changed it. */
  readonly stamp: string;
}

export function laterVersion(version: number, own: number): KaruteInkError {
  const japanese = `用紙のデータはバージョン ${version} です。このページが読めるのはバージョン ${own} です`;
  return new KaruteInkError("unsupported-version", `the form has version ${version}; this page reads ${own}`, { japanese });
}

function formOf(name: string, record: unknown): OwnForm | KaruteInkError {
  const { version, image, fields, fieldCount, savedOn, stamp } = Object(record) as Record<string, unknown>;
  if (typeof version === "number" && version > RECORD_VERSION) return laterVersion(version, RECORD_VERSION);
  const hasFiles = image instanceof Uint8Array && (fields === undefined || fields instanceof Uint8Array);
  if (version === RECORD_VERSION && hasFiles && typeof fieldCount === "number" && typeof savedOn === "string" && typeof stamp === "string") {
    return { ...(record as OwnForm), name };
  }
  return new KaruteInkError("invalid-template", "the stored record is incomplete", { japanese: "保存データの一部が欠けています" });
}

/** Tells of each `change`. */
export class OwnForms extends EventTarget {
  all: readonly OwnForm[] = [];
  /** Why each record that is stored cannot be read. Such a record is left as it is. */
  unreadable: ReadonlyMap<string, unknown> = new Map();
  /** Why nothing could be listed. */
  error: unknown;
  /** Counts the wipes, so that work which began before one stores nothing after it. */
  wipes = 0;
  #turn: Promise<unknown> = Promise.resolve();

  /** Another tab may have changed them. A form that is the same stays the same object. */
  refresh(): Promise<void> {
    return this.#inTurn(async () => {
      const [before, unreadable, all] = [this.#summary, new Map<string, unknown>(), [] as OwnForm[]];
      try {
        for (const [name, record] of await loadForms()) {
          const form = formOf(name, record);
          if (form instanceof KaruteInkError) unreadable.set(name, form);
          else all.push(this.all.find((it) => it.name === name && it.stamp === form.stamp) ?? form);
        }
        [this.all, this.unreadable, this.error] = [all, unreadable, undefined];
      } catch (error) {
        this.error = error;
      }
      if (this.#summary !== before) this.dispatchEvent(new Event("change"));
    });
  }

  has(name: string): boolean {
    return this.unreadable.has(name) || this.all.some((form) => form.name === name);
  }

  async save({ name, image, fields }: FormFiles, fieldCount: number): Promise<void> {
    const stamp = crypto.getRandomValues(new Uint32Array(2)).join();
    const record = { version: RECORD_VERSION, image, fields, fieldCount, savedOn: localDate(), stamp };
    await this.#inTurn(() => saveForm(name, record)).catch((cause: unknown) => {
      const japanese = "空き容量がないか、ブラウザが保存を禁止しています";
      throw new KaruteInkError("storage-failed", "the browser's storage is full or blocked", { japanese, cause });
    });
    await this.refresh();
  }

  async remove(name: string): Promise<void> {
    await this.#inTurn(() => saveForm(name));
    await this.refresh();
  }

  wipe(): Promise<void> {
    this.wipes++;
    return this.#inTurn(async () => {
      await deleteForms();
      [this.all, this.unreadable, this.error] = [[], new Map(), undefined];
      this.dispatchEvent(new Event("change"));
    });
  }

  get #summary(): string {
    return JSON.stringify([this.all.map(({ name, stamp }) => [name, stamp]), [...this.unreadable.keys()], this.error !== undefined]);
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.#turn.then(work);
    this.#turn = turn.catch(() => {});
    return turn;
  }
}

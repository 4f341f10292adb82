// The pages that have been read, those that wait and those that failed. All of it lives in memory only.

import { keepOffline } from "../offline/installation.js";
import { KEEP_PDF } from "../offline/names.js";
import type { SharedReader } from "./reader.js";
import { nameOf, Sheet, type Source } from "./sheet.js";

/** Each keeps a picture of about 2 MB. */
export const MAX_SHEETS = 100;
const EXPORT_VERSION = 1;

/** A file to read. Its pages become jobs of their own, once it is known to have several. */
interface Job extends Source {
  /** An earlier reading of the same page. */
  readonly replaces?: Sheet | undefined;
}

export interface Failure extends Source {
  readonly error: unknown;
}

const isSamePage = (a: Source, b: Source): boolean => a.file === b.file && a.page === b.page;

async function haveSameBytes(a: File, b: File): Promise<boolean> {
  if (a.size !== b.size) return false;
  // A File can no longer be read once it has changed on disk.
  const buffers = await Promise.all([a.arrayBuffer(), b.arrayBuffer()]).catch(() => []);
  const [own, other] = buffers.map((buffer) => new Uint8Array(buffer));
  return own?.every((byte, at) => byte === other?.[at]) ?? false;
}

/** Tells of each `change`, and of `progress` within a page. */
export class Pile extends EventTarget {
  sheets: Sheet[] = [];
  /** The first is being read, if the pile is at work. */
  waiting: Job[] = [];
  failures: Failure[] = [];
  /** The names of what was just given a second time, and left out. */
  repeats: string[] = [];
  /** The sheet on show. */
  current: Sheet | undefined;
  /** While it is at work: the pages done since it began, and the share that is done of the next. */
  run: { done: number; share?: number | undefined; showsNext: boolean } | undefined;
  isExported = true;
  readonly #reader: SharedReader;

  constructor(reader: SharedReader) {
    super();
    this.#reader = reader;
  }

  get isFull(): boolean {
    return this.sheets.length >= MAX_SHEETS;
  }

  add(files: readonly File[]): void {
    this.repeats = [];
    this.failures = this.failures.filter(({ file }) => !files.some(({ name }) => name === file.name));
    this.waiting.push(...files.map((file) => ({ file })));
    this.resume();
  }

  /** With its corrections kept. `rejected` are the forms that it is not to be taken for. */
  readAgain(sheets: readonly Sheet[], rejected?: readonly string[]): void {
    const jobs = sheets.map((sheet) => ({ ...sheet.source, ...(rejected && { rejected }), replaces: sheet }));
    // What is being read may be by the forms as they were, so it is asked for anew.
    const others = this.waiting.filter(({ replaces }) => !replaces || !sheets.includes(replaces));
    this.waiting = [...jobs, ...others.map((job) => ({ ...job }))];
    if (jobs.length > 0) this.resume();
  }

  resume(): void {
    if (!this.run) void this.#work();
    this.#changed();
  }

  /** What has not been read goes on waiting. */
  stop(): void {
    this.run = undefined;
    // Ending the worker also drops the last scan from its memory.
    this.#reader.close();
    this.#changed();
  }

  show(sheet: Sheet): void {
    this.current = sheet;
    this.#changed();
  }

  remove(...sheets: Sheet[]): void {
    const at = this.current ? this.sheets.indexOf(this.current) : 0;
    this.sheets = this.sheets.filter((sheet) => !sheets.includes(sheet));
    this.waiting = this.waiting.filter(({ replaces }) => !replaces || !sheets.includes(replaces));
    if (this.current && sheets.includes(this.current)) this.current = this.sheets[at] ?? this.sheets.at(-1);
    this.isExported = this.sheets.length === 0;
    this.#changed();
  }

  dismiss(failure: Failure): void {
    this.failures = this.failures.filter((other) => other !== failure);
    this.#changed();
  }

  dropWaiting(): void {
    this.waiting = this.waiting.filter(({ replaces }) => replaces);
    this.#changed();
  }

  clear(): void {
    [this.waiting, this.failures, this.repeats] = [[], [], []];
    this.remove(...this.sheets);
    this.stop();
  }

  async exportText(): Promise<string> {
    await Promise.all(this.sheets.map((sheet) => sheet.settled()));
    const missed = (reason: string) => ({ file, page }: Source) => ({ file: file.name, page, reason });
    const unread = [...this.failures.map(missed("failed")), ...this.waiting.map(missed("waiting"))];
    const saved = { format: "karute-ink-scans", version: EXPORT_VERSION, pages: this.sheets, unread: unread.length > 0 ? unread : undefined };
    return `${JSON.stringify(saved, null, 2)}\n`;
  }

  #changed(): void {
    this.dispatchEvent(new Event("change"));
  }

  async #work(): Promise<void> {
    const run: Pile["run"] = (this.run = { done: 0, showsNext: true });
    for (let job; (job = this.waiting[0]) && (job.replaces ?? !this.isFull); ) {
      const own = job;
      const advance = (share: number): void => {
        run.share = share;
        this.dispatchEvent(new Event("progress"));
      };
      const outcome = await this.#read(own, advance).catch((error: unknown): Failure => ({ ...own, error }));
      if (this.run !== run) return;
      run.share = undefined;
      const at = this.waiting.indexOf(own);
      if (at < 0) continue;
      this.waiting.splice(at, 1, ...(Array.isArray(outcome) ? outcome : []));
      if (!Array.isArray(outcome)) run.done++;
      if (outcome instanceof Sheet) this.#keep(outcome, own.replaces, run);
      else if (!Array.isArray(outcome)) this.failures.push(outcome);
      this.#changed();
    }
    this.run = undefined;
    this.#changed();
  }

  /** The page as read or, for a file, a job for each of its pages that is not here yet. */
  async #read(job: Job, advance: (share: number) => void): Promise<Sheet | Job[]> {
    const reader = await this.#reader.get();
    const { file, page, rejected, replaces } = job;
    if (page === undefined && !replaces) {
      const count = await reader.countPages(file);
      if (file.type === "application/pdf") keepOffline(KEEP_PDF);
      const held = [...this.sheets.map(({ source }) => source), ...this.waiting.filter((other) => other.page !== undefined)];
      let known = file;
      for (const other of new Set(held.map((it) => it.file))) if (await haveSameBytes(other, file)) known = other;
      const pages = Array.from({ length: count }, (_, at) => ({ file: known, page: count > 1 ? at + 1 : undefined }));
      const fresh = pages.filter((it) => !held.some((other) => isSamePage(it, other)));
      if (fresh.length < count) this.repeats.push(nameOf(job));
      if (count > 1 || fresh.length === 0) return fresh;
    }
    const forms = this.#reader.names.filter((name) => !rejected?.includes(name));
    const reading = await reader.read(file, { page, forms, onProgress: ({ done, total }) => advance(done / (total || 1)) });
    return new Sheet({ file, page, rejected }, reading, this.#reader);
  }

  #keep(sheet: Sheet, replaced: Sheet | undefined, run: { showsNext: boolean }): void {
    if (replaced) {
      sheet.adopt(replaced);
      this.sheets[this.sheets.indexOf(replaced)] = sheet;
    } else this.sheets.push(sheet);
    if (replaced ? replaced === this.current : run.showsNext || !this.current) this.current = sheet;
    run.showsNext &&= replaced !== undefined;
    this.isExported = false;
    sheet.addEventListener("change", () => {
      if (this.sheets.includes(sheet)) this.isExported = false;
      this.#changed();
    });
  }
}

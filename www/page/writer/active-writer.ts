// Whose hand the page reads and learns. It is nobody's until someone is chosen.

import { getWriter, listWriters, wipeWriters, type Writer, type WriterSummary } from "karute-ink";
import { askToPersist } from "../offline/persistence.js";
import { loadWriterName, saveWriterName, WRITERS } from "../storage.js";

export interface Listed {
  readonly writer: Writer;
  /** Absent if the profile cannot be read. */
  readonly summary?: WriterSummary;
  readonly error?: unknown;
}

function describe(writer: Writer): Promise<Listed> {
  return writer.summary().then(
    (summary) => ({ writer, summary }),
    (error: unknown) => ({ writer, error }),
  );
}

export function hasLearned({ samples, picks, signs }: WriterSummary): boolean {
  return samples + picks + signs.length > 0;
}

/** Fires `choice` when `current` has changed, `change` when that or `all` has, and `wiped` with one writer's name. */
export class ActiveWriter extends EventTarget {
  current: Writer | undefined;
  all: readonly Listed[] = [];
  /** Why the stored profiles could not be listed. */
  error: unknown;
  #listing: object | undefined;
  #hasChosen = false;
  readonly #refresh = (): void => void this.refresh();

  get shown(): Listed | undefined {
    return this.all.find(({ writer }) => writer === this.current);
  }

  /** Whether closing the tab would lose lessons. */
  get hasUnstored(): boolean {
    return this.all.some(({ summary }) => summary && !summary.stored && hasLearned(summary));
  }

  /** Takes up the stored profile that was chosen last. It does not wait for `refresh`, which any tap may start anew. */
  async restore(): Promise<void> {
    const name = loadWriterName();
    const stored = await listWriters(WRITERS).catch(() => []);
    if (stored.length > 0) askToPersist();
    if (!this.#hasChosen && stored.some((writer) => writer.name === name)) this.choose(name);
    else await this.refresh();
  }

  async store(writer: Writer): Promise<void> {
    await writer.keep();
    askToPersist();
  }

  /** A new name starts a profile, in memory only. */
  choose(name: string | undefined): void {
    this.#hasChosen = true;
    this.current = name === undefined ? undefined : getWriter(name, WRITERS);
    if (!this.current) saveWriterName(undefined);
    this.dispatchEvent(new Event("choice"));
    this.#refresh();
  }

  /** Keeps every field in the container, and any that is added to it, on the current writer. */
  serve(container: HTMLElement): void {
    const assign = (): void => {
      for (const field of container.querySelectorAll("karute-ink")) field.writer = this.current;
    };
    this.addEventListener("choice", assign);
    new MutationObserver(assign).observe(container, { childList: true, subtree: true });
  }

  async wipe(writer: Writer): Promise<void> {
    if (writer === this.current) this.choose(undefined);
    await writer.wipe();
    this.dispatchEvent(new CustomEvent("wiped", { detail: writer.name }));
    await this.refresh();
  }

  async wipeAll(): Promise<void> {
    this.choose(undefined);
    await wipeWriters(WRITERS);
    await this.refresh();
  }

  async refresh(): Promise<void> {
    const listing = (this.#listing = {});
    let error: unknown;
    const writers = await listWriters(WRITERS).catch((thrown: unknown): Writer[] => ((error = thrown), []));
    if (this.current && !writers.includes(this.current)) writers.push(this.current);
    const all = await Promise.all(writers.map(describe));
    if (listing !== this.#listing) return;
    [this.all, this.error] = [all, error];
    for (const writer of writers) writer.addEventListener("change", this.#refresh);
    // A name is stored only together with its profile.
    const { writer, summary } = this.shown ?? {};
    if (summary) saveWriterName(summary.stored ? writer?.name : undefined);
    this.dispatchEvent(new Event("change"));
  }
}

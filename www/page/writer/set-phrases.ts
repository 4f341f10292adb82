// The set phrases that a note's pad offers: the chosen writer's, this device's and the clinic's.

import { clinicPhrases } from "../offline/clinic.js";
import { askToPersist } from "../offline/persistence.js";
import { deletePhrases, loadPhrases, savePhrases } from "../storage.js";
import type { ActiveWriter } from "./active-writer.js";
import { EVERYONE, parseLists, type PhraseLists, printLists, withPhrase } from "./phrase-lists.js";

/** Fires `change` when any list, or the writer, has changed. */
export class SetPhrases extends EventTarget {
  own: PhraseLists = new Map();
  clinic: readonly string[] = [];
  /** Why the stored lists cannot be read. They are then left as they are. */
  error: unknown;
  /** Why the clinic's may be missing or out of date. */
  clinicProblem: unknown;
  readonly #writers: ActiveWriter;

  constructor(writers: ActiveWriter) {
    super();
    this.#writers = writers;
    writers.addEventListener("change", () => this.refresh());
    writers.addEventListener("wiped", (event) => {
      if (this.error === undefined) this.clear((event as CustomEvent<string>).detail);
    });
    addEventListener("storage", () => this.refresh());
    this.refresh();
  }

  /** Whose list is added to. */
  get owner(): string {
    return this.#writers.current?.name ?? EVERYONE;
  }

  /** A writer's name is stored only together with the profile, and so are the phrases. */
  get mayAdd(): boolean {
    return this.error === undefined && (this.owner === EVERYONE || this.#writers.shown?.summary?.stored === true);
  }

  of(owner: string): readonly string[] {
    return this.own.get(owner) ?? [];
  }

  add(owner: string, phrase: string): void {
    this.#change(owner, (list) => withPhrase(list, phrase));
    askToPersist();
  }

  remove(owner: string, phrase: string): void {
    this.#change(owner, (list) => list.filter((it) => it !== phrase));
  }

  clear(owner: string): void {
    if (this.own.has(owner)) this.#change(owner, () => []);
  }

  async wipe(): Promise<void> {
    await deletePhrases();
    this.refresh();
  }

  refresh(): void {
    try {
      [this.own, this.error] = [parseLists(loadPhrases()), undefined];
    } catch (error) {
      [this.own, this.error] = [new Map(), error];
    }
    this.dispatchEvent(new Event("change"));
  }

  async loadClinic(): Promise<void> {
    ({ phrases: this.clinic, problem: this.clinicProblem } = await clinicPhrases());
    this.dispatchEvent(new Event("change"));
  }

  /** Keeps every text field in the container, and any that is added to it, on the current phrases. */
  serve(container: HTMLElement): void {
    const assign = (): void => {
      const phrases = [...new Set([...this.of(this.owner), ...this.of(EVERYONE), ...this.clinic])];
      for (const field of container.querySelectorAll("karute-ink")) if (field.mode === "text") field.phrases = phrases;
    };
    this.addEventListener("change", assign);
    new MutationObserver(assign).observe(container, { childList: true, subtree: true });
    assign();
  }

  /** It starts from what is stored now, which another tab may have added to. */
  #change(owner: string, change: (list: readonly string[]) => readonly string[]): void {
    const lists = new Map(parseLists(loadPhrases()));
    savePhrases(printLists(lists.set(owner, change(lists.get(owner) ?? []))));
    this.refresh();
  }
}

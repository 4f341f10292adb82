// The page's form reader: opened on first use, and again when the dictionary changes.

import { bundledTemplates, createFormReader, type FormReader, type TemplateSource } from "karute-ink/paper";
import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { keepOffline } from "../offline/installation.js";
import { KEEP_PAPER } from "../offline/names.js";

/** The name under which a form is tried before it is saved. No file's name has a slash. */
export const DRAFT = "/draft";
const CANDIDATE = "/candidate";

export class SharedReader {
  /** Why each of the clinic's or the user's forms was left out, by name. */
  readonly refused = new Map<string, unknown>();
  readonly #lexicon: ActiveLexicon;
  readonly #bundled = new Map<string, TemplateSource>(bundledTemplates().map((it) => [it.name, it]));
  #added: ReadonlyMap<string, TemplateSource> = new Map();
  #draft: TemplateSource | undefined;
  /** What the open reader was last given. */
  #given = new Map<string, TemplateSource>();
  #opening: Promise<FormReader> | undefined;
  #openedWith: ActiveLexicon["state"] | undefined;

  constructor(lexicon: ActiveLexicon) {
    this.#lexicon = lexicon;
  }

  /** The forms that a scan may be, the added ones first. */
  get names(): string[] {
    const all = new Set([...this.#added.keys(), ...this.#bundled.keys()]);
    return [...all].filter((name) => !this.refused.has(name));
  }

  /** Stands for the dictionary that pages were last read with. */
  get dictionary(): unknown {
    return this.#openedWith;
  }

  /** Takes the clinic's and the user's forms. Gives the names that differ from before, and whether one is new. */
  use(added: ReadonlyMap<string, TemplateSource>): { changed: string[]; hasNew: boolean } {
    const [before, names] = [this.#added, this.names];
    this.#added = added;
    const changed = [...new Set([...before.keys(), ...added.keys()])].filter((name) => before.get(name) !== added.get(name));
    for (const name of changed) this.refused.delete(name);
    return { changed, hasNew: changed.some((name) => added.has(name) && !names.includes(name)) };
  }

  /** Gives the number of a form's fields, and fails if it is no usable template. */
  async validate(source: TemplateSource): Promise<number> {
    const reader = await this.get();
    const [{ fields }] = await Promise.all([reader.addTemplate({ ...source, name: CANDIDATE }), reader.removeTemplate(CANDIDATE)]);
    return fields;
  }

  /** Fails if it is no usable template. */
  async useDraft(source: TemplateSource): Promise<void> {
    const [reader, draft] = [await this.get(), { ...source, name: DRAFT }];
    await reader.addTemplate(draft);
    this.#given.set(DRAFT, (this.#draft = draft));
  }

  dropDraft(): void {
    this.#draft = undefined;
  }

  async get(): Promise<FormReader> {
    const lexicon = this.#lexicon;
    if (lexicon.state.kind === "restoring") {
      await new Promise((resolve) => lexicon.addEventListener("change", resolve, { once: true }));
    }
    // The bundled list must not stand in unseen for a hospital's own.
    if (lexicon.state.kind === "unreadable") throw lexicon.state.error;
    if (this.#openedWith !== lexicon.state) this.close();
    this.#openedWith = lexicon.state;
    const opened = this.#opening ?? this.#open();
    const given = this.#given;
    const opening = (this.#opening = opened.then((reader) => this.#update(reader, given)));
    opening.catch(() => {
      if (this.#opening === opening) this.#opening = undefined;
    });
    return opening;
  }

  /** Also stops whatever is being read. */
  close(): void {
    this.#opening?.then(
      (reader) => reader.dispose(),
      () => {},
    );
    this.#opening = undefined;
  }

  async #open(): Promise<FormReader> {
    this.#given = new Map(this.#bundled);
    const reader = await createFormReader({ lexicon: this.#lexicon.bytes, templates: [...this.#bundled.values()] });
    keepOffline(KEEP_PAPER);
    return reader;
  }

  /** One form that cannot be used costs no other. */
  async #update(reader: FormReader, given: Map<string, TemplateSource>): Promise<FormReader> {
    const wanted = new Map([...this.#bundled, ...this.#added]);
    if (this.#draft) wanted.set(DRAFT, this.#draft);
    for (const name of new Set([...given.keys(), ...wanted.keys()])) {
      const source = wanted.get(name);
      if (source === given.get(name)) continue;
      if (source) given.set(name, source);
      else given.delete(name);
      await (source ? reader.addTemplate(source) : reader.removeTemplate(name)).catch((error: unknown) => this.refused.set(name, error));
    }
    return reader;
  }
}

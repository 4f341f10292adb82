// How a field's writing is read, as its attributes and properties say, and the loading of what that takes.

import type { Limits } from "../meaning.js";
import type { Ink, LexiconInput, PackInput } from "../types.js";
import type { Writer } from "../writer/types.js";
import { type Context, type Mode, MODES } from "./reader.js";
import type { FieldState } from "./state.js";

const LOADED_ATTRIBUTES = ["lexicon", "pack", "mode", "ink-only", "compact"];
const CONTEXT_ATTRIBUTES = ["document-type", "problem", "neighbours"];
const LIMIT_ATTRIBUTES = ["min", "max", "step", "pattern"];

export const SETTING_ATTRIBUTES = [...LOADED_ATTRIBUTES, "writer", ...CONTEXT_ATTRIBUTES, ...LIMIT_ATTRIBUTES];

/** Both are well within the recognizer's limits, so that a long note next door is no error. */
const MOST_NEIGHBOURS = 8;
const MOST_CHARACTERS = 1000;

/** A neighbour's value or, on a pad where nothing has been picked, its ink. */
function writingOf(element: Element | null): (string | Ink)[] {
  const { value, strokes } = (element ?? {}) as { value?: unknown; strokes?: unknown };
  const text = typeof value === "string" ? value : element?.textContent;
  if (text) return [text.slice(0, MOST_CHARACTERS)];
  return Array.isArray(strokes) && strokes.length > 0 ? [strokes as Ink] : [];
}

function contextOf(field: Element): Context {
  const [documentType, problem, ids] = CONTEXT_ATTRIBUTES.map((name) =>
    field.getAttribute(name)?.trim(),
  );
  const root = field.getRootNode() as Partial<Document>;
  const neighbours = (ids?.split(/\s+/) ?? [])
    .slice(0, MOST_NEIGHBOURS)
    .flatMap((id) => writingOf(root.getElementById?.(id) ?? null));
  return { ...(documentType && { documentType }), ...(problem && { problem }), neighbours };
}

/** As on an input, a limit that is no number is no limit. */
function limitsOf(field: Element): Limits {
  const [min, max, step] = ["min", "max", "step"].map((name) => Number(field.getAttribute(name)?.trim() || NaN));
  const pattern = field.getAttribute("pattern");
  return {
    ...(Number.isFinite(min) && { min }),
    ...(Number.isFinite(max) && { max }),
    ...(Number.isFinite(step) && Number(step) > 0 && { step }),
    ...(pattern && { pattern }),
  };
}

/** The properties that take more than a text. The attribute of the same name applies while one is not set. */
interface Sources {
  lexicon: LexiconInput;
  pack: PackInput;
  writer: Writer | string;
}

export class Settings {
  readonly #host: HTMLElement;
  readonly #state: FieldState;
  readonly #loaded: () => void;
  readonly #sources: Partial<Sources> = {};
  #phrases: readonly string[] = [];
  #started = false;
  /** A compact field downloads the language pack only once it is used. */
  #used = false;

  /** `loaded` is called whenever a load has begun. */
  constructor(host: HTMLElement, state: FieldState, loaded: () => void) {
    [this.#host, this.#state, this.#loaded] = [host, state, loaded];
  }

  get mode(): Mode {
    const mode = this.#host.getAttribute("mode")?.toLowerCase();
    return MODES.find((known) => known === mode) ?? "lexicon";
  }

  get inkOnly(): boolean {
    return this.#host.hasAttribute("ink-only");
  }

  get limits(): Limits | undefined {
    return this.mode === "number" ? limitsOf(this.#host) : undefined;
  }

  get context(): Context {
    if (this.mode === "text") return this.#phrases.length === 0 ? {} : { phrases: this.#phrases };
    return this.mode === "lexicon" ? contextOf(this.#host) : (this.limits ?? {});
  }

  get phrases(): readonly string[] {
    return this.#phrases;
  }

  set phrases(phrases: readonly string[]) {
    // A framework may assign an equal list at every render.
    const json = JSON.stringify(phrases);
    if (json === JSON.stringify(this.#phrases)) return;
    // A plain copy, as a reactive proxy cannot be sent to the worker. The recognizer checks what it holds.
    this.#phrases = Object.freeze(JSON.parse(json) as string[]);
    if (this.mode === "text") this.#state.retry();
  }

  get<Name extends keyof Sources>(name: Name): Sources[Name] | string | undefined {
    return this.#sources[name] ?? (this.#host.getAttribute(name) || undefined);
  }

  set<Name extends keyof Sources>(name: Name, source: Sources[Name] | null | undefined): void {
    const before = this.get(name);
    this.#sources[name] = source || undefined;
    if (this.get(name) !== before) this.#apply(name);
  }

  attributeChanged(name: string): void {
    Reflect.deleteProperty(this.#sources, name);
    if (SETTING_ATTRIBUTES.includes(name)) this.#apply(name);
  }

  /** Nothing is loaded before this, as the field is in no document. */
  start(): void {
    this.#started = true;
    this.#load();
  }

  stop(): void {
    this.#started = false;
    this.#state.close();
    this.#useWriter();
  }

  /** The field has a pad or ink. True if a load was waiting for that. */
  use(): boolean {
    const waited = !this.#used && this.mode === "text";
    this.#used = true;
    if (waited) this.#load();
    return waited;
  }

  #apply(name: string): void {
    if (LOADED_ATTRIBUTES.includes(name)) return this.#load();
    if (name === "writer") this.#useWriter();
    this.#state.retry();
  }

  #load(): void {
    if (!this.#started) return;
    const { mode } = this;
    this.#useWriter();
    if ((mode === "text" && !this.#used) || this.inkOnly) this.#state.close();
    else this.#state.open({ mode, lexicon: this.get("lexicon"), pack: mode === "text" && this.get("pack") });
    this.#loaded();
  }

  /** A profile outlives the fields that watch it, and a bare pad loads none. */
  #useWriter(): void {
    this.#state.tutor.use(this.#started && !this.inkOnly ? this.get("writer") : undefined);
  }
}

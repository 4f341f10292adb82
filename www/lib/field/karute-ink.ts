import { KaruteInkError } from "../error.js";
import { told } from "../message.js";
import type { Candidate, Ink, LexiconInput, PackInput, Recognition } from "../types.js";
import type { Writer } from "../writer/types.js";
import { Assignments } from "./assigning.js";
import { FormControl } from "./control.js";
import { fitted, type PadInk, toInk, toTraces } from "./convert.js";
import { Display } from "./display.js";
import { type StoredEntry, type StoredField, toEntry } from "./entry.js";
import { Filling } from "./filling.js";
import { hands } from "./hands.js";
import { UndoHistory } from "./history.js";
import { Onward } from "./onward.js";
import type { Mode } from "./reader.js";
import { SETTING_ATTRIBUTES, Settings } from "./settings.js";
import { BLANK } from "./sheet.js";
import { EMPTY, FieldState, valueOf } from "./state.js";
import { UNMEASURED } from "./surface.js";

const SETTABLE = [
  ...["name", "required", "disabled", "readOnly", "lexicon", "pack", "phrases", "mode", "writer", "history"],
  ...["value", "strokes", "entry", "fingerWriting", "advance"],
];

/** A form field that is written with a pen and holds a coded entry. */
export class KaruteInkElement extends FormControl {
  static readonly observedAttributes = [
    ...["value", "entry", "required", "readonly", "disabled", "lang", "name", "entry-name", "for", "insert", "placeholder"],
    ...SETTING_ATTRIBUTES,
  ];

  readonly #state: FieldState = new FieldState({
    acceptsSure: () => this.hasAttribute("auto-accept") && this.#display.writable && !this.#filling.adds,
    admits: (text) => this.#filling.admits(text),
    context: () => this.#settings.context,
    render: () => this.#display.render(),
    clearing: () => this.#emit("karute-clear", null),
    inkChanged: () => {
      this.#onward.inkChanged();
      this.#emit("karute-strokes", null);
    },
    valueChanged: () => this.#assignments.announce(),
    picked: () => this.#onward.picked(),
    recognized: (recognition) => {
      this.#onward.answered();
      this.#emit("karute-recognition", structuredClone(recognition));
    },
    writerChanged: (summary) => {
      this.#display.render();
      if (summary) this.#emit("karute-writer", summary);
    },
    failed: (error) => this.#emit("karute-error", error),
  });
  readonly #filling: Filling = new Filling({
    host: this,
    state: this.#state,
    takesText: () => this.mode === "text",
    clear: () => this.clear(),
    wipe: () => this.#assignments.restart(EMPTY, [], true),
    formReset: () => this.formResetCallback(),
  });
  readonly #settings: Settings = new Settings(this, this.#state, () => this.#display.prepare());
  readonly #display: Display = new Display({
    host: this,
    internals: this.internals,
    state: this.#state,
    settings: this.#settings,
    filling: this.#filling,
    diverts: (trace) => this.#onward.returns(trace),
    toggled: (open) => {
      if (!open) this.#onward.stay();
      this.#emit("karute-pad", { open });
    },
  });
  readonly #assignments: Assignments = new Assignments({
    host: this,
    state: this.#state,
    filling: this.#filling,
    pad: () => this.#display.pad,
    emit: (type, detail) => this.#emit(type, detail),
  });
  readonly #onward: Onward = new Onward({ host: this, state: this.#state, display: this.#display, filling: this.#filling });
  #connection: AbortController | undefined;

  /** The entered text. Setting another, or an empty one, wipes the ink, the entry and undo. */
  get value(): string {
    this.#filling.check();
    return this.#state.value.text;
  }

  set value(value: string) {
    this.#assignments.setText(String(value ?? ""));
  }

  /** The picked candidate, with its codes. Set a stored one, or its JSON, to reopen a record. */
  get entry(): Candidate | null {
    this.#filling.check();
    return structuredClone(this.#state.value.entry);
  }

  set entry(stored: StoredEntry | string | null | undefined) {
    this.#assignments.setEntry(stored);
  }

  /** The full reading of the ink shown; null with no ink, and until that has come. */
  get recognition(): Recognition | null {
    return this.#state.stale ? null : structuredClone(this.#state.recognition);
  }

  /** A URL or bytes. The attribute of the same name applies while this is not set. */
  get lexicon(): LexiconInput | undefined {
    return this.#settings.get("lexicon");
  }

  set lexicon(lexicon: LexiconInput | null | undefined) {
    this.#settings.set("lexicon", lexicon);
  }

  /** Whether the ink is one entry of the lexicon, free text, a number, or a line of a prescription. */
  get mode(): Mode {
    return this.#settings.mode;
  }

  set mode(mode: Mode) {
    this.setAttribute("mode", mode);
  }

  /** The language pack of text mode, given as `lexicon` is. */
  get pack(): PackInput | undefined {
    return this.#settings.get("pack");
  }

  set pack(pack: PackInput | null | undefined) {
    this.#settings.set("pack", pack);
  }

  /** Set phrases, which text mode offers once their beginning is written. */
  get phrases(): readonly string[] {
    return this.#settings.phrases;
  }

  set phrases(phrases: readonly string[] | null | undefined) {
    this.#settings.phrases = phrases ?? [];
  }

  /** Whose profile reads the ink and learns from it: a name, or what `getWriter` gave. The attribute applies while this is not set. */
  get writer(): Writer | string | undefined {
    return this.#settings.get("writer");
  }

  set writer(writer: Writer | string | null | undefined) {
    this.#settings.set("writer", writer);
  }

  /** What Undo takes back. Give a field another's, and one Undo serves both. */
  get history(): UndoHistory {
    return this.#state.history;
  }

  set history(history: UndoHistory) {
    const state = this.#state;
    if (history === state.history) return;
    if (!(history instanceof UndoHistory)) throw new KaruteInkError("invalid-options", told("web.history"));
    state.history.forget(state);
    this.#filling.forget();
    state.history.removeEventListener("change", this.#showUndo);
    state.history = history;
    this.#filling.sharesHistory = true;
    if (this.isConnected) history.addEventListener("change", this.#showUndo);
    this.#showUndo();
  }

  /** A copy of the ink, in the pad's CSS pixels. Ink that is set is fitted if it lies outside. */
  get strokes(): PadInk {
    return toInk(this.#state.sheet.traces);
  }

  set strokes(ink: Ink) {
    this.#assignments.setInk(ink);
  }

  /** Whether a finger writes, in every field of the page. It does until a pen is seen. */
  get fingerWriting(): boolean {
    return hands.fingerWrites;
  }

  set fingerWriting(on: boolean) {
    hands.fingerWrites = Boolean(on);
  }

  /** Resolves when the current lexicon has loaded, and rejects if it fails to. */
  get ready(): Promise<void> {
    return this.#state.ready;
  }

  /** Takes back the last stroke, erasure, choice of character, typing, pick or clearing. */
  undo(): void {
    this.#display.pad?.interrupt();
    this.#state.history.undo();
  }

  /** Empties the pad and the value. `undo` brings both back. */
  clear(): void {
    this.#display.pad?.interrupt();
    this.#state.clear();
  }

  /** Called, it empties the field for the next entry of a list. Unlike `clear`, it keeps what the pick taught. */
  get advance(): () => void {
    return () => {
      this.#display.pad?.interrupt();
      if (this.#state.canClear) this.#state.empty(true);
    };
  }

  // React and Vue assign to a member where a template names the attribute of that name.
  set advance(on: unknown) {
    this.toggleAttribute("advance", on === "" || Boolean(on));
  }

  /** Enters an entry in place of the ink and the value, as a typed pick does. `undo` brings both back. */
  enter(entry: StoredEntry | string): void {
    const value = valueOf(toEntry(entry));
    this.#display.pad?.interrupt();
    this.#state.replace(value);
  }

  /** Empties the value and keeps the ink, for the writer to pick again. `undo` brings it back. */
  withdraw(): void {
    this.#state.withdraw();
  }

  /** Wipes the value, the ink, the candidates and undo. Call it between patients. */
  reset(): void {
    this.restore({});
  }

  /** Reopens a stored field in place of all that this one holds. No `input` event is sent. */
  restore(stored: StoredField): void {
    this.#assignments.restore(stored);
  }

  /** Brings the shared pad to a compact field, without moving the focus. */
  showPad(): void {
    this.#display.compact?.open();
  }

  /** Puts the shared pad away, if this field has it. The ink stays with the field. */
  hidePad(): void {
    this.#display.compact?.close();
  }

  /** Loads and recognizes again. Resolves when that has ended; a failure is a `karute-error`. */
  retry(): Promise<void> {
    this.#state.retry();
    return this.#state.settled();
  }

  /** Clears the pad and writes this ink on it. Resolves when it is read, or is interrupted. */
  async replay(ink: Ink): Promise<void> {
    const traces = toTraces(ink);
    this.showPad();
    if (this.#display.pad) await this.#display.pad.replay(traces);
    else {
      this.#state.empty();
      this.#state.edit({ ...BLANK, traces: fitted(traces, UNMEASURED) }, true);
    }
    await this.#state.settled();
  }

  /** Makes the field invalid with this message, or valid again with an empty one. */
  setCustomValidity(message: string): void {
    this.#display.customError = String(message);
    this.#display.render();
  }

  connectedCallback(): void {
    const moved = this.#connection !== undefined;
    this.#connection?.abort();
    const { signal } = (this.#connection = new AbortController());
    this.connectControl(signal);
    this.#display.connect();
    // A property set before the element was defined hides the accessor.
    const early = SETTABLE.filter((name) => Object.hasOwn(this, name));
    const values = early.map((name): unknown => Reflect.get(this, name));
    for (const name of early) Reflect.deleteProperty(this, name);
    early.forEach((name, index) => Reflect.set(this, name, values[index]));
    hands.addEventListener("change", () => this.#display.render(), { signal });
    this.#state.history.addEventListener("change", this.#showUndo);
    const { target } = this.#filling;
    target.watch(signal);
    this.#onward.connect(signal);
    const { entry } = this.#state.value;
    if (!moved && entry && target.control?.value === "") target.restore(entry.text);
    const languages = new MutationObserver(() => this.#display.render());
    languages.observe(this.ownerDocument, { subtree: true, attributeFilter: ["lang"] });
    signal.addEventListener("abort", () => languages.disconnect());
    if (moved) this.#display.render();
    else this.#settings.start();
  }

  disconnectedCallback(): void {
    this.#display.disconnect();
    this.#connection?.abort();
    this.#state.history.removeEventListener("change", this.#showUndo);
    // An element that is only being moved is back by then, and keeps its recognizer.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#connection = undefined;
      this.#settings.stop();
    });
  }

  attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    if (old === value) return;
    if (name === "compact" && this.#connection && this.isConnected) this.#display.connect();
    if (name === "value" || name === "entry") this.#assignments.defaultChanged();
    this.#settings.attributeChanged(name);
    this.#display.render();
  }

  formResetCallback(): void {
    this.#assignments.resetToDefault();
  }

  formDisabledCallback(disabled: boolean): void {
    this.#display.disabled = disabled;
    this.#display.render();
  }

  #emit(type: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  readonly #showUndo = (): void => {
    if (this.#display.pad) this.#display.render();
  };
}

import { KaruteInkError } from "../error.js";
import { told } from "../message.js";
import type { Limits } from "../meaning.js";
import type { Candidate, Ink, LexiconInput, PackInput, Recognition } from "../types.js";
import type { Writer } from "../writer/types.js";
import { Assignments } from "./assigning.js";
import { Compact } from "./compact/compact.js";
import { type Context, CONTEXT_ATTRIBUTES, contextOf, LIMIT_ATTRIBUTES, limitsOf } from "./context.js";
import { FormControl } from "./control.js";
import { fitted, type PadInk, toInk, toTraces } from "./convert.js";
import { labelOf, make } from "./dom.js";
import { type StoredEntry, type StoredField, submissionOf, toEntry } from "./entry.js";
import { Filling } from "./filling.js";
import { hands } from "./hands.js";
import { UndoHistory } from "./history.js";
import { Onward } from "./onward.js";
import { Pad, type PadOwner } from "./pad.js";
import { type Mode, MODES } from "./reader.js";
import { rehearse } from "./rehearsal.js";
import { BLANK } from "./sheet.js";
import { EMPTY, FieldState, valueOf } from "./state.js";
import { stringsFor } from "./strings.js";
import { adoptStyles } from "./styles.js";
import { UNMEASURED } from "./surface.js";
import { validityOf } from "./validity.js";

const SETTABLE = [
  ...["name", "required", "disabled", "readOnly", "lexicon", "pack", "phrases", "mode", "writer", "history"],
  ...["value", "strokes", "entry", "fingerWriting", "advance"],
];

/** A form field that is written with a pen and holds a coded entry. */
export class KaruteInkElement extends FormControl {
  static readonly observedAttributes = [
    ...["lexicon", "pack", "mode", "ink-only", "compact", "value", "entry", "required", "readonly"],
    ...["disabled", "lang", "name", "entry-name", "for", "insert", "placeholder", "writer"],
    ...CONTEXT_ATTRIBUTES,
    ...LIMIT_ATTRIBUTES,
  ];

  readonly #root = this.attachShadow({ mode: "open", delegatesFocus: true });
  readonly #state: FieldState = new FieldState({
    acceptsSure: () => this.hasAttribute("auto-accept") && this.#writable && !this.#filling.adds,
    admits: (text) => this.#filling.admits(text),
    context: () => this.#context,
    render: () => this.#render(),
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
      this.#render();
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
  readonly #target = this.#filling.target;
  readonly #assignments: Assignments = new Assignments({
    host: this,
    state: this.#state,
    filling: this.#filling,
    pad: () => this.#pad,
    emit: (type, detail) => this.#emit(type, detail),
  });
  readonly #onward: Onward = new Onward({
    host: this,
    state: this.#state,
    form: () => this.#form,
    pad: () => this.#pad,
    label: () => this.#label,
    awaitsWriting: () => this.#writable && !this.#state.value.text && (this.#filling.adds || !this.#target.control?.value),
    isFaulty: () => !this.validity.valid && !this.validity.valueMissing,
  });
  /** A field has a pad of its own, or is compact and shares the page's. */
  #form: Pad | Compact | undefined;
  #formConnection: AbortController | undefined;
  #connection: AbortController | undefined;
  #lexicon: LexiconInput | undefined;
  #pack: PackInput | undefined;
  #writer: Writer | string | undefined;
  #phrases: readonly string[] = [];
  #customError = "";
  #disabled = false;
  /** A compact field downloads the language pack only once it is used. */
  #used = false;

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

  /** The answer for the ink shown; null with no ink, and until the answer has come. */
  get recognition(): Recognition | null {
    return this.#state.stale ? null : structuredClone(this.#state.recognition);
  }

  /** A URL or bytes. The attribute of the same name applies while this is not set. */
  get lexicon(): LexiconInput | undefined {
    return this.#lexicon ?? (this.getAttribute("lexicon") || undefined);
  }

  set lexicon(lexicon: LexiconInput | null | undefined) {
    const before = this.lexicon;
    this.#lexicon = lexicon || undefined;
    if (this.lexicon !== before) this.#load();
  }

  /** Whether the ink is one entry of the lexicon, free text, a number, or a line of a prescription. */
  get mode(): Mode {
    const mode = this.getAttribute("mode")?.toLowerCase();
    return MODES.find((known) => known === mode) ?? "lexicon";
  }

  set mode(mode: Mode) {
    this.setAttribute("mode", mode);
  }

  /** The language pack of text mode, given as `lexicon` is. */
  get pack(): PackInput | undefined {
    return this.#pack ?? (this.getAttribute("pack") || undefined);
  }

  set pack(pack: PackInput | null | undefined) {
    const before = this.pack;
    this.#pack = pack || undefined;
    if (this.pack !== before) this.#load();
  }

  /** Set phrases, which text mode offers once their beginning is written. */
  get phrases(): readonly string[] {
    return this.#phrases;
  }

  set phrases(phrases: readonly string[] | null | undefined) {
    // A framework may assign an equal list at every render.
    const json = JSON.stringify(phrases ?? []);
    if (json === JSON.stringify(this.#phrases)) return;
    // A plain copy, as a reactive proxy cannot be sent to the worker. The recognizer checks what it holds.
    this.#phrases = Object.freeze(JSON.parse(json) as string[]);
    if (this.mode === "text") this.#state.retry();
  }

  /** Whose profile reads the ink and learns from it: a name, or what `getWriter` gave. The attribute applies while this is not set. */
  get writer(): Writer | string | undefined {
    return this.#writer ?? (this.getAttribute("writer") || undefined);
  }

  set writer(writer: Writer | string | null | undefined) {
    const before = this.writer;
    this.#writer = writer || undefined;
    if (this.writer !== before) this.#changeWriter();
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

  get #pad(): Pad | undefined {
    return this.#form instanceof Compact ? this.#form.pad : this.#form;
  }

  get #readOnly(): boolean {
    return this.readOnly || (this.#form instanceof Compact && this.#target.locked);
  }

  get #writable(): boolean {
    return !this.#disabled && !this.#readOnly;
  }

  get #limits(): Limits | undefined {
    return this.mode === "number" ? limitsOf(this) : undefined;
  }

  get #context(): Context {
    if (this.mode === "text") return this.#phrases.length === 0 ? {} : { phrases: this.#phrases };
    return this.mode === "lexicon" ? contextOf(this) : (this.#limits ?? {});
  }

  get #label(): string {
    return labelOf(this) || labelOf(this.#target.control);
  }

  /** Takes back the last stroke, erasure, choice of character, typing, pick or clearing. */
  undo(): void {
    this.#pad?.interrupt();
    this.#state.history.undo();
  }

  /** Empties the pad and the value. `undo` brings both back. */
  clear(): void {
    this.#pad?.interrupt();
    this.#state.clear();
  }

  /** Called, it empties the field for the next entry of a list. Unlike `clear`, it keeps what the pick taught. */
  get advance(): () => void {
    return () => {
      this.#pad?.interrupt();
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
    this.#pad?.interrupt();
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
    if (this.#form instanceof Compact) this.#form.open();
  }

  /** Puts the shared pad away, if this field has it. The ink stays with the field. */
  hidePad(): void {
    if (this.#form instanceof Compact) this.#form.close();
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
    if (this.#pad) await this.#pad.replay(traces);
    else {
      this.#state.empty();
      this.#state.edit({ ...BLANK, traces: fitted(traces, UNMEASURED) }, true);
    }
    await this.#state.settled();
  }

  /** Makes the field invalid with this message, or valid again with an empty one. */
  setCustomValidity(message: string): void {
    this.#customError = String(message);
    this.#render();
  }

  connectedCallback(): void {
    const moved = this.#connection !== undefined;
    this.#connection?.abort();
    const { signal } = (this.#connection = new AbortController());
    this.connectControl(signal);
    this.#takeForm();
    // A property set before the element was defined hides the accessor.
    const early = SETTABLE.filter((name) => Object.hasOwn(this, name));
    const values = early.map((name): unknown => Reflect.get(this, name));
    for (const name of early) Reflect.deleteProperty(this, name);
    early.forEach((name, index) => Reflect.set(this, name, values[index]));
    hands.addEventListener("change", () => this.#render(), { signal });
    this.#state.history.addEventListener("change", this.#showUndo);
    this.#target.watch(signal);
    this.#onward.connect(signal);
    const { entry } = this.#state.value;
    if (!moved && entry && this.#target.control?.value === "") this.#target.restore(entry.text);
    const languages = new MutationObserver(() => this.#render());
    languages.observe(this.ownerDocument, { subtree: true, attributeFilter: ["lang"] });
    signal.addEventListener("abort", () => languages.disconnect());
    if (moved) this.#render();
    else this.#load();
  }

  disconnectedCallback(): void {
    this.#formConnection?.abort();
    this.#connection?.abort();
    this.#state.history.removeEventListener("change", this.#showUndo);
    // An element that is only being moved is back by then, and keeps its recognizer.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#connection = undefined;
      this.#state.close();
      this.#useWriter();
    });
  }

  attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    if (old === value) return;
    if (name === "lexicon") this.#lexicon = undefined;
    if (name === "pack") this.#pack = undefined;
    if (name === "writer") {
      this.#writer = undefined;
      this.#changeWriter();
    }
    if (name === "compact" && this.#connection && this.isConnected) this.#takeForm();
    if (["lexicon", "pack", "mode", "ink-only", "compact"].includes(name)) this.#load();
    else if ([...CONTEXT_ATTRIBUTES, ...LIMIT_ATTRIBUTES].includes(name)) this.#state.retry();
    else if (["value", "entry"].includes(name)) this.#assignments.defaultChanged();
    this.#render();
  }

  formResetCallback(): void {
    this.#assignments.resetToDefault();
  }

  formDisabledCallback(disabled: boolean): void {
    this.#disabled = disabled;
    this.#render();
  }

  /** Builds the pad or the line that the attributes ask for, and connects it. */
  #takeForm(): void {
    this.#formConnection?.abort();
    const compact = this.hasAttribute("compact");
    if (!this.#form || compact !== this.#form instanceof Compact) {
      this.#form = this.#makeForm(compact);
      const shown = this.#form instanceof Compact ? this.#form.line : this.#form.view;
      this.#root.replaceChildren(shown.element, make("slot"));
    }
    adoptStyles(this.#root);
    this.#form.connect((this.#formConnection = new AbortController()).signal);
  }

  #makeForm(compact: boolean): Pad | Compact {
    const owner: PadOwner = {
      state: this.#state,
      redraw: () => this.#render(),
      press: (key) => void this.#filling.press(key),
      diverts: (trace) => this.#onward.returns(trace),
    };
    if (!compact) return new Pad(owner);
    return new Compact({
      ...owner,
      host: this,
      root: this.#root,
      target: this.#target,
      writable: () => this.#writable,
      inserts: () => this.#filling.inserts,
      toggled: (open) => {
        this.#render();
        if (open) this.#rehearse();
        else this.#onward.stay();
        this.#emit("karute-pad", { open });
      },
    });
  }

  #load(): void {
    if (!this.#connection) return;
    const { mode, lexicon, pack } = this;
    this.#useWriter();
    const waits = mode === "text" && !this.#used;
    if (waits || this.hasAttribute("ink-only")) this.#state.close();
    else this.#state.open({ mode, lexicon, pack: mode === "text" && pack });
    this.#render();
    this.#rehearse();
  }

  /** A profile outlives the fields that watch it, and a bare pad loads none. */
  #useWriter(): void {
    this.#state.tutor.use(this.#connection && !this.hasAttribute("ink-only") ? this.writer : undefined);
  }

  #changeWriter(): void {
    this.#useWriter();
    this.#state.retry();
  }

  #rehearse(): void {
    if (this.#pad) void rehearse(this.#pad.view.element, stringsFor(this, this.mode));
  }

  #emit(type: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  readonly #showUndo = (): void => {
    if (this.#pad) this.#render();
  };

  #render(): void {
    const [state, form] = [this.#state, this.#form];
    if (!this.#used && (this.#pad || state.sheet.traces.length > 0)) {
      this.#used = true;
      if (this.mode === "text") return this.#load();
    }
    if (!this.#writable) this.hidePad();
    const strings = stringsFor(this, this.mode);
    const inkOnly = this.hasAttribute("ink-only");
    const demands = { required: this.required, picks: !inkOnly, customError: this.#customError, limits: this.#limits };
    const { flags, message, fault } = validityOf(state, demands, strings);
    form?.render({
      strings,
      mode: this.mode,
      keys: this.#filling.keys,
      inkOnly,
      fault,
      invalid: message !== "",
      disabled: this.#disabled,
      readOnly: this.#readOnly,
      label: form instanceof Compact ? this.#label : "",
      placeholder: this.getAttribute("placeholder") ?? "",
    });
    this.#target.guard(this.isConnected && (state.canClear || state.history.holds(state)));
    // A null state keeps the diagnosis out of the session history that browsers write to disk.
    this.internals.setFormValue(submissionOf(this, state.value.text, state.value.entry), null);
    this.internals.setValidity(flags, message, form instanceof Compact ? form.line.element : form?.view.anchor);
  }
}

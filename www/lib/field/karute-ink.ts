import type { Candidate, Ink, LexiconInput, PackInput, Recognition } from "../types.js";
import { CONTEXT_ATTRIBUTES, contextOf } from "./context.js";
import { FormControl } from "./control.js";
import { fitted, liesWithin, type PadInk, toInk, toTraces } from "./convert.js";
import { boundsOf, grow, isNear, type Line, overlaps, resample, type Trace } from "./geometry.js";
import { hands, ignorePalmClicks } from "./hands.js";
import { Pen } from "./pen.js";
import { replay } from "./replay.js";
import { scratchedOut } from "./scratch.js";
import { BLANK, tracesOf, without, withTrace } from "./sheet.js";
import { EMPTY, FieldState } from "./state.js";
import { statusOf } from "./status.js";
import { stringsFor } from "./strings.js";
import { Surface } from "./surface.js";
import { Target } from "./target.js";
import { View } from "./view.js";

const ERASER_RADIUS = 8;
const FRAME_PADDING = 6;
const SETTABLE = ["name", "required", "disabled", "lexicon", "pack", "mode", "value", "strokes", "fingerWriting"];

/** `<karute-ink>`: a form field that is written with a pen and holds a coded entry. */
export class KaruteInkElement extends FormControl {
  static readonly observedAttributes = [
    "lexicon",
    "pack",
    "mode",
    "ink-only",
    "value",
    "required",
    "lang",
    "name",
    "entry-name",
    ...CONTEXT_ATTRIBUTES,
  ];

  readonly #root = this.attachShadow({ mode: "open", delegatesFocus: true });
  readonly #target = new Target(this);
  readonly #state: FieldState = new FieldState({
    acceptsSure: () => this.hasAttribute("auto-accept"),
    context: () => contextOf(this),
    render: () => this.#render(),
    inkChanged: () => this.#emit("karute-strokes", null),
    valueChanged: () => this.#announceValue(),
    recognized: (recognition) => this.#emit("karute-recognition", structuredClone(recognition)),
    failed: (error) => this.#emit("karute-error", error),
  });
  readonly #view = new View(this.#root, {
    pick: (candidate) => {
      this.#replaying?.abort();
      const before = this.value;
      this.#state.pick(candidate);
      // The host may have emptied its input since the same candidate was last picked.
      if (before && before === this.value) this.#target.fill(before);
    },
    search: (query) => this.#state.search(query),
    inspect: (character) => this.#state.inspect(character),
    choose: (text) => this.#state.choose(text),
    rewrite: () => this.#state.rewrite(),
    undo: () => this.undo(),
    clear: () => this.clear(),
    retry: () => void this.retry(),
  });
  readonly #surface = new Surface(this.#view.canvas);
  readonly #pen = new Pen(this.#surface, {
    begin: () => {
      this.#replaying?.abort();
      this.#view.hideHint();
    },
    write: (trace) => this.#write(trace),
    erase: (path, again) => this.#erase(path, again),
    retract: (trace) => this.#state.retract(trace),
  });
  #connection: AbortController | undefined;
  #replaying: AbortController | undefined;
  #lexicon: LexiconInput | undefined;
  #pack: PackInput | undefined;
  #customError = "";
  /** As with an input, the `value` attribute is only the default once the value has been changed. */
  #dirty = false;
  #editedByHand = false;

  constructor() {
    super();
    this.internals.role = "group";
    this.#surface.onZoom = () => {
      // The rest of a stroke would land somewhere else in the ink than its beginning.
      this.#pen.finish();
      this.#render();
    };
  }

  /** The entered text. Setting another starts the field afresh, without ink or `entry`. */
  get value(): string {
    return this.#state.value.text;
  }

  set value(value: string) {
    const text = String(value ?? "");
    if (text === this.value) return;
    this.#restart(text);
    this.#dirty = true;
  }

  /** The picked candidate, with its codes. */
  get entry(): Candidate | null {
    return structuredClone(this.#state.value.entry);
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

  /** Whether the ink is one entry of the lexicon, or free text. */
  get mode(): "lexicon" | "text" {
    return this.getAttribute("mode")?.toLowerCase() === "text" ? "text" : "lexicon";
  }

  set mode(mode: "lexicon" | "text") {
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

  /** A copy of the ink, in the pad's CSS pixels. Ink that is set is fitted if it lies outside. */
  get strokes(): PadInk {
    return toInk(this.#state.sheet.traces);
  }

  set strokes(ink: Ink) {
    const traces = toTraces(ink);
    this.#interrupt();
    this.#surface.show([]);
    const size = this.#surface.measure();
    const sheet = { ...BLANK, traces: liesWithin(traces, size) ? traces : fitted(traces, size) };
    this.#state.reset(sheet, EMPTY, true);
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

  /** Takes back the last stroke, erasure, choice of character or clearing. */
  undo(): void {
    this.#interrupt();
    this.#state.undo();
  }

  /** Empties the pad and the value. `undo` brings both back. */
  clear(): void {
    this.#interrupt();
    this.#state.clear();
  }

  /** Loads and recognizes again. Resolves when that has ended; a failure is a `karute-error`. */
  retry(): Promise<void> {
    this.#state.retry();
    return this.#state.settled();
  }

  /** Clears the pad and writes this ink on it. Resolves when it is read, or is interrupted. */
  async replay(ink: Ink): Promise<void> {
    const traces = toTraces(ink);
    this.#interrupt();
    const { signal } = (this.#replaying = new AbortController());
    this.#state.edit(BLANK);
    const write = (trace: Trace): void => {
      this.#state.edit(withTrace(this.#state.sheet, trace), true);
    };
    await replay(fitted(traces, this.#surface.measure()), this.#surface, write, signal);
    await this.#state.settled();
  }

  setCustomValidity(message: string): void {
    this.#customError = message;
    this.#render();
  }

  connectedCallback(): void {
    // A property set before the element was defined hides the accessor.
    for (const name of SETTABLE.filter((name) => Object.hasOwn(this, name))) {
      const value: unknown = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    const moved = this.#connection !== undefined;
    this.#connection?.abort();
    const { signal } = (this.#connection = new AbortController());
    this.#surface.connect();
    this.#pen.connect(signal);
    ignorePalmClicks(this.#root, signal);
    hands.addEventListener("change", () => this.#render(), { signal });
    this.#target.watch(
      () => this.#yieldToTyping(),
      () => this.formResetCallback(),
      signal,
    );
    const languages = new MutationObserver(() => this.#render());
    languages.observe(this.ownerDocument, { subtree: true, attributeFilter: ["lang"] });
    signal.addEventListener("abort", () => languages.disconnect());
    if (moved) this.#render();
    else this.#load();
  }

  disconnectedCallback(): void {
    this.#replaying?.abort();
    this.#connection?.abort();
    this.#surface.disconnect();
    // An element that is only being moved is back by then, and keeps its recognizer.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#connection = undefined;
      this.#state.close();
    });
  }

  attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    if (old === value) return;
    if (name === "lexicon") this.#lexicon = undefined;
    if (name === "pack") this.#pack = undefined;
    if (["lexicon", "pack", "mode", "ink-only"].includes(name)) this.#load();
    else if (CONTEXT_ATTRIBUTES.includes(name)) this.#state.retry();
    else if (name === "value" && !this.#dirty) this.#restart(value ?? "");
    else this.#render();
  }

  formResetCallback(): void {
    this.#restart(this.getAttribute("value") ?? "");
    this.#dirty = false;
  }

  formDisabledCallback(disabled: boolean): void {
    this.#pen.finish();
    this.#pen.disabled = disabled;
    this.#render();
  }

  #load(): void {
    if (!this.#connection) return;
    const { mode, lexicon, pack } = this;
    if (this.hasAttribute("ink-only")) this.#state.close();
    else this.#state.open({ mode, lexicon, pack: mode === "text" && pack });
    this.#render();
    this.#view.rehearse(stringsFor(this, mode));
  }

  #interrupt(): void {
    this.#replaying?.abort();
    this.#pen.discard();
  }

  #restart(text: string): void {
    this.#interrupt();
    this.#state.reset(BLANK, { text, entry: null }, false);
  }

  #write(trace: Trace): void {
    const { sheet } = this.#state;
    const scratched = scratchedOut(trace, sheet.traces);
    if (scratched.length > 0) this.#surface.abandon(trace);
    this.#state.edit(scratched.length > 0 ? without(sheet, scratched) : withTrace(sheet, trace));
  }

  #erase(path: Line, again: boolean): boolean {
    const { sheet } = this.#state;
    const radius = ERASER_RADIUS / this.#surface.zoom;
    const points = [...resample(path, radius / 2), ...path.slice(-1)];
    const swept = grow(boundsOf([path]), radius);
    const touched = sheet.traces.filter(
      (trace) =>
        overlaps(swept, boundsOf([trace])) && points.some((point) => isNear(point, trace, radius)),
    );
    if (touched.length > 0) this.#state.edit(without(sheet, touched), again);
    return touched.length > 0;
  }

  /** Once the filled input is edited, the picked entry and its codes no longer describe it. */
  #yieldToTyping(): void {
    if (this.value === "") return;
    this.#editedByHand = true;
    this.clear();
  }

  #announceValue(): void {
    const fills = !this.#editedByHand;
    this.#editedByHand = false;
    this.#dirty = true;
    if (fills) this.#target.fill(this.value);
    for (const type of ["input", "change"])
      this.#emit(type, { value: this.value, entry: this.entry });
  }

  #emit(type: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  #render(): void {
    const state = this.#state;
    const { sheet, inspection, value } = state;
    const strings = stringsFor(this, this.mode);
    this.#surface.show(sheet.traces);
    const framed = inspection ? boundsOf(tracesOf(sheet, inspection.character)) : sheet.gap?.box;
    this.#view.render({
      strings,
      disabled: this.#pen.disabled,
      inkOnly: this.hasAttribute("ink-only"),
      blank: sheet.traces.length === 0 && !sheet.gap,
      writing: sheet.traces.length > 0 && (!value.text || !!value.automatic),
      canUndo: state.canUndo,
      canClear: state.canClear,
      status: statusOf(state, strings),
      error: state.error,
      query: state.query,
      candidates: state.candidates,
      picked: value.entry,
      sure: !state.found && state.recognition?.verdict === "sure",
      characters: state.characters,
      inspection,
      frame: framed && grow(this.#surface.project(framed), FRAME_PADDING),
    });
    // A null state keeps the diagnosis out of the session history that browsers write to disk.
    this.internals.setFormValue(this.#submission(), null);
    const flags = { valueMissing: this.required && !value.text, customError: !!this.#customError };
    this.internals.setValidity(flags, this.#customError || strings.required, this.#view.anchor);
  }

  #submission(): string | FormData {
    const { text, entry } = this.#state.value;
    const entryName = this.getAttribute("entry-name");
    if (!entryName) return text;
    const data = new FormData();
    if (this.name) data.append(this.name, text);
    data.append(entryName, entry ? JSON.stringify({ ...entry, characters: undefined, words: undefined }) : "");
    return data;
  }
}

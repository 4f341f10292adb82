// The elements of a pad. The view shows a state and reports what was pressed; it decides nothing.

import type { KaruteInkError } from "../error.js";
import type { Candidate, Verdict } from "../types.js";
import { CandidateList } from "./candidates.js";
import { type CharacterActions, CharacterStrip, type Inspection } from "./characters.js";
import { button, focusedIn, isComposing, make, onEscape, setAttribute, setHidden, setText } from "./dom.js";
import type { Box } from "./geometry.js";
import { factsOf } from "./option.js";
import type { Mode } from "./reader.js";
import { SearchBox } from "./search-box.js";
import type { Strings } from "./strings.js";
import { type Key, type ToolActions, Toolbar, type ToolState } from "./toolbar.js";
import type { Piece } from "./words.js";

/** A note of more words than this needs the room that its candidates would take. */
const LONG_NOTE = 16;

export interface Actions extends CharacterActions, ToolActions {
  pick(candidate: Candidate, byHand: boolean): void;
  openSearch(onReading: boolean): void;
  /** Searches for typed text; undefined closes the search. */
  search(query: string | undefined): void;
  retry(): void;
}

export interface Status {
  tone: Verdict | "entered" | "error" | "neutral";
  text: string;
}

/** What a field's attributes and validity add to its state. */
export interface Look {
  strings: Strings;
  mode: Mode;
  keys: readonly Key[];
  label: string;
  placeholder: string;
  disabled: boolean;
  readOnly: boolean;
  inkOnly: boolean;
  invalid: boolean;
  /** What is wrong with the entered value; empty if nothing is. */
  fault: string;
}

export interface ViewState extends Look, ToolState {
  blank: boolean;
  /** The pad has come here by itself. */
  arrived: boolean;
  /** The entered text. */
  text: string;
  status: Status;
  error: KaruteInkError | undefined;
  candidates: readonly Candidate[];
  picked: Candidate | null;
  sure: boolean;
  characters: readonly Piece[];
  inspection: Inspection | undefined;
  /** The character being inspected or rewritten, in the pad's CSS pixels. */
  frame: Box | undefined;
}

export class View {
  /** A fieldset, so that one attribute disables every control. */
  readonly element: HTMLFieldSetElement;
  readonly canvas = make("canvas", { part: "canvas", role: "img" });
  readonly #hint = make("span", { part: "hint", "aria-hidden": "true" });
  readonly #text = make("span", { part: "value", lang: "ja" });
  readonly #facts = make("span", { class: "facts" });
  /** Stands where the ink would, for a value that has none. */
  readonly #filled = make("div", { part: "filled" }, this.#text, this.#facts);
  readonly #awaiting = make("span", { part: "awaiting", "aria-hidden": "true" });
  readonly #frame = make("div", { part: "frame" });
  readonly #status = make("span", { part: "status", role: "status" });
  readonly #errorText = make("span", { role: "alert" });
  readonly #search = new SearchBox((query) => this.#actions.search(query));
  readonly #tools: Toolbar;
  readonly #retry: HTMLButtonElement;
  readonly #error: HTMLElement;
  readonly #results: HTMLElement;
  readonly #actions: Actions;
  readonly #list: CandidateList;
  readonly #strip: CharacterStrip;
  #laidOut: readonly Candidate[] = [];
  #keepsCaret = false;

  constructor(actions: Actions) {
    this.#actions = actions;
    this.#tools = new Toolbar(actions, () => (this.#search.open ? actions.search(undefined) : this.startTyping(true)));
    this.#retry = button("retry", () => actions.retry());
    this.#list = new CandidateList((candidate, byHand) => actions.pick(candidate, byHand));
    this.#strip = new CharacterStrip(actions);
    this.#error = make("div", { part: "error" }, this.#errorText, this.#retry);
    this.#results = make(
      "div",
      { part: "results" },
      this.#error,
      this.#search.element,
      this.#awaiting,
      this.#list.element,
      this.#strip.element,
    );
    const pad = make("div", { part: "pad" }, this.#hint, this.#filled, this.canvas, this.#frame);
    const toolbar = make("div", { part: "toolbar" }, this.#status, this.#tools.element);
    const body = make("div", { class: "body" }, pad, toolbar, this.#results);
    this.element = make("fieldset", { part: "field", role: "none" }, body);
    this.#listenToKeys(actions);
    // The focus stays in the filled control, or its caret could not be seen.
    this.element.addEventListener("mousedown", (event) => {
      if (this.#keepsCaret && event.target !== this.#search.element) event.preventDefault();
    });
  }

  /** Where the focus goes for a label or a validation message. */
  get anchor(): HTMLElement {
    return this.#tools.anchor;
  }

  connect(signal: AbortSignal): void {
    const close = (): boolean => {
      if (this.#search.open && focusedIn(this.element)) this.#actions.search(undefined);
      else if (this.#strip.inspecting && focusedIn(this.element)) this.#actions.inspect(undefined);
      else return false;
      return true;
    };
    onEscape(this.element, close, signal);
  }

  /** Moves the focus to the first candidate, or else to the tools. */
  focus(): void {
    if (!this.#list.focusFirst()) this.anchor.focus({ preventScroll: true });
  }

  /** Opens the search, empty or on the text that was read. */
  startTyping(onReading: boolean): void {
    this.#actions.openSearch(onReading);
    this.#search.element.focus({ preventScroll: true });
  }

  /** Takes the hint or the value off the paper, until the next render. */
  clearPaper(): void {
    this.#hint.hidden = this.#filled.hidden = true;
  }

  render(state: ViewState): void {
    const { strings, query, status, error, readOnly } = state;
    const hadFocus = focusedIn(this.element);
    this.element.disabled = state.disabled;
    this.element.classList.toggle("readonly", readOnly);
    this.element.classList.toggle("large", !!state.large);
    const words = state.mode === "text" ? state.characters : [];
    this.#results.classList.toggle("note", words.length > 0);
    this.#results.classList.toggle("long", words.length > LONG_NOTE || words.some(({ before }) => before?.includes("\n")));
    this.#results.classList.toggle("inspecting", !!state.inspection);
    this.#keepsCaret = state.keys.length > 0;
    this.#results.inert = state.disabled;
    setHidden(this.#results, state.inkOnly || readOnly);
    setHidden(this.#tools.element, readOnly);
    setAttribute(this.canvas, "aria-label", strings.pad);
    this.#renderPaper(state);
    this.#placeFrame(state.frame);
    setText(this.#status, status.text);
    setAttribute(this.#status, "data-tone", status.tone);
    this.#tools.render(state);
    setHidden(this.#error, !error);
    setText(this.#errorText, error ? strings.cause(error) : "");
    setText(this.#retry, strings.retry);
    this.#search.render(query, strings.search, state.mode);
    setText(this.#awaiting, strings.awaiting);
    setHidden(this.#awaiting, !state.blank || state.text !== "" || query !== undefined || !!error);
    this.#list.render(state.candidates, state.picked, state.sure, strings, state.mode === "text");
    this.#strip.render(state.characters, state.inspection, strings);
    if (!state.blank && state.candidates.length > 0) this.#layOutEarly(state.candidates);
    const focus = focusedIn(this.element);
    if (hadFocus && (!focus || focus.closest("[hidden]")))
      this.anchor.focus({ preventScroll: true });
  }

  /**
   * Shaping the text of new candidates is the main thread's largest piece of work. Left to the next
   * frame, it would make one long task with the next stroke and the painting. A task of its own is no
   * help, as the browser runs a frame with input ahead of it.
   */
  #layOutEarly(candidates: readonly Candidate[]): void {
    if (candidates === this.#laidOut) return;
    this.#laidOut = candidates;
    this.#results.getBoundingClientRect();
  }

  #renderPaper({ blank, text, picked, strings, placeholder, inkOnly, readOnly, arrived, label }: ViewState): void {
    setAttribute(this.#hint, "data-label", arrived ? label : "");
    setText(this.#hint, readOnly ? strings.empty : placeholder || strings.hint);
    setHidden(this.#hint, !blank || text !== "" || inkOnly);
    setHidden(this.#filled, !blank || text === "");
    setText(this.#text, blank ? text : "");
    // Otherwise the picked candidate below shows them.
    const facts = blank && readOnly && picked ? factsOf(picked, strings) : [];
    if (facts.length > 0 || this.#facts.firstChild) this.#facts.replaceChildren(...facts);
  }

  #placeFrame(box: Box | undefined): void {
    setHidden(this.#frame, !box);
    if (!box) return;
    const { style } = this.#frame;
    style.left = `${box.left}px`;
    style.top = `${box.top}px`;
    style.width = `${box.right - box.left}px`;
    style.height = `${box.bottom - box.top}px`;
  }

  #listenToKeys(actions: Actions): void {
    this.element.addEventListener("keydown", (event) => {
      if (isComposing(event)) {
        // The Escape that ends a composition is not the host's either.
        if (event.key === "Escape") event.stopPropagation();
        return;
      }
      const typing = event.target === this.#search.element;
      // In a text of several lines, these keys are the text's.
      const leaves = this.#search.element.localName === "input" && (event.key === "ArrowDown" || event.key === "Enter");
      if (typing && leaves) this.#list.focusFirst();
      else if (!typing && event.key === "z" && (event.ctrlKey || event.metaKey)) actions.undo();
      else return;
      event.preventDefault();
    });
  }
}

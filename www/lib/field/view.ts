// The field's shadow tree. It shows a state and reports what was pressed; it decides nothing.

import type { KaruteInkError } from "../error.js";
import type { Candidate, Character, Verdict } from "../types.js";
import { CandidateList } from "./candidates.js";
import { type CharacterActions, CharacterStrip, type Inspection } from "./characters.js";
import { button, focusedIn, icon, make, setText } from "./dom.js";
import type { Box } from "./geometry.js";
import { hands } from "./hands.js";
import { rehearse } from "./rehearsal.js";
import type { Strings } from "./strings.js";
import { styleSheet } from "./styles.js";

const ICONS = {
  finger:
    "M9 13V5a1.5 1.5 0 0 1 3 0v6l5 1a2 2 0 0 1 1.6 2.3L17.5 20H10l-4.5-5.2a1.4 1.4 0 0 1 2-1.9L9 14.3",
  keyboard: "M3 6h18v12H3zM7 10h.01M10.3 10h.01M13.7 10h.01M17 10h.01M8 14.5h8",
  undo: "M8 5 4 9l4 4M4 9h10.5a5 5 0 0 1 0 10H10",
  clear: "M5 7h14M10 4h4M7 7l.8 13h8.4L17 7M10.5 11v5M13.5 11v5",
};

type Tool = keyof typeof ICONS;

export interface Actions extends CharacterActions {
  pick(candidate: Candidate): void;
  /** Searches for typed text; undefined closes the search. */
  search(query: string | undefined): void;
  undo(): void;
  clear(): void;
  retry(): void;
}

export interface Status {
  tone: Verdict | "entered" | "error" | "neutral";
  text: string;
}

export interface ViewState {
  strings: Strings;
  disabled: boolean;
  inkOnly: boolean;
  blank: boolean;
  /** There is ink, and the writer has yet to pick. */
  writing: boolean;
  canUndo: boolean;
  canClear: boolean;
  status: Status;
  error: KaruteInkError | undefined;
  query: string | undefined;
  candidates: readonly Candidate[];
  picked: Candidate | null;
  sure: boolean;
  characters: readonly Character[];
  inspection: Inspection | undefined;
  /** The character being inspected or rewritten, in the pad's CSS pixels. */
  frame: Box | undefined;
}

export class View {
  readonly canvas = make("canvas", { part: "canvas", role: "img" });
  readonly #hint = make("span", { part: "hint", "aria-hidden": "true" });
  readonly #frame = make("div", { part: "frame" });
  readonly #status = make("span", { part: "status", role: "status" });
  readonly #errorText = make("span", { role: "alert", lang: "en" });
  // No history, spelling service or correction may see what is typed.
  readonly #search = make("input", {
    part: "search",
    type: "search",
    autocomplete: "off",
    autocorrect: "off",
    autocapitalize: "off",
    spellcheck: "false",
    maxlength: "200",
  });
  readonly #tools: Record<Tool, HTMLButtonElement>;
  readonly #retry: HTMLButtonElement;
  readonly #error: HTMLElement;
  readonly #results: HTMLElement;
  readonly #field: HTMLFieldSetElement;
  readonly #list: CandidateList;
  readonly #strip: CharacterStrip;
  #holdsHeight = false;

  constructor(root: ShadowRoot, actions: Actions) {
    const tool = (name: Tool, onClick: () => void): HTMLButtonElement =>
      button(`tool ${name}`, onClick, icon(ICONS[name]), make("span"));
    this.#tools = {
      finger: tool("finger", () => (hands.fingerWrites = !hands.fingerWrites)),
      keyboard: tool("keyboard", () => {
        actions.search(this.#search.hidden ? "" : undefined);
        this.#search.focus();
      }),
      undo: tool("undo", () => actions.undo()),
      clear: tool("clear", () => actions.clear()),
    };
    this.#retry = button("retry", () => actions.retry());
    this.#list = new CandidateList((candidate) => actions.pick(candidate));
    this.#strip = new CharacterStrip(actions);
    this.#error = make("div", { part: "error" }, this.#errorText, this.#retry);
    this.#results = make(
      "div",
      { part: "results" },
      this.#search,
      this.#list.element,
      this.#strip.element,
    );
    const tools = make("div", { class: "tools" }, ...Object.values(this.#tools));
    // A fieldset, so that one attribute disables every control.
    this.#field = make(
      "fieldset",
      { part: "field", role: "none" },
      make("div", { part: "pad" }, this.#hint, this.canvas, this.#frame),
      make("div", { part: "toolbar" }, this.#status, tools),
      this.#error,
      this.#results,
    );
    this.#listenToKeys(actions);
    root.adoptedStyleSheets = [styleSheet()];
    root.append(this.#field);
  }

  /** Where the focus goes for a label or a validation message. */
  get anchor(): HTMLElement {
    return this.#tools.keyboard.hidden ? this.#tools.undo : this.#tools.keyboard;
  }

  rehearse(strings: Strings): void {
    void rehearse(this.#field, strings);
  }

  /** Until the next render. */
  hideHint(): void {
    this.#hint.hidden = true;
  }

  render(state: ViewState): void {
    const { strings, query, status, error } = state;
    const hadFocus = focusedIn(this.#field);
    this.#holdHeight(state);
    this.#field.disabled = state.disabled;
    this.#results.inert = state.disabled;
    this.#results.hidden = state.inkOnly;
    this.canvas.setAttribute("aria-label", strings.pad);
    setText(this.#hint, strings.hint);
    this.#hint.hidden = !state.blank || state.inkOnly;
    this.#placeFrame(state.frame);
    setText(this.#status, status.text);
    this.#status.dataset.tone = status.tone;
    this.#renderTools(state);
    this.#error.hidden = !error;
    setText(this.#errorText, error?.message ?? "");
    setText(this.#retry, strings.retry);
    this.#search.hidden = query === undefined;
    if (query === undefined) this.#search.value = "";
    this.#search.placeholder = strings.search;
    this.#search.setAttribute("aria-label", strings.search);
    this.#list.render(state.candidates, state.picked, state.sure, strings);
    this.#strip.render(state.characters, state.inspection, strings);
    const focus = focusedIn(this.#field);
    if (hadFocus && (!focus || focus.closest("[hidden]")))
      this.anchor.focus({ preventScroll: true });
  }

  /** A field that shrank at the foot of a page would scroll the pad from under the pen. */
  #holdHeight({ writing, query, inspection }: ViewState): void {
    const { style } = this.#field;
    if (!writing) style.minHeight = "";
    else if (this.#holdsHeight) style.minHeight = `${this.#field.offsetHeight}px`;
    this.#holdsHeight = writing && query === undefined && !inspection;
  }

  #renderTools(state: ViewState): void {
    const { finger, keyboard, undo, clear } = this.#tools;
    for (const [name, tool] of Object.entries(this.#tools)) {
      if (tool.lastChild) setText(tool.lastChild, state.strings[name as Tool]);
    }
    finger.hidden = !hands.penSeen && hands.fingerWrites;
    finger.setAttribute("aria-pressed", String(hands.fingerWrites));
    keyboard.hidden = state.inkOnly;
    keyboard.setAttribute("aria-expanded", String(state.query !== undefined));
    // Not `disabled`, which would drop the focus of whoever has just pressed it.
    undo.setAttribute("aria-disabled", String(!state.canUndo));
    clear.setAttribute("aria-disabled", String(!state.canClear));
  }

  #placeFrame(box: Box | undefined): void {
    this.#frame.hidden = !box;
    if (!box) return;
    const { style } = this.#frame;
    style.left = `${box.left}px`;
    style.top = `${box.top}px`;
    style.width = `${box.right - box.left}px`;
    style.height = `${box.bottom - box.top}px`;
  }

  #listenToKeys(actions: Actions): void {
    this.#search.addEventListener("input", (event) => {
      // To the host, `input` means that the value changed.
      event.stopPropagation();
      actions.search(this.#search.value);
    });
    this.#field.addEventListener("keydown", (event) => {
      // These keys belong to the input method while it composes; Safari says so only by keyCode.
      if (event.isComposing || event.keyCode === 229) return;
      const typing = event.target === this.#search;
      if (typing && (event.key === "ArrowDown" || event.key === "Enter")) this.#list.focusFirst();
      else if (event.key === "Escape" && !this.#search.hidden) actions.search(undefined);
      else if (event.key === "Escape" && focusedIn(this.#strip.element)) actions.inspect(undefined);
      else if (!typing && event.key === "z" && (event.ctrlKey || event.metaKey)) actions.undo();
      else return;
      event.preventDefault();
    });
  }
}

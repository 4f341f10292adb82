// The buttons under the pad.

import { button, icon, make, setAttribute, setHidden, setText } from "./dom.js";
import { hands } from "./hands.js";
import type { Strings } from "./strings.js";

const KEYS = {
  space: "M4 11v5h16v-5",
  newline: "M19 6v8H5M9 10l-4 4 4 4",
  backspace: "M9 6h12v12H9l-6-6zM12 9.5l5 5m0-5-5 5",
};

const ICONS = {
  finger: "M9 13V5a1.5 1.5 0 0 1 3 0v6l5 1a2 2 0 0 1 1.6 2.3L17.5 20H10l-4.5-5.2a1.4 1.4 0 0 1 2-1.9L9 14.3",
  ...KEYS,
  enlarge: "M14 4h6v6M20 4l-6 6M10 20H4v-6M4 20l6-6",
  keyboard: "M3 6h18v12H3zM7 10h.01M10.3 10h.01M13.7 10h.01M17 10h.01M8 14.5h8",
  undo: "M8 5 4 9l4 4M4 9h10.5a5 5 0 0 1 0 10H10",
  clear: "M5 7h14M10 4h4M7 7l.8 13h8.4L17 7M10.5 11v5M13.5 11v5",
};

/** What edits the text of the filled control. */
export type Key = keyof typeof KEYS;
type Tool = keyof typeof ICONS;

export interface ToolActions {
  press(key: Key): void;
  /** Enlarges the pad, or gives it its size back. */
  enlarge(): void;
  undo(): void;
  clear(): void;
}

export interface ToolState {
  strings: Strings;
  keys: readonly Key[];
  inkOnly: boolean;
  /** Undefined for a pad that cannot be enlarged. */
  large: boolean | undefined;
  query: string | undefined;
  canUndo: boolean;
  canClear: boolean;
}

export class Toolbar {
  readonly element: HTMLElement;
  readonly #tools: Record<Tool, HTMLButtonElement>;

  constructor(actions: ToolActions, toggleKeyboard: () => void) {
    const tool = (name: Tool, onClick: () => void): HTMLButtonElement => button(`tool ${name}`, onClick, icon(ICONS[name]), make("span"));
    const key = (name: Key): HTMLButtonElement => tool(name, () => actions.press(name));
    this.#tools = {
      finger: tool("finger", () => (hands.fingerWrites = !hands.fingerWrites)),
      space: key("space"),
      newline: key("newline"),
      backspace: key("backspace"),
      enlarge: tool("enlarge", () => actions.enlarge()),
      keyboard: tool("keyboard", toggleKeyboard),
      undo: tool("undo", () => actions.undo()),
      clear: tool("clear", () => actions.clear()),
    };
    this.element = make("div", { class: "tools" }, ...Object.values(this.#tools));
  }

  /** Where the focus goes for a label or a validation message. */
  get anchor(): HTMLElement {
    return this.#tools.keyboard.hidden ? this.#tools.undo : this.#tools.keyboard;
  }

  render(state: ToolState): void {
    const { finger, enlarge, keyboard, undo, clear } = this.#tools;
    for (const [name, tool] of Object.entries(this.#tools)) {
      if (tool.lastChild) setText(tool.lastChild, state.strings[name as Tool]);
      if (name in KEYS) setHidden(tool, !state.keys.includes(name as Key));
    }
    this.element.classList.toggle("many", state.keys.length > 0 || state.large !== undefined);
    setHidden(finger, !hands.penSeen && hands.fingerWrites);
    setAttribute(finger, "aria-pressed", hands.fingerWrites);
    setHidden(enlarge, state.large === undefined);
    setAttribute(enlarge, "aria-pressed", !!state.large);
    setHidden(keyboard, state.inkOnly);
    setAttribute(keyboard, "aria-expanded", state.query !== undefined);
    // Not `disabled`, which would drop the focus of whoever has just pressed it.
    setAttribute(undo, "aria-disabled", !state.canUndo);
    setAttribute(clear, "aria-disabled", !state.canClear);
  }
}

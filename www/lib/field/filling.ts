// How a field and the control that it fills follow each other: a pick replaces the control's text,
// is added to its end, or goes in at its caret.

import type { Span } from "./edits.js";
import { toSubmitted } from "./entry.js";
import type { Reversal } from "./history.js";
import { BLANK, withoutLastCharacter } from "./sheet.js";
import { EMPTY, type FieldState, type Value } from "./state.js";
import { suitedTo, Target } from "./target.js";
import type { Key } from "./toolbar.js";

export interface FillingField {
  readonly host: HTMLElement;
  readonly state: FieldState;
  /** Whether its picks are plain text, with no code that a person must choose. */
  takesText(): boolean;
  /** Does what the Clear button does. */
  clear(): void;
  /** Wipes the field, and announces that. */
  wipe(): void;
  formReset(): void;
}

/** A control's text with its selection. */
interface Snapshot {
  readonly text: string;
  readonly selection: Span;
}

/** With its combining marks and variation selectors. */
const LAST_CHARACTER = /\P{M}?\p{M}*$/u;

const stay: Reversal = () => stay;

export class Filling {
  readonly target: Target;
  /** Whether the host has given the field a history, which then holds the host's own steps too. */
  sharesHistory = false;
  readonly #field: FillingField;
  /** The value is changing because the control did, which must not be filled in turn. */
  #yielding = false;

  constructor(field: FillingField) {
    this.#field = field;
    this.target = new Target(field.host, {
      typed: () => this.#yieldToTyping(),
      assigned: () => this.#yieldToScript(),
      reset: () => field.formReset(),
      submitting: (data) => this.#withdrawFrom(data),
    });
  }

  /** Whether a pick goes in at the caret. A number input has none. */
  get inserts(): boolean {
    return this.#field.host.hasAttribute("insert") && typeof this.target.control?.selectionStart === "number";
  }

  /** Whether a pick becomes a part of the control's text, and the pad is emptied. */
  get adds(): boolean {
    return this.inserts || (this.#field.host.hasAttribute("append") && !!this.target.control);
  }

  /** The keys that the pad offers. */
  get keys(): Key[] {
    if (!this.inserts) return [];
    return this.target.control?.localName === "textarea" ? ["space", "newline", "backspace"] : ["space", "backspace"];
  }

  /** False when the control is locked, or would cut this text short. */
  admits(text: string): boolean {
    const { control, locked, selection } = this.target;
    if (!control || !this.inserts) return true;
    const length = control.value.length - (selection[1] - selection[0]) + text.length;
    return !locked && (text === "" || control.maxLength < 0 || length <= control.maxLength);
  }

  /** Shows a restored value in the control. */
  restore({ text }: Value): void {
    this.target.forgetEdits();
    if (text && !this.adds) this.target.restore(text);
    else this.target.fill("");
  }

  /** The control can also change in ways that nothing tells of, so it is looked at before each use. */
  check(): void {
    const { entry } = this.#field.state.value;
    if (entry && !this.adds && this.target.contradicts(entry.text)) this.#yieldToScript();
  }

  /** Gives the control the field's new value, and has it announced unless the control refuses it. */
  deliver(announce: () => void): void {
    const { state } = this.#field;
    const { text, entry } = state.value;
    const { inserts, adds, target } = this;
    const fills = !this.#yielding;
    this.#yielding = false;
    const added = adds && text !== "" && (inserts ? this.#insert(text) : target.append(text));
    if (fills && !adds) {
      target.fill(text);
      // The ink stays, and so keeps the form from being submitted.
      if (entry && target.contradicts(text)) {
        this.#yielding = true;
        return state.setValue(EMPTY);
      }
    }
    announce();
    if (!added) return;
    // An appended line is the host's now, and only a history that it shares can take it back.
    if (!inserts && !this.sharesHistory) state.reset(BLANK, EMPTY, false);
    else if (state.canClear) state.empty(true);
  }

  /** A key acts where the writing ends: on what is still on the pad, or else at the caret. */
  press(key: Key): void {
    const { state } = this.#field;
    const apply = (): void => this.#apply(key);
    state.inTurn({ act: () => (state.unpicked ? void state.whenRead(apply) : apply()) });
  }

  /** Lets go of the control's texts that Undo could bring back. */
  forget(): void {
    this.#field.state.history.forget(this);
  }

  #apply(key: Key): void {
    const { state } = this.#field;
    if (key === "backspace") return this.#deleteBackwards();
    const [first] = state.candidates;
    if (state.unpicked && first && this.#field.takesText()) state.pick(first, false, true);
    const text = key === "space" ? " " : "\n";
    if (state.unpicked) state.refuse(state.refusal ?? "pickFirst");
    else if (this.admits(text)) this.#edit(this.target.selection, text);
    else state.refuse("noRoom");
  }

  #deleteBackwards(): void {
    const { state } = this.#field;
    if (state.typed) return state.search(state.query?.replace(LAST_CHARACTER, ""));
    if (state.unpicked) return state.edit(withoutLastCharacter(state.sheet, state.recognition?.candidates[0]?.characters ?? []));
    const { text, selection } = this.#snapshot();
    const [start, end] = selection;
    const from = start < end ? start : text.slice(0, start).replace(LAST_CHARACTER, "").length;
    if (from < end && this.admits("")) this.#edit([from, end], "");
  }

  #insert(text: string): boolean {
    const { control, selection } = this.target;
    if (!control || this.#field.state.history.reversing || !this.admits(text)) return false;
    this.#edit(selection, suitedTo(control, text));
    return true;
  }

  #snapshot(): Snapshot {
    return { text: this.target.control?.value ?? "", selection: this.target.selection };
  }

  #edit(span: Span, text: string): void {
    const { state } = this.#field;
    const before = this.#snapshot();
    state.history.record(state, stay, () => {
      this.target.replace(span, text);
      // After what the host has recorded, so that a host which restores the text itself does so first.
      // A host that has heard of the edit may also have gone on to another record.
      if (state.history.holds(state)) state.history.record(this, this.#reversal(this.#snapshot(), before), () => {});
    });
    state.refuse(undefined);
  }

  /** A text that has been typed in since is left alone. */
  #reversal(from: Snapshot, to: Snapshot): Reversal {
    return () => {
      const { control, locked } = this.target;
      if (control?.value === from.text && !locked) this.target.replace([0, from.text.length], to.text);
      if (control?.value === to.text) control.setSelectionRange(...to.selection);
      return this.#reversal(to, from);
    };
  }

  /** Once the control is edited, the picked entry and its codes no longer describe it. */
  #yieldToTyping(): void {
    if (this.#field.state.value.text === "") return;
    this.#yielding = true;
    this.#field.clear();
  }

  /** A script that writes the control has gone on to another record. */
  #yieldToScript(): void {
    this.#yielding = this.#field.state.value.text !== "";
    this.#field.wipe();
  }

  #withdrawFrom(data: FormData): void {
    const { host, state } = this.#field;
    const [name, gathered] = [host.getAttribute("entry-name"), toSubmitted(state.value.entry)];
    this.check();
    if (!name || state.value.entry) return;
    // Several fields may share the name.
    const values = data.getAll(name);
    const own = gathered ? values.indexOf(gathered) : -1;
    if (own < 0) return;
    data.delete(name);
    values.forEach((value, index) => data.append(name, index === own ? "" : value));
  }
}

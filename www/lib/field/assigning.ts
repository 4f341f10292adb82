// What a host assigns to a field: its value, its entry and its ink. Each begins another record.

import { asKaruteInkError, KaruteInkError } from "../error.js";
import { told } from "../message.js";
import type { Ink } from "../types.js";
import { fitted, liesWithin, toTraces } from "./convert.js";
import { Echo } from "./echo.js";
import { type StoredEntry, type StoredField, toEntry, toSubmitted } from "./entry.js";
import type { Filling } from "./filling.js";
import type { Trace } from "./geometry.js";
import type { Pad } from "./pad.js";
import { BLANK } from "./sheet.js";
import { EMPTY, type FieldState, type Value, valueOf } from "./state.js";
import { UNMEASURED } from "./surface.js";

export interface AssignedField {
  readonly host: HTMLElement;
  readonly state: FieldState;
  readonly filling: Filling;
  pad(): Pad | undefined;
  emit(type: string, detail: unknown): void;
}

interface Pair {
  traces?: Trace[];
  value?: Value;
}

export class Assignments {
  readonly #field: AssignedField;
  readonly #echo = new Echo();
  /** As with an input, the `value` attribute is only the default once the value has been changed. */
  #dirty = false;
  /** Ink and an entry that one script sets belong together, in either order. */
  #justSet: Pair | undefined;

  constructor(field: AssignedField) {
    this.#field = field;
  }

  setText(text: string): void {
    const { state, filling } = this.#field;
    const echoed = this.#echo.hears(text);
    if (text === state.value.text && (text !== "" || echoed)) return;
    this.#dirty = true;
    if (state.canClear) filling.target.forgetEdits();
    this.restart({ text, entry: null });
  }

  setEntry(stored: StoredEntry | string | null | undefined): void {
    const [entry, held] = [toEntry(stored), this.#field.state.value];
    const same = toSubmitted(entry) === toSubmitted(toEntry(held.entry));
    if (same && (held.text !== "" || this.#echo.hears(""))) return;
    const value = valueOf(entry);
    this.#reopen(value, this.#pairWith({ value }).traces);
  }

  setInk(ink: Ink): void {
    const traces = toTraces(ink);
    const { value } = this.#pairWith({ traces });
    this.restart(value ?? EMPTY, traces, true);
  }

  restore(stored: StoredField): void {
    if (typeof stored !== "object" || stored === null) {
      throw new KaruteInkError("invalid-options", told("web.restore"));
    }
    const [entry, traces] = [toEntry(stored.entry), toTraces(stored.strokes ?? [])];
    const text = String(stored.value ?? entry?.text ?? "");
    if (entry && entry.text !== text) throw new KaruteInkError("invalid-entry", told("web.entry-text"));
    this.#justSet = undefined;
    this.#reopen({ text, entry }, traces);
  }

  /** The `value` or the `entry` attribute has changed. */
  defaultChanged(): void {
    if (!this.#dirty) this.restart(this.#defaultValue());
  }

  resetToDefault(): void {
    this.#dirty = false;
    this.restart(this.#defaultValue());
  }

  /** Tells the host of a value that it did not assign, and expects its echo. */
  announce(): void {
    const field = this.#field;
    const { text, entry } = field.state.value;
    this.#dirty = true;
    field.filling.deliver(() =>
      this.#echo.announce(text, () => {
        for (const type of ["input", "change"]) field.emit(type, { value: text, entry: structuredClone(entry) });
      }),
    );
  }

  /** Puts these in place of all that the field holds, with nothing left to undo. */
  restart(value: Value, traces: Trace[] = [], announce = false): void {
    const { state, filling } = this.#field;
    const pad = this.#field.pad();
    pad?.interrupt();
    filling.forget();
    if (traces.length === 0) return state.reset(BLANK, value, announce);
    const size = pad?.measureBlank() ?? UNMEASURED;
    state.reset({ ...BLANK, traces: liesWithin(traces, size) ? traces : fitted(traces, size) }, value, announce);
  }

  /** The `entry` attribute counts only if the `value` attribute does not say something else. */
  #defaultValue(): Value {
    const { host } = this.#field;
    const text = host.getAttribute("value");
    try {
      const entry = toEntry(host.getAttribute("entry"));
      if (text === null || text === entry?.text) return valueOf(entry);
    } catch (error) {
      queueMicrotask(() => this.#field.emit("karute-error", asKaruteInkError(error)));
    }
    return { text: text ?? "", entry: null };
  }

  #pairWith(part: Pair): Pair {
    if (!this.#justSet) queueMicrotask(() => (this.#justSet = undefined));
    // Setting the same one twice begins another record.
    const again = Object.keys(part).some((name) => name in (this.#justSet ?? {}));
    return (this.#justSet = { ...(again ? {} : this.#justSet), ...part });
  }

  #reopen(value: Value, traces: Trace[] = []): void {
    this.#dirty = true;
    this.#field.filling.restore(value);
    this.restart(value, traces);
  }
}

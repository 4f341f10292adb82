// The existing input that a field fills, when it has a `for` attribute or was attached to one.

import { focusedIn } from "./dom.js";
import { Echo } from "./echo.js";
import { forgetEdits, type Span, type TextControl, typeInto } from "./edits.js";

export interface TargetListener {
  /** The person typed in the control. */
  typed(): void;
  /** A script gave the control another text, or emptied it. */
  assigned(): void;
  reset(): void;
  /** The form's data has been gathered, and is about to be used. */
  submitting(data: FormData): void;
}

/** Controls that were given as elements, as they may have no id. */
export const attachedControls = new WeakMap<HTMLElement, TextControl>();

/** Controls that have had the focus, and so have a caret that someone has seen. */
const visited = new WeakSet<EventTarget>();

/** By name, as `instanceof` fails in another frame. */
export function isTextControl(node: Element | null | undefined): node is TextControl {
  return node?.localName === "input" || node?.localName === "textarea";
}

/** A host may tidy the width and spacing of a text without changing what it says. */
function tidied(text: string): string {
  return text.normalize("NFKC").replace(/\s/g, "");
}

/** An input would drop a line break, and so join two numbers into one. */
export function suitedTo(control: TextControl, text: string): string {
  return control.localName === "input" ? text.replaceAll("\n", " ") : text;
}

/** React shadows `value` on the element, and ignores an event after a write that it saw. */
function writeUnseen(control: TextControl, text: string): boolean {
  return Reflect.set(Object.getPrototypeOf(control) as object, "value", text, control);
}

/** No event tells of `control.value = …`, so the setter is wrapped. Returns the way to unwrap it. */
function hearAssignments(control: TextControl, heard: (before: string) => void): () => void {
  const own = Object.getOwnPropertyDescriptor(control, "value");
  const inherited = Object.getPrototypeOf(control) as object;
  let listening = true;
  const get = (): string => (own?.get?.call(control) ?? Reflect.get(inherited, "value", control)) as string;
  const set = (text: string): void => {
    const before = get();
    if (own?.set) own.set.call(control, text);
    else writeUnseen(control, text);
    if (listening) heard(before);
  };
  Reflect.defineProperty(control, "value", { configurable: true, enumerable: own?.enumerable, get, set });
  return () => {
    listening = false;
    // Someone else has wrapped it since, and calls through this one.
    if (Object.getOwnPropertyDescriptor(control, "value")?.set !== set) return;
    if (own) Reflect.defineProperty(control, "value", own);
    else Reflect.deleteProperty(control, "value");
  };
}

export class Target {
  readonly #host: HTMLElement;
  readonly #listener: TargetListener;
  readonly #echo = new Echo();
  /** What the control held after it was last filled; a framework may have tidied the text. */
  #filled: string | undefined;
  #filling = false;
  /** Whether the browser holds edits of the control. Of the time before the field came, that is not known. */
  #edited: boolean | undefined;
  #guarded: { control: TextControl; release(): void } | undefined;
  #restoreKeyboard: (() => void) | undefined;

  constructor(host: HTMLElement, listener: TargetListener) {
    this.#host = host;
    this.#listener = listener;
  }

  /** Looked up each time, as a framework may replace it. */
  get control(): TextControl | undefined {
    const id = this.#host.getAttribute("for");
    const root = this.#host.getRootNode() as Partial<Document>;
    const found = id ? root.getElementById?.(id) : attachedControls.get(this.#host);
    return isTextControl(found) ? found : undefined;
  }

  /** Whether the control cannot be edited. */
  get locked(): boolean {
    const { control } = this;
    return !!control && (control.readOnly || control.matches(":disabled"));
  }

  /** What is selected in the control. In one that was never entered, the caret is at the end. */
  get selection(): Span {
    const { control } = this;
    if (!control) return [0, 0];
    const { selectionStart, selectionEnd, value } = control;
    const isPlaced = selectionEnd !== 0 || visited.has(control) || focusedIn(control);
    return isPlaced ? [selectionStart ?? 0, selectionEnd ?? 0] : [value.length, value.length];
  }

  watch(signal: AbortSignal): void {
    const root = this.#host.getRootNode();
    const edited = ({ target }: Event): void => {
      if (this.#filling || target !== this.control) return;
      this.#filled = undefined;
      this.#edited = true;
      this.guard(true);
      this.#listener.typed();
    };
    const reset = ({ target, defaultPrevented }: Event): void => {
      if (defaultPrevented || target !== this.control?.form) return;
      this.forgetEdits();
      this.#listener.reset();
    };
    const submitting = (event: Event): void => this.#listener.submitting((event as FormDataEvent).formData);
    // A compact field holds the keyboard back for as long as it has the pad.
    const freeKeyboard = ({ target }: Event): void => {
      if (target === this.control && !this.#host.hasAttribute("compact")) this.freeKeyboard();
    };
    for (const type of ["pointerdown", "focusout"]) root.addEventListener(type, freeKeyboard, { signal });
    root.addEventListener("focusout", ({ target }) => target && target === this.control && visited.add(target), { signal });
    root.addEventListener("input", edited, { signal });
    root.addEventListener("reset", reset, { signal });
    root.addEventListener("formdata", submitting, { signal, capture: true });
    signal.addEventListener("abort", () => {
      this.#edited &&= undefined;
      this.guard(false);
      this.freeKeyboard();
    });
  }

  /** Hears of a script's assignments, for as long as the field or the browser holds something that they outdate. */
  guard(needed: boolean): void {
    const control = needed || this.#edited ? this.control : undefined;
    if (control === this.#guarded?.control) return;
    this.#guarded?.release();
    this.#guarded = control && {
      control,
      release: hearAssignments(control, (before) => {
        const now = control.value;
        const kept = this.#echo.hears(now) || (now !== "" && tidied(now) === tidied(before));
        if (kept || this.#filling) return;
        // A host that only tidies what is being typed must not disturb the typing.
        if (before !== "" && (now === "" || !focusedIn(control))) this.forgetEdits();
        this.#listener.assigned();
      }),
    };
  }

  /** Keeps the browser's Undo from bringing back what was typed in the control. */
  forgetEdits(): void {
    const { control } = this;
    if (!control || this.#edited === false) return;
    this.#edited = false;
    forgetEdits(control);
  }

  /** Whether the control holds another text than this. */
  contradicts(text: string): boolean {
    const { control } = this;
    return !!control && !this.#filling && tidied(control.value) !== tidied(text);
  }

  /** An empty text takes back what was filled in, but never what someone else put there. */
  fill(text: string): void {
    const { control } = this;
    if (!control || this.locked) return;
    if (text !== "" || control.value === this.#filled) this.#enter(control, text);
  }

  /** Shows a restored entry's text, which even a locked control takes from a script. */
  restore(text: string): void {
    const { control } = this;
    if (control && this.contradicts(text)) this.#enter(control, text);
    this.#filled = control?.value;
  }

  /** Adds a line, or in an input a word, that is the host's from then on. False if it cannot. */
  append(text: string): boolean {
    const { control } = this;
    if (!control || this.locked) return false;
    const separator = control.localName === "textarea" ? "\n" : " ";
    this.#enter(control, [control.value.trimEnd(), text].filter(Boolean).join(separator));
    control.scrollTop = control.scrollHeight;
    this.#filled = undefined;
    return true;
  }

  /** Focuses the control for the pen: with its caret, and without the on-screen keyboard. */
  focus(options?: FocusOptions): void {
    const { control, selection } = this;
    if (!control || focusedIn(control)) return;
    this.holdKeyboardBack();
    control.focus(options);
    if (control.selectionStart !== null) control.setSelectionRange(...selection);
  }

  /** The on-screen keyboard would cover the pad. */
  holdKeyboardBack(): void {
    const { control } = this;
    if (!control || this.#restoreKeyboard) return;
    const mode = control.getAttribute("inputmode");
    control.setAttribute("inputmode", "none");
    this.#restoreKeyboard = () => {
      if (mode === null) control.removeAttribute("inputmode");
      else control.setAttribute("inputmode", mode);
    };
  }

  freeKeyboard(): void {
    this.#restoreKeyboard?.();
    this.#restoreKeyboard = undefined;
  }

  /** Replaces a span of the text, and leaves the caret after it. Whoever works the pad by its keys keeps the focus. */
  replace(span: Span, text: string): void {
    const { control } = this;
    if (!control) return;
    const inPad = this.#host.shadowRoot?.activeElement as HTMLElement | null | undefined;
    this.focus({ preventScroll: true });
    visited.add(control);
    this.#filling = this.#edited = true;
    this.#echo.announce(control.value.slice(0, span[0]) + text + control.value.slice(span[1]), () => {
      typeInto(control, span, text);
      control.dispatchEvent(new Event("change", { bubbles: true }));
    });
    this.#filling = false;
    this.#filled = undefined;
    this.guard(true);
    inPad?.focus({ preventScroll: true });
  }

  #enter(control: TextControl, text: string): void {
    // The browser would replay its edits on a text that they were not made in.
    if (this.#edited) this.forgetEdits();
    writeUnseen(control, suitedTo(control, text));
    this.#filling = true;
    this.#echo.announce(control.value, () => {
      const init = { bubbles: true, composed: true, inputType: "insertReplacementText" };
      control.dispatchEvent(new InputEvent("input", init));
      control.dispatchEvent(new Event("change", { bubbles: true }));
    });
    this.#filling = false;
    this.#filled = control.value;
  }
}

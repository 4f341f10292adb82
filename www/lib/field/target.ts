// The existing input that a field fills, when it has a `for` attribute.

type TextControl = HTMLInputElement | HTMLTextAreaElement;

export class Target {
  readonly #host: HTMLElement;
  /** What the control held after it was last filled; a framework may have tidied the text. */
  #filled: string | undefined;
  #filling = false;

  constructor(host: HTMLElement) {
    this.#host = host;
  }

  /** Looked up each time, as a framework may replace it. */
  get control(): TextControl | undefined {
    const id = this.#host.getAttribute("for");
    const root = this.#host.getRootNode() as Partial<Document>;
    const found = id ? root.getElementById?.(id) : undefined;
    const isText = found instanceof HTMLInputElement || found instanceof HTMLTextAreaElement;
    return isText ? found : undefined;
  }

  /** Reports the person's own typing in the control, and a reset of its form. */
  watch(onEdit: () => void, onReset: () => void, signal: AbortSignal): void {
    const root = this.#host.getRootNode();
    const edited = ({ target }: Event): void => {
      if (this.#filling || target !== this.control) return;
      this.#filled = undefined;
      onEdit();
    };
    const reset = ({ target, defaultPrevented }: Event): void => {
      if (!defaultPrevented && target === this.control?.form) onReset();
    };
    root.addEventListener("input", edited, { signal });
    root.addEventListener("reset", reset, { signal });
  }

  /** An empty value takes back what was filled in, but never what someone else put there. */
  fill(value: string): void {
    const { control } = this;
    if (!control || control.readOnly || control.matches(":disabled")) return;
    if (value === "" && control.value !== this.#filled) return;
    // React shadows `value` on the element, and ignores an event after a write that it saw.
    const { prototype } =
      control instanceof HTMLInputElement ? HTMLInputElement : HTMLTextAreaElement;
    Reflect.set(prototype, "value", value, control);
    this.#filling = true;
    control.dispatchEvent(
      new InputEvent("input", {
        bubbles: true,
        composed: true,
        inputType: "insertReplacementText",
      }),
    );
    control.dispatchEvent(new Event("change", { bubbles: true }));
    this.#filling = false;
    this.#filled = control.value;
  }
}

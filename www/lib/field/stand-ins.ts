// Where a custom element cannot take part in a form, as in Safari before 16.4, hidden inputs do
// so in its place.

import { make } from "./dom.js";

/** As much of `ElementInternals` as the field uses. */
export interface FormLink {
  readonly form: HTMLFormElement | null;
  readonly labels: NodeList;
  readonly validity: ValidityState;
  readonly validationMessage: string;
  readonly willValidate: boolean;
  checkValidity(): boolean;
  reportValidity(): boolean;
  setFormValue(value: string | FormData, state: null): void;
  setValidity(flags: ValidityStateFlags, message: string, anchor?: HTMLElement): void;
}

export interface FormCallbacks {
  formResetCallback(): void;
  formDisabledCallback(disabled: boolean): void;
}

const NO_FAULT = {
  badInput: false,
  customError: false,
  patternMismatch: false,
  rangeOverflow: false,
  rangeUnderflow: false,
  stepMismatch: false,
  tooLong: false,
  tooShort: false,
  typeMismatch: false,
  valueMissing: false,
};

export class StandIns implements FormLink {
  validity: ValidityState = { ...NO_FAULT, valid: true };
  readonly #host: HTMLElement & FormCallbacks;
  /** An input of type hidden is never validated, so this one is only out of sight. */
  readonly #judge = make("input", { tabindex: "-1", "aria-hidden": "true", autocomplete: "off", inputmode: "none" });
  #values: HTMLInputElement[] = [];
  #disabled = false;

  constructor(host: HTMLElement & FormCallbacks) {
    this.#host = host;
    this.#judge.style.cssText =
      "position: absolute; width: 1px; height: 1px; min-height: 0; margin: -1px 0 0; padding: 0; border: 0; opacity: 0; pointer-events: none";
    this.#judge.addEventListener("invalid", (event) => {
      if (!host.dispatchEvent(new Event("invalid", { cancelable: true }))) event.preventDefault();
    });
    // The browser focuses it to show its message. Whatever is typed there means nothing.
    this.#judge.addEventListener("beforeinput", (event) => event.preventDefault());
  }

  get form(): HTMLFormElement | null {
    return this.#judge.form;
  }

  get labels(): NodeList {
    const { id } = this.#host;
    const root = this.#host.getRootNode() as ParentNode;
    return root.querySelectorAll(id ? `label[for="${CSS.escape(id)}"]` : ":not(*)");
  }

  get validationMessage(): string {
    return this.#judge.validationMessage;
  }

  get willValidate(): boolean {
    return this.#judge.willValidate;
  }

  checkValidity(): boolean {
    return this.#judge.checkValidity();
  }

  reportValidity(): boolean {
    return this.#judge.reportValidity();
  }

  setFormValue(value: string | FormData): void {
    const name = this.#host.getAttribute("name");
    const pairs = typeof value === "string" ? (name ? [[name, value] as const] : []) : [...value];
    for (const spare of this.#values.splice(pairs.length)) spare.remove();
    this.#values = pairs.map(([name, value], index) =>
      Object.assign(this.#values[index] ?? make("input", { type: "hidden" }), { name, value }),
    );
    this.#mirrorHost();
  }

  setValidity(flags: ValidityStateFlags, message: string): void {
    const valid = !Object.values(flags).includes(true);
    this.validity = { ...NO_FAULT, ...flags, valid };
    this.#judge.setCustomValidity(valid ? "" : message);
  }

  /** Does for the host what a browser does for a form-associated element. */
  connect(signal: AbortSignal): void {
    const [host, root] = [this.#host, this.#host.getRootNode()];
    const reset = ({ target, defaultPrevented }: Event): void => {
      if (!defaultPrevented && target === this.form) host.formResetCallback();
    };
    const clicked = ({ target }: Event): void => {
      if ([...this.labels].some((label) => label.contains(target as Node))) host.focus();
    };
    root.addEventListener("reset", reset, { signal });
    root.addEventListener("click", clicked, { signal });
    const changes = new MutationObserver(() => this.#mirrorHost());
    changes.observe(root, { subtree: true, attributeFilter: ["disabled", "form"] });
    // A framework that renders the host's children would remove the inputs.
    changes.observe(host, { childList: true });
    signal.addEventListener("abort", () => changes.disconnect());
    this.#mirrorHost();
  }

  #mirrorHost(): void {
    const host = this.#host;
    // An element may not be given children while it is being created.
    if (!host.isConnected) return;
    const form = host.getAttribute("form");
    for (const input of [this.#judge, ...this.#values]) {
      if (input.parentNode !== host) host.append(input);
      input.toggleAttribute("disabled", host.hasAttribute("disabled"));
      if (form === null) input.removeAttribute("form");
      else if (input.getAttribute("form") !== form) input.setAttribute("form", form);
    }
    this.#judge.readOnly = host.hasAttribute("readonly");
    const disabled = this.#judge.matches(":disabled");
    if (disabled !== this.#disabled) host.formDisabledCallback((this.#disabled = disabled));
  }
}

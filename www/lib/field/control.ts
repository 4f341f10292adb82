import type { TypedElement } from "./events.js";
import { type FormLink, StandIns } from "./stand-ins.js";

// A server has no HTMLElement, and importing the element there must not throw.
const Base: new () => TypedElement = globalThis.HTMLElement ?? class {};

function internalsOf(element: HTMLElement): ElementInternals | undefined {
  const internals = (element as Partial<HTMLElement>).attachInternals?.();
  // Firefox had internals some releases before they could take part in a form.
  return internals && "setFormValue" in internals ? internals : undefined;
}

/** The attributes and validation members that every form control has. */
export abstract class FormControl extends Base {
  static readonly formAssociated = true;

  readonly #native = internalsOf(this);
  protected readonly internals: FormLink = this.#native ?? new StandIns(this);

  get form(): HTMLFormElement | null {
    return this.internals.form;
  }

  get labels(): NodeList {
    return this.internals.labels;
  }

  get validity(): ValidityState {
    return this.internals.validity;
  }

  get validationMessage(): string {
    return this.internals.validationMessage;
  }

  get willValidate(): boolean {
    return this.internals.willValidate;
  }

  get name(): string {
    return this.getAttribute("name") ?? "";
  }

  set name(name: string) {
    this.setAttribute("name", name);
  }

  get required(): boolean {
    return this.hasAttribute("required");
  }

  set required(on: boolean) {
    this.toggleAttribute("required", Boolean(on));
  }

  get disabled(): boolean {
    return this.hasAttribute("disabled");
  }

  set disabled(on: boolean) {
    this.toggleAttribute("disabled", Boolean(on));
  }

  /** The value is shown and submitted, but cannot be changed by hand. */
  get readOnly(): boolean {
    return this.hasAttribute("readonly");
  }

  set readOnly(on: boolean) {
    this.toggleAttribute("readonly", Boolean(on));
  }

  checkValidity(): boolean {
    return this.internals.checkValidity();
  }

  reportValidity(): boolean {
    return this.internals.reportValidity();
  }

  abstract formResetCallback(): void;

  abstract formDisabledCallback(disabled: boolean): void;

  protected connectControl(signal: AbortSignal): void {
    if (this.#native && "role" in this.#native) this.#native.role = "group";
    else if (!this.hasAttribute("role")) this.setAttribute("role", "group");
    if (this.internals instanceof StandIns) this.internals.connect(signal);
  }
}

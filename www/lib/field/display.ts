// What a field shows: a pad of its own, or the line that shares the page's pad. It also tells the form
// of the value and its validity, as those change together.

import { Compact } from "./compact/compact.js";
import { labelOf, make } from "./dom.js";
import { submissionOf } from "./entry.js";
import type { Filling } from "./filling.js";
import type { Trace } from "./geometry.js";
import { Pad, type PadOwner } from "./pad.js";
import { rehearse } from "./rehearsal.js";
import type { Settings } from "./settings.js";
import type { FormLink } from "./stand-ins.js";
import type { FieldState } from "./state.js";
import { stringsFor } from "./strings.js";
import { adoptStyles } from "./styles.js";
import { validityOf } from "./validity.js";

export interface DisplayedField {
  readonly host: HTMLElement & { labels: NodeList };
  readonly internals: FormLink;
  readonly state: FieldState;
  readonly settings: Settings;
  readonly filling: Filling;
  /** Offered each new stroke. True if it was given to another field. */
  diverts(trace: Trace): boolean;
  /** The shared pad has come, or has left. */
  toggled(open: boolean): void;
}

export class Display {
  form: Pad | Compact | undefined;
  customError = "";
  disabled = false;
  readonly #field: DisplayedField;
  readonly #root: ShadowRoot;
  #connection: AbortController | undefined;

  constructor(field: DisplayedField) {
    this.#field = field;
    this.#root = field.host.attachShadow({ mode: "open", delegatesFocus: true });
  }

  get compact(): Compact | undefined {
    return this.form instanceof Compact ? this.form : undefined;
  }

  get pad(): Pad | undefined {
    return this.form instanceof Compact ? this.form.pad : this.form;
  }

  get label(): string {
    return labelOf(this.#field.host) || labelOf(this.#field.filling.target.control);
  }

  get writable(): boolean {
    return !this.disabled && !this.#readOnly;
  }

  get #readOnly(): boolean {
    return this.#field.host.hasAttribute("readonly") || (!!this.compact && this.#field.filling.target.locked);
  }

  /** Builds the pad or the line that the attributes ask for, and connects it. */
  connect(): void {
    this.disconnect();
    const compact = this.#field.host.hasAttribute("compact");
    if (!this.form || compact !== !!this.compact) {
      this.form = this.#makeForm(compact);
      const shown = this.form instanceof Compact ? this.form.line : this.form.view;
      this.#root.replaceChildren(shown.element, make("slot"));
    }
    adoptStyles(this.#root);
    this.form.connect((this.#connection = new AbortController()).signal);
  }

  disconnect(): void {
    this.#connection?.abort();
  }

  /** Renders, and warms up the pad if there is one. */
  prepare(): void {
    const { host, settings } = this.#field;
    this.render();
    if (this.pad) void rehearse(this.pad.view.element, stringsFor(host, settings.mode));
  }

  render(): void {
    const { host, internals, state, settings, filling } = this.#field;
    const { form, customError, disabled } = this;
    // A load renders by itself.
    if ((this.pad || state.sheet.traces.length > 0) && settings.use()) return;
    if (!this.writable) this.compact?.close();
    const { mode, inkOnly, limits } = settings;
    const strings = stringsFor(host, mode);
    const demands = { required: host.hasAttribute("required"), picks: !inkOnly, customError, limits };
    const { flags, message, fault } = validityOf(state, demands, strings);
    form?.render({
      strings,
      mode,
      keys: filling.keys,
      inkOnly,
      fault,
      invalid: message !== "",
      disabled,
      readOnly: this.#readOnly,
      label: this.compact ? this.label : "",
      placeholder: host.getAttribute("placeholder") ?? "",
    });
    filling.target.guard(host.isConnected && (state.canClear || state.history.holds(state)));
    // A null state keeps the diagnosis out of the session history that browsers write to disk.
    internals.setFormValue(submissionOf(host, state.value.text, state.value.entry), null);
    internals.setValidity(flags, message, form instanceof Compact ? form.line.element : form?.view.anchor);
  }

  #makeForm(compact: boolean): Pad | Compact {
    const field = this.#field;
    const { host, state, filling } = field;
    const owner: PadOwner = {
      state,
      redraw: () => this.render(),
      press: (key) => filling.press(key),
      diverts: (trace) => field.diverts(trace),
    };
    if (!compact) return new Pad(owner);
    return new Compact({
      ...owner,
      host,
      root: this.#root,
      target: filling.target,
      writable: () => this.writable,
      inserts: () => filling.inserts,
      toggled: (open) => {
        if (open) this.prepare();
        else this.render();
        field.toggled(open);
      },
    });
  }
}

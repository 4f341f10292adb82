// Whose diagnoses these are and from when.

import { field, h } from "../ui/dom.js";
import { localDate } from "../ui/download.js";
import { say } from "../ui/language.js";

/** Makes a FHIR resource, once it is known whose it is and from when. */
export type Finding = (subject: object, date: string) => object;

export interface Consultation {
  subject: { identifier: { value: string } };
  recordedDate: string;
}

export class Visit {
  // Autocomplete would store the ID, and a spelling service would send it away.
  readonly #patientId = h("input", {
    type: "text",
    required: true,
    maxlength: "64",
    autocomplete: "off",
    autocorrect: "off",
    autocapitalize: "off",
    spellcheck: "false",
  });
  readonly #date = h("input", {
    type: "date",
    required: true,
    max: "9999-12-31",
    autocomplete: "off",
  });
  readonly element = h(
    "div",
    { class: "fields" },
    field(say("患者ID", "Patient ID"), this.#patientId),
    field(say("記録日", "Date recorded"), this.#date),
  );
  #dateChosen = false;

  constructor() {
    this.reset();
    this.#date.addEventListener("input", () => (this.#dateChosen = true));
  }

  get started(): boolean {
    return this.#patientId.value !== "";
  }

  get date(): string {
    return this.#date.value;
  }

  reset(): void {
    this.#patientId.value = "";
    this.#dateChosen = false;
    this.refreshDate();
  }

  /** A tablet stays open overnight, and the morning's first patient must not get yesterday. */
  refreshDate(): void {
    if (!this.#dateChosen) this.#date.value = localDate();
  }

  /** Undefined, with the focus on it, when a field is missing. */
  read(): Consultation | undefined {
    // A Japanese keyboard gives full-width digits, which no record system would match.
    this.#patientId.value = this.#patientId.value.normalize("NFKC").trim();
    const missing = [this.#patientId, this.#date].find((input) => !input.validity.valid);
    missing?.focus();
    if (missing) return undefined;
    return { subject: { identifier: { value: this.#patientId.value } }, recordedDate: this.#date.value };
  }
}

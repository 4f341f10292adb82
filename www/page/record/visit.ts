// Whose diagnoses these are and from when, and their export.

import { type Candidate, toFhirCondition } from "karute-ink";
import { field, h } from "../ui/dom.js";
import { download, localDate } from "../ui/download.js";
import { say } from "../ui/language.js";

/** Makes a FHIR resource, once it is known whose it is and from when. */
export type Finding = (subject: object, date: string) => object;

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

  reset(): void {
    this.#patientId.value = "";
    this.#dateChosen = false;
    this.refreshDate();
  }

  /** A tablet stays open overnight, and the morning's first patient must not get yesterday. */
  refreshDate(): void {
    if (!this.#dateChosen) this.#date.value = localDate();
  }

  /** Saves a FHIR Bundle of the chart; false, with the focus on it, when a field is missing. */
  export(diagnoses: readonly Candidate[], note: string, findings: readonly Finding[] = []): boolean {
    // A Japanese keyboard gives full-width digits, which no record system would match.
    this.#patientId.value = this.#patientId.value.normalize("NFKC").trim();
    const missing = [this.#patientId, this.#date].find((input) => !input.validity.valid);
    missing?.focus();
    if (missing) return false;
    const options = {
      subject: { identifier: { value: this.#patientId.value } },
      recordedDate: this.#date.value,
      clinicalStatus: "active",
    } as const;
    const resources = [
      ...diagnoses.map((diagnosis) => toFhirCondition(diagnosis, options)),
      ...findings.map((finding) => finding(options.subject, options.recordedDate)),
      ...(note ? [toDocumentReference(note, options.subject, options.recordedDate)] : []),
    ];
    const bundle = {
      resourceType: "Bundle",
      type: "collection",
      timestamp: new Date().toISOString(),
      entry: resources.map((resource) => ({ fullUrl: `urn:uuid:${randomUuid()}`, resource })),
    };
    const json = `${JSON.stringify(bundle, null, 2)}\n`;
    download(`conditions-${localDate()}.json`, "application/fhir+json", json);
    return true;
  }
}

function toDocumentReference(note: string, subject: object, creation: string): object {
  const data = btoa(Array.from(new TextEncoder().encode(note), (byte) => String.fromCharCode(byte)).join(""));
  const attachment = { contentType: "text/plain; charset=utf-8", language: "ja", data, creation };
  return { resourceType: "DocumentReference", status: "current", subject, content: [{ attachment }] };
}

/** `crypto.randomUUID` is missing on plain HTTP, which is common inside hospitals. */
function randomUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-8$4-");
}

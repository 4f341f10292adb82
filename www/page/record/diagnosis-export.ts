// The files in which a consultation's diagnoses are handed on.

import { type ClinsOptions, encodeReceiptRecords, toClinsCondition, toFhirCondition, toReceiptRecord } from "karute-ink";
import { download, localDate } from "../ui/download.js";
import type { Diagnosed } from "./diagnosis-list.js";
import type { Consultation, Finding } from "./visit.js";

/** Who sends the diagnoses, which only JP-CLINS asks for. */
export type Sender = Required<Pick<ClinsOptions, "institution" | "department" | "encounterClass">>;

const CLINICAL_STATUSES = { continuing: "active", cured: "resolved", died: "inactive", discontinued: "inactive" } as const;

/** A Bundle of JP Core Conditions, with the rest of the chart. */
export function saveJpCore(diagnoses: readonly Diagnosed[], { subject, recordedDate }: Consultation, note: string, findings: readonly Finding[]): void {
  const conditions = diagnoses.map(({ entry, startDate, outcome, endDate }) =>
    toFhirCondition(entry, {
      subject,
      recordedDate,
      clinicalStatus: CLINICAL_STATUSES[outcome],
      onsetDateTime: startDate,
      ...(endDate && { abatementDateTime: endDate }),
    }),
  );
  saveBundle("conditions", [...conditions, ...findings.map((finding) => finding(subject, recordedDate)), ...(note ? [toDocumentReference(note, subject, recordedDate)] : [])]);
}

/** A Bundle of JP-CLINS Conditions. That profile has no status for an end without a cure. */
export function saveClins(diagnoses: readonly Diagnosed[], consultation: Consultation, sender: Sender): void {
  const conditions = diagnoses.map(({ entry, principal, startDate, outcome, endDate }) =>
    toClinsCondition(entry, {
      ...consultation,
      ...sender,
      identifier: identifierOf(entry),
      principal,
      onsetDateTime: startDate,
      ...(outcome === "cured" && { clinicalStatus: "resolved", ...(endDate && { abatementDateTime: endDate }) }),
    }),
  );
  saveBundle("jp-clins", conditions);
}

/** The SY records of a レセプト. */
export function saveReceipt(diagnoses: readonly Diagnosed[]): void {
  const records = diagnoses.map((diagnosis) => toReceiptRecord(diagnosis.entry, diagnosis));
  download(`receipt-sy-${localDate()}.csv`, "text/csv;charset=shift_jis", encodeReceiptRecords(records));
}

const identifiers = new WeakMap<object, string>();

/** A diagnosis that is exported again keeps its identifier, so that it is not recorded twice. */
function identifierOf(entry: object): string {
  const identifier = identifiers.get(entry) ?? randomUuid();
  identifiers.set(entry, identifier);
  return identifier;
}

function saveBundle(name: string, resources: readonly object[]): void {
  const bundle = {
    resourceType: "Bundle",
    type: "collection",
    timestamp: new Date().toISOString(),
    entry: resources.map((resource) => ({ fullUrl: `urn:uuid:${randomUuid()}`, resource })),
  };
  download(`${name}-${localDate()}.json`, "application/fhir+json", `${JSON.stringify(bundle, null, 2)}\n`);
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

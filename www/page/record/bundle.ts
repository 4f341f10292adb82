// A file of FHIR resources.

import { download, localDate } from "../ui/download.js";

export const JP_CORE = "http://jpfhir.jp/fhir/core";
export const UCUM = "http://unitsofmeasure.org";

export function saveBundle(name: string, resources: readonly object[]): void {
  const bundle = {
    resourceType: "Bundle",
    type: "collection",
    timestamp: new Date().toISOString(),
    entry: resources.map((resource) => ({ fullUrl: `urn:uuid:${randomUuid()}`, resource })),
  };
  download(`${name}-${localDate()}.json`, "application/fhir+json", `${JSON.stringify(bundle, null, 2)}\n`);
}

/** `crypto.randomUUID` is missing on plain HTTP, which is common inside hospitals. */
export function randomUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-8$4-");
}

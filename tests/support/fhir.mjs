import assert from "node:assert/strict";
import library from "fhir";

const validator = new library.Fhir();

/** Holds a resource to the definitions of FHIR R4: its elements, their types and their required codes. */
export function assertValidFhir(resource) {
  const { valid, messages } = validator.validate(JSON.parse(JSON.stringify(resource)), { errorOnUnexpected: true });
  const errors = messages.filter(({ severity }) => severity === "error" || severity === "fatal");
  assert.deepEqual(errors, []);
  assert.ok(valid);
}

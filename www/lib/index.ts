export { compileLexicon, type CompileOptions } from "./compile.js";
export { type ErrorKind, KaruteInkError } from "./error.js";
export { type ConditionOptions, type FhirCondition, toFhirCondition } from "./fhir.js";
export { readInkML } from "./inkml.js";
export { inJapanese } from "./japanese/translate.js";
export { createRecognizer, type Recognizer, type RecognizerOptions } from "./recognizer.js";
export type * from "./types.js";

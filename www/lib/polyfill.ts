import type { RecognizerOptions } from "./recognizer.js";
import * as api from "./wicg/interfaces.js";
import type { HandwritingModelConstraint, HandwritingRecognizerQueryResult } from "./wicg/types.js";

export type {
  HandwritingDrawing,
  HandwritingRecognizer,
  HandwritingStroke,
} from "./wicg/interfaces.js";
export type * from "./wicg/types.js";

declare global {
  interface Navigator {
    queryHandwritingRecognizer(
      constraint: HandwritingModelConstraint,
    ): Promise<HandwritingRecognizerQueryResult | null>;
    createHandwritingRecognizer(
      constraint: HandwritingModelConstraint,
    ): Promise<api.HandwritingRecognizer>;
  }
  var HandwritingStroke: typeof api.HandwritingStroke;
}

function define(target: object, members: Record<string, unknown>, enumerable: boolean): void {
  for (const [name, value] of Object.entries(members)) {
    Object.defineProperty(target, name, { value, enumerable, writable: true, configurable: true });
  }
}

/** Installs the API even over the browser's own, optionally with another lexicon. */
export function install(options: RecognizerOptions = {}): void {
  if (typeof window !== "object") return;
  const { HandwritingDrawing, HandwritingRecognizer, HandwritingStroke } = api;
  define(window, { HandwritingDrawing, HandwritingRecognizer, HandwritingStroke }, false);
  const methods = {
    queryHandwritingRecognizer: api.query,
    createHandwritingRecognizer: (constraint: HandwritingModelConstraint) =>
      api.create(constraint, options),
  };
  define(Navigator.prototype, methods, true);
}

if (typeof window === "object" && !("createHandwritingRecognizer" in navigator)) install();

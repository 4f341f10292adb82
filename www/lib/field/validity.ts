// What keeps a form from being submitted, in the terms of an input.

import type { FieldState } from "./state.js";
import type { Strings } from "./strings.js";

export interface Validity {
  readonly flags: ValidityStateFlags;
  /** Empty when nothing is wrong. */
  readonly message: string;
  /** What is wrong with the value itself, which the field shows without waiting for a submission. */
  readonly fault: string;
}

export interface Demands {
  readonly required: boolean;
  /** False for a bare pad, where there is nothing to pick. */
  readonly picks: boolean;
  readonly customError: string;
}

export function validityOf({ value, sheet }: FieldState, demands: Demands, strings: Strings): Validity {
  const fault = demands.customError;
  const flags = {
    customError: demands.customError !== "",
    // As with letters in a number input: there is writing, and the form would get none of it.
    badInput: demands.picks && !value.text && sheet.traces.length > 0,
    valueMissing: demands.required && !value.text,
  };
  const absence = flags.badInput ? strings.unpicked : flags.valueMissing ? strings.required : "";
  return { flags, message: fault || absence, fault };
}

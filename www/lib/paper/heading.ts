// What a field's heading says of the names that are written under it.

import { statementOf } from "../meaning.js";
import type { FieldDefinition } from "./types.js";

/** The `mentions` that suit a field of this name or label. A relative's past illness is a relative's. */
export function mentionsOf(heading: string): FieldDefinition["mentions"] {
  const { mentioned } = statementOf(heading.replace(/([a-z])([A-Z])/g, "$1 $2"));
  return (["family", "past"] as const).find((remark) => mentioned.includes(remark));
}

import { KaruteInkError } from "../error.js";
import { told } from "../message.js";
import type { TextControl } from "./edits.js";
import type { KaruteInkElement } from "./karute-ink.js";
import { attachedControls, isTextControl } from "./target.js";

/** How an input of this kind is read, unless the caller says otherwise. */
function attributesFor(control: TextControl): Record<string, string> {
  if (control.localName === "textarea") return { mode: "text", append: "" };
  if (control.type !== "number") return /^(decimal|numeric)$/.test(control.inputMode) ? { mode: "number" } : {};
  const { min, max, step } = control as HTMLInputElement;
  return { mode: "number", pattern: "#", min, max, step: step || "1" };
}

/**
 * Has the shared pad open for an existing input or textarea, and fill it. Returns the compact field
 * that does so, which takes no room; remove it to detach the pad.
 */
export function attachPad(control: TextControl, attributes: Record<string, string> = {}): KaruteInkElement {
  if (!isTextControl(control) || !control.parentNode) {
    throw new KaruteInkError("invalid-options", told("web.attach"));
  }
  const field = document.createElement("karute-ink");
  attachedControls.set(field, control);
  const form = control.getAttribute("form");
  const all = { compact: "", attached: "", ...(form && { form }), ...attributesFor(control), ...attributes };
  for (const [name, value] of Object.entries(all)) field.setAttribute(name, value);
  // Inside a label, the pad's words would become part of the input's name.
  (control.closest("label") ?? control).after(field);
  return field;
}

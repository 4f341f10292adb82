// The chart's handwritten fields. Each is one line, and all share the pad in the dock.

import type { Candidate } from "karute-ink";
import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { type Child, h } from "../ui/dom.js";
import { localDate } from "../ui/download.js";

export type Field = HTMLElementTagNameMap["karute-ink"];
export type FieldMaker = (attributes: Readonly<Record<string, string>>) => Field;

/** What a number field holds. */
export interface Reading extends Pick<Candidate, "comparator" | "bound" | "grade" | "arrow"> {
  readonly text: string;
  /** None when the text has another form than the field asks for, a comparator or a grade. */
  readonly numbers: readonly number[];
  /** The day on which it was entered. */
  readonly day: string;
}

export const DOCK = "pad-dock";

let lastId = 0;

/** Makes fields that have one undo between them, and that each read against their own kind of entry. */
export function fieldMaker(lexicon: ActiveLexicon): FieldMaker {
  let history: Field["history"] | undefined;
  return (attributes) => {
    const field = h("karute-ink", { id: `field-${++lastId}`, compact: true, dock: DOCK, ...attributes });
    field.history = history ??= field.history;
    // Until the lexicon is known the field only takes ink, or it would read with the bundled list.
    // A field of numbers needs one too, or it would load that list into a second recognizer.
    const use = (): void => {
      field.lexicon = (field.name === "drug" ? lexicon.drugs : undefined) ?? lexicon.diagnoses;
      field.toggleAttribute("ink-only", !lexicon.usable);
    };
    use();
    lexicon.addEventListener("change", use);
    return field;
  };
}

/** On a phone the pad floats over the foot of the page, which scrolls behind it to show what a pick added. */
export function showAbovePad(field: Field, element: Element): void {
  const pad = field.shadowRoot?.querySelector("[data-place=bottom]:not([data-large])");
  if (pad) scrollBy(0, Math.max(0, element.getBoundingClientRect().bottom - pad.getBoundingClientRect().top));
}

export function labelled(control: HTMLElement, ...label: Child[]): HTMLElement {
  control.id ||= `field-${++lastId}`;
  return h("div", { class: "field" }, h("label", { for: control.id }, ...label), control);
}

export function section(name: string, title: HTMLElement, tools: Child, ...children: Child[]): HTMLElement {
  return h("section", { class: `part ${name}` }, h("div", { class: "card-head" }, title, tools), ...children);
}

export function readingOf({ value, entry, validity }: Field): Reading | undefined {
  if (!value) return undefined;
  const { values = [], comparator, bound, grade, arrow } = entry ?? {};
  const isOfForm = !validity.patternMismatch;
  return { text: value, numbers: isOfForm ? values : [], ...(isOfForm && { comparator, bound, grade }), arrow, day: localDate() };
}

// The chart's handwritten fields. Each is one line, and all share the pad in the dock.

import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { KEEP_PACK } from "../offline/names.js";
import { type Child, h } from "../ui/dom.js";

export type Field = HTMLElementTagNameMap["karute-ink"];

export const DOCK = "pad-dock";

let lastId = 0;

export function chartField(attributes: Readonly<Record<string, string>>): Field {
  const field = h("karute-ink", { id: `field-${++lastId}`, compact: true, dock: DOCK, ...attributes });
  if (field.mode === "text") field.addEventListener("karute-pad", keepPack, { once: true });
  return field;
}

/** On a first visit the download may pass by a service worker that is still being installed. */
function keepPack(): void {
  if (!("serviceWorker" in navigator)) return;
  void navigator.serviceWorker.ready.then(({ active }) => active?.postMessage(KEEP_PACK));
}

/**
 * Until the lexicon is known the field only takes ink, or it would read with the bundled list.
 * A field of numbers needs this too, or it would load that list into a second recognizer.
 */
export function useLexicon(field: Field, lexicon: ActiveLexicon): void {
  const use = (): void => {
    field.lexicon = lexicon.bytes;
    field.toggleAttribute("ink-only", !lexicon.usable);
  };
  use();
  lexicon.addEventListener("change", use);
}

export function labelled(control: HTMLElement, ...label: Child[]): HTMLElement {
  control.id ||= `field-${++lastId}`;
  return h("div", { class: "field" }, h("label", { for: control.id }, ...label), control);
}

export function section(name: string, title: HTMLElement, tools: Child, ...children: Child[]): HTMLElement {
  return h("section", { class: `part ${name}` }, h("div", { class: "card-head" }, title, tools), ...children);
}

/** The numbers of a field, unless its text has another form than the field asks for. */
export function numbersOf(field: Field): number[] {
  return field.validity.patternMismatch ? [] : (field.entry?.values ?? []);
}

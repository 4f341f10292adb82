// The diagnoses of one consultation. They live in memory only.

import type { Candidate } from "karute-ink";
import { button, forScreenReaders, h } from "../ui/dom.js";
import { say } from "../ui/language.js";
import { describeDiagnosis } from "./diagnosis.js";

export class DiagnosisList {
  readonly element = h("ol", { class: "diagnoses", tabindex: "-1" });
  readonly #rows = new Map<Candidate, HTMLElement>();
  readonly #onRemove: (entry: Candidate) => void;

  /** `onRemove` hears of a removal by the user. */
  constructor(onRemove: (entry: Candidate) => void) {
    this.#onRemove = onRemove;
  }

  get entries(): Candidate[] {
    return [...this.#rows.keys()];
  }

  /** False when the same diagnosis, with the same codes, is listed already. */
  add(entry: Candidate): boolean {
    const identity = ({ text, codes }: Candidate): string => JSON.stringify([text, codes]);
    if (this.entries.some((listed) => identity(listed) === identity(entry))) return false;
    const remove = (): void => {
      this.remove(entry);
      this.element.focus({ preventScroll: true });
      this.#onRemove(entry);
    };
    const label = forScreenReaders(say(`${entry.text}を削除`, `Remove ${entry.text}`));
    const control = button(label, remove, { kind: "quiet", icon: "close" });
    const row = h("li", {}, describeDiagnosis(entry), control);
    this.#rows.set(entry, row);
    this.element.append(row);
    return true;
  }

  remove(entry: Candidate): void {
    this.#rows.get(entry)?.remove();
    this.#rows.delete(entry);
  }

  clear(): void {
    for (const entry of this.entries) this.remove(entry);
  }
}

// What the enrolment and the teaching of a sign share: a card with a bare pad, and one step at a time.

import { createRecognizer, type Recognizer } from "karute-ink";
import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { h } from "../ui/dom.js";
import { attempt } from "./contents.js";

export abstract class Activity {
  readonly element = h("section", { class: "card activity", tabindex: "-1", "aria-labelledby": "activity-title" });
  // No candidates: seeing them would make people write more neatly than they do at work.
  protected readonly pad = h("karute-ink", { "ink-only": true, "aria-labelledby": "activity-title" });
  protected readonly outcome = h("div", { role: "status" });
  protected busy = false;
  readonly #lexicon: Uint8Array | undefined;
  #recognizer: Recognizer | undefined;
  #closed = false;

  constructor(lexicon: ActiveLexicon) {
    this.#lexicon = lexicon.bytes;
    this.pad.addEventListener("karute-strokes", () => this.render());
  }

  get hasInk(): boolean {
    return this.pad.strokes.length > 0;
  }

  close(): void {
    this.#closed = true;
    this.element.remove();
    if (!this.busy) this.#recognizer?.dispose();
  }

  protected abstract render(): void;

  /** If the step fails, that is said and the ink stays on the pad. */
  protected async step(work: (recognizer: Recognizer) => Promise<void>): Promise<void> {
    if (this.busy) return;
    this.busy = this.pad.inert = true;
    this.render();
    await attempt(this.outcome, async () => work((this.#recognizer ??= await createRecognizer({ lexicon: this.#lexicon, pack: false }))));
    this.busy = this.pad.inert = false;
    if (this.#closed) this.close();
    else this.render();
  }
}

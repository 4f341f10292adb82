// The practice view's part for writers. An enrolment or a sign takes the place of the usual pad.

import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import type { ActiveWriter } from "./active-writer.js";
import type { Activity } from "./activity.js";
import { Enrolment } from "./enrolment.js";
import { profileCard } from "./profile-card.js";
import { SignLesson } from "./signs.js";

export class Classroom {
  readonly card: HTMLElement;
  readonly #lexicon: ActiveLexicon;
  readonly #usual: HTMLElement;
  #activity: Activity | undefined;

  constructor(lexicon: ActiveLexicon, writers: ActiveWriter, usual: HTMLElement) {
    this.#lexicon = lexicon;
    this.#usual = usual;
    const close = (): void => this.#close();
    this.card = profileCard(writers, {
      enrol: (writer) => this.#open(() => new Enrolment(lexicon, writer, close)),
      teachSign: (writer) => this.#open(() => new SignLesson(lexicon, writer, close)),
    });
    // One person's ink must not go on teaching another's profile.
    writers.addEventListener("choice", close);
  }

  get hasInk(): boolean {
    return this.#activity?.hasInk ?? false;
  }

  #open(start: () => Activity): void {
    // The usual card says what is wrong with the dictionary.
    if (!this.#lexicon.usable) return this.#usual.scrollIntoView();
    this.#close();
    const { element } = (this.#activity = start());
    this.#usual.hidden = true;
    this.#usual.before(element);
    element.focus({ preventScroll: true });
    element.scrollIntoView({ block: "nearest" });
  }

  #close(): void {
    this.#activity?.close();
    this.#activity = undefined;
    this.#usual.hidden = false;
  }
}

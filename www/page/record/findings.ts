// The vital signs and numbered diagnoses of the note, which the chart offers to take over.

import { type Candidate, createRecognizer, type Recognizer, type Vital } from "karute-ink";
import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { entryOf } from "../mentions.js";

export type Finding = {
  /** The same wherever it stands in the note. */
  readonly key: string;
} & ({ readonly vital: Vital } | { readonly entry: Candidate });

function findingsOf({ vitals = [], diagnoses = [] }: Partial<Candidate>): Finding[] {
  const problems = diagnoses.filter(({ numbered, flags = [] }) => numbered && !flags.includes("denied") && !flags.includes("family"));
  return [
    ...vitals.map((vital) => ({ key: `${vital.sign} ${vital.values.join()}`, vital })),
    ...problems.map(entryOf).map((entry) => ({ key: entry.text, entry })),
  ];
}

/** Has the core read the note as it stands, whether it was written or typed. Fires `change` when a reading begins or ends. */
export class NoteReader extends EventTarget {
  /** They are of an earlier text while `reading`. */
  findings: readonly Finding[] = [];
  reading: Promise<void> | undefined;
  readonly #lexicon: ActiveLexicon;
  #recognizer: Promise<Recognizer> | undefined;
  #note = "";
  #isDue = false;

  constructor(lexicon: ActiveLexicon) {
    super();
    this.#lexicon = lexicon;
    lexicon.addEventListener("change", () => {
      this.#close();
      this.#start();
    });
  }

  follow(note: string): void {
    if (note === this.#note) return;
    this.#note = note;
    this.#start();
  }

  #start(): void {
    // Nothing of one patient's note may be seen on the next one's chart.
    if (this.#note === "") this.findings = [];
    this.#isDue = true;
    this.reading ??= this.#catchUp();
    this.dispatchEvent(new Event("change"));
  }

  /** Keys that are pressed during a reading make one more. */
  async #catchUp(): Promise<void> {
    let findings: Finding[];
    do {
      this.#isDue = false;
      findings = await this.#read();
    } while (this.#isDue);
    [this.findings, this.reading] = [findings, undefined];
    this.dispatchEvent(new Event("change"));
  }

  async #read(): Promise<Finding[]> {
    if (this.#note.trim() === "" || !this.#lexicon.usable) return [];
    try {
      // The dictionary's own recognizer would take a drug for a diagnosis.
      const recognizer = await (this.#recognizer ??= createRecognizer({ lexicon: this.#lexicon.diagnoses }));
      return findingsOf((await recognizer.codeNote(this.#note)).candidates[0] ?? {});
    } catch {
      // The note loses only its offers, and the next edit tries again. The pad tells of a recognizer that fails.
      this.#close();
      return [];
    }
  }

  #close(): void {
    this.#recognizer?.then(
      (old) => old.dispose(),
      () => {},
    );
    this.#recognizer = undefined;
  }
}

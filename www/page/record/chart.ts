// The one model of a consultation. A state never changes, and each action makes a new one, which it
// records in the history that the handwritten fields share. It lives in memory only.

import type { Candidate, ClinsOptions, Outcome } from "karute-ink";
import { localDate } from "../ui/download.js";
import { randomUuid } from "./bundle.js";
import type { Drug } from "./drug.js";
import type { Field, Reading } from "./fields.js";
import { type Mark, type Marks, marked, saysTheSame } from "./marks.js";

type History = Field["history"];
type Reversal = Parameters<History["record"]>[1];

export interface Course {
  readonly principal: boolean;
  /** YYYY-MM-DD, once the user has chosen one. */
  readonly startDate: string | undefined;
  readonly outcome: Outcome;
  /** The day of an outcome other than `continuing`, or empty. */
  readonly endDate: string;
}

export interface Diagnosis extends Course {
  /** It outlasts a correction, so that a diagnosis which is exported again is not recorded twice. */
  readonly id: string;
  readonly picked: Candidate;
  readonly marks: Marks;
  /** The picked entry with the user's marks, as it is shown and exported. */
  readonly entry: Candidate;
  /** The ink of a `withdrawn` one has changed since the pick. Like a `removed` one, it is in no export. */
  readonly standing: "listed" | "withdrawn" | "removed";
  /** The day on which it was listed. */
  readonly day: string;
}

export interface Lab {
  readonly name: string;
  readonly result: Reading | undefined;
}

export interface ChartState {
  readonly patientId: string;
  /** YYYY-MM-DD, once the user has chosen one. */
  readonly date: string | undefined;
  readonly encounterClass: NonNullable<ClinsOptions["encounterClass"]>;
  readonly diagnoses: readonly Diagnosis[];
  /** The diagnosis that the pad is about, which the next pick corrects. */
  readonly onPad: string | undefined;
  readonly vitals: Readonly<Record<string, Reading | undefined>>;
  readonly drugs: readonly Drug[];
  /** The last is always empty. */
  readonly labs: readonly Lab[];
  readonly note: string;
  /** The keys of the note's findings that were taken or declined. They are not offered again. */
  readonly settled: readonly string[];
}

const NO_LAB: Lab = { name: "", result: undefined };

const BLANK: ChartState = {
  patientId: "",
  date: undefined,
  encounterClass: "AMB",
  diagnoses: [],
  onPad: undefined,
  vitals: {},
  drugs: [],
  labs: [NO_LAB],
  note: "",
  settled: [],
};

/**
 * A chosen date holds for the whole chart. Without one, each entry is of the day on which it was
 * made, however long the page has been open.
 */
export function dayOf({ date }: ChartState, entry?: { readonly day: string }): string {
  return date ?? entry?.day ?? localDate();
}

export function startOf(state: ChartState, diagnosis: Diagnosis): string {
  return diagnosis.startDate ?? dayOf(state, diagnosis);
}

export function isStarted({ name, result }: Lab): boolean {
  return Boolean(name || result);
}

/** Whether there is anything to export, or to tell the user that it cannot be. */
export function hasEntries({ diagnoses, vitals, drugs, labs, note }: ChartState): boolean {
  const diagnosed = diagnoses.some(({ standing }) => standing !== "removed");
  return diagnosed || Object.values(vitals).some(Boolean) || drugs.some(({ isRemoved }) => !isRemoved) || labs.some(isStarted) || note.trim() !== "";
}

/** Fires `change` when `state` has changed. */
export class Chart extends EventTarget {
  state = BLANK;
  /** The day on which each value of a vital sign was last entered, for when an undo brings it back. */
  readonly #days = new Map<string, string>();

  constructor(readonly history: History) {
    super();
  }

  /** One undo takes back all the changes that follow each other with the same `run`. */
  set(part: Partial<Pick<ChartState, "patientId" | "date" | "encounterClass" | "note">>, run?: object): void {
    this.#change(part, run);
  }

  /** A number may enter itself, which is no action. So the vitals follow their fields, whose history has them. */
  setVital(name: string, reading: Reading | undefined): void {
    const key = `${name} ${reading?.text}`;
    if (reading && !this.history.reversing) this.#days.set(key, reading.day);
    const dated = reading && { ...reading, day: this.#days.get(key) ?? reading.day };
    this.#enter({ ...this.state, vitals: { ...this.state.vitals, [name]: dated } });
  }

  /** The rows of removed drugs stay until now, so that none moves under the finger. */
  prescribe(picked: Candidate): void {
    const drug = { id: randomUuid(), picked, name: picked.name ?? "", order: picked.order ?? {}, isChecked: false, isRemoved: false };
    this.#change({ drugs: [...this.state.drugs.filter(({ isRemoved }) => !isRemoved), drug] });
  }

  amendDrug(id: string, part: Partial<Omit<Drug, "id" | "picked">>): void {
    this.#change({ drugs: this.state.drugs.map((drug) => (drug.id === id ? { ...drug, ...part } : drug)) });
  }

  setLab(index: number, part: Partial<Lab>): void {
    const labs = this.state.labs.map((lab, at) => (at === index ? { ...lab, ...part } : lab));
    this.#change({ labs: labs.slice(-1).some(isStarted) ? [...labs, NO_LAB] : labs });
  }

  settle(keys: readonly string[]): void {
    this.#change({ settled: [...this.state.settled, ...keys] });
  }

  /** One undo takes back all that the action does, in the chart and in its fields. */
  inOneStep(action: () => void): void {
    this.history.record(this, this.#reversal(), action);
  }

  lists(entry: Candidate): boolean {
    return this.#isListed({ id: "", entry });
  }

  /** Lists each entry that is not listed yet. */
  list(entries: readonly Candidate[]): void {
    for (const entry of entries) {
      if (!this.lists(entry)) this.#change({ diagnoses: [...this.state.diagnoses.filter(({ standing }) => standing !== "removed"), begin(entry)] });
    }
  }

  /**
   * Lists the names of one line, and gives those that were listed already. If the pad was about a
   * diagnosis, that keeps its course when the line still has it, and otherwise goes.
   */
  pickAll(entries: readonly Candidate[]): Candidate[] {
    const { diagnoses, onPad } = this.state;
    const old = diagnoses.find(({ id }) => id === onPad);
    const heir = old && entries.find(({ name }) => name === old.picked.name);
    const repeated: Candidate[] = [];
    this.inOneStep(() => {
      if (!heir) this.#change({ diagnoses: diagnoses.filter((other) => other !== old) });
      else if (!this.pick(heir)) repeated.push(heir);
      this.leave();
      repeated.push(...entries.filter((entry) => entry !== heir && this.lists(entry)));
      this.list(entries.filter((entry) => entry !== heir));
    });
    return repeated;
  }

  /** Lists a pick, in place of the diagnosis that the pad is about. False if it is listed already. */
  pick(picked: Candidate): boolean {
    const kept = this.state.diagnoses.filter(({ standing }) => standing !== "removed");
    const corrected = kept.find(({ id }) => id === this.state.onPad);
    const diagnosis = corrected ? correct(corrected, picked) : begin(picked);
    const others = kept.filter((other) => other !== corrected);
    if (this.#isListed(diagnosis)) {
      this.#change({ diagnoses: others, onPad: undefined });
      return false;
    }
    const diagnoses = corrected ? kept.map((other) => (other === corrected ? diagnosis : other)) : [...kept, diagnosis];
    this.#change({ diagnoses, onPad: diagnosis.id });
    return true;
  }

  /** The pad no longer says what was picked. The diagnosis keeps its place and its course for the next pick. */
  withdraw(): void {
    if (this.state.onPad) this.#amend(this.state.onPad, () => ({ standing: "withdrawn" }));
  }

  /** The pad goes on to another diagnosis. */
  leave(): void {
    if (this.state.onPad) this.#change({ onPad: undefined });
  }

  /** Its row stays until the next pick, so that no other row moves under the finger. `also` is part of the same step. */
  remove(id: string, also: (wasOnPad: boolean) => void): void {
    this.#settle(id, "removed", also);
  }

  /** Lists a withdrawn or removed diagnosis again. False if it has been listed anew since. */
  reinstate(id: string, also: (wasOnPad: boolean) => void): boolean {
    const diagnosis = this.state.diagnoses.find((other) => other.id === id);
    if (!diagnosis || this.#isListed(diagnosis)) return false;
    this.#settle(id, "listed", also);
    return true;
  }

  setCourse(id: string, part: Partial<Course>, run?: object): void {
    this.#amend(id, () => part, run);
  }

  mark(id: string, mark: Mark, on: boolean): void {
    this.#amend(id, ({ picked, marks }) => withMarks(picked, { ...marks, [mark]: on }));
  }

  /** Starts afresh for another patient: nothing from before can be brought back. */
  reset(): void {
    this.history.forget(this);
    this.#days.clear();
    this.#enter(BLANK);
  }

  #isListed({ id, entry }: Pick<Diagnosis, "id" | "entry">): boolean {
    return this.state.diagnoses.some((other) => other.id !== id && other.standing === "listed" && saysTheSame(other.entry, entry));
  }

  #settle(id: string, standing: Diagnosis["standing"], also: (wasOnPad: boolean) => void): void {
    const wasOnPad = this.state.onPad === id;
    this.inOneStep(() => {
      this.#amend(id, () => ({ standing }));
      if (wasOnPad) this.leave();
      also(wasOnPad);
    });
  }

  #amend(id: string, change: (diagnosis: Diagnosis) => Partial<Diagnosis>, run?: object): void {
    this.#change({ diagnoses: this.state.diagnoses.map((one) => (one.id === id ? { ...one, ...change(one) } : one)) }, run);
  }

  /** While the history puts the fields back, what they announce is in the state that it puts back here. */
  #change(part: Partial<ChartState>, run?: object): void {
    if (!this.history.reversing) this.history.record(this, this.#reversal(), () => this.#enter({ ...this.state, ...part }), run);
  }

  #reversal(): Reversal {
    const { state } = this;
    return () => {
      const back = this.#reversal();
      this.#enter({ ...state, vitals: this.state.vitals });
      return back;
    };
  }

  #enter(state: ChartState): void {
    this.state = state;
    this.dispatchEvent(new Event("change"));
  }
}

function withMarks(picked: Candidate, marks: Marks): Pick<Diagnosis, "picked" | "marks" | "entry"> {
  return { picked, marks, entry: marked(picked, marks) };
}

function begin(picked: Candidate): Diagnosis {
  const course = { principal: false, startDate: undefined, outcome: "continuing", endDate: "" } as const;
  return { id: randomUuid(), standing: "listed", day: localDate(), ...course, ...withMarks(picked, {}) };
}

/** A flag that the user cleared on one name says nothing of another name's flags. */
function correct(old: Diagnosis, picked: Candidate): Diagnosis {
  const same = saysTheSame(old.picked, picked);
  const marks = Object.fromEntries(Object.entries(old.marks).filter(([, on]) => on || same));
  return { ...old, standing: "listed", ...withMarks(picked, marks) };
}

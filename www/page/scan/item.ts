// One word of a field, as it was read and as a person has changed it.

import type { Candidate } from "karute-ink";
import type { CheckedWord, FieldWord, TypedWord } from "karute-ink/paper";
import { namesIn, sharedFlagsOf } from "../mentions.js";
import { type Remark, REMARKS } from "../remarks.js";

/** `sure` is the reader's word; `confirmed` and `corrected` are a person's. */
export type Status = "sure" | "unconfirmed" | "confirmed" | "corrected";
export type Choice = Pick<Candidate, "text"> & Partial<Candidate>;

const FAULTS = ["off-pattern", "below-min", "above-max", "off-step"] as const;
/** The flags of a result that is no plain number. */
const SIGNS = ["comparator", "grade", "arrow"] as const;
export type Fault = (typeof FAULTS)[number];

interface State {
  readonly choice: Choice;
  readonly status: Status;
}

export class Item {
  /** What was read or last picked. Typing that comes back to its text gives it back whole. */
  #picked: State;
  /** The text in the box, while it is another. */
  #typed: string | undefined;
  /** The reader's last answer, and the text that it was for. */
  #checked: (CheckedWord & { text: string }) | undefined;
  /** The remarks that a person has set or taken off. */
  #ruled = new Map<Remark, boolean>();
  /** The text that a person has accepted, with the faults that it then had. */
  #accepted: string | undefined;
  /** Whether its codes are of a dictionary that is no longer in use. */
  #isOutdated = false;

  constructor(
    readonly line: number,
    readonly word?: FieldWord,
  ) {
    const status = word?.verdict === "sure" ? "sure" : word ? "unconfirmed" : "corrected";
    this.#picked = { choice: word?.candidates[0] ?? { text: "" }, status };
  }

  get text(): string {
    return this.#typed ?? this.#picked.choice.text;
  }

  get #answer(): CheckedWord | undefined {
    return this.#checked?.text === this.text ? this.#checked : undefined;
  }

  /** What it stands for, with any codes. */
  get choice(): Choice {
    const [entry, { choice }] = [this.#answer?.entry, this.#picked];
    if (this.#typed !== undefined) return entry ?? { text: this.#typed };
    // Another word may have made it a suspicion.
    return entry && entry.text !== choice.text.trim() ? { ...choice, text: entry.text, modifiers: entry.modifiers } : choice;
  }

  get offers(): Choice[] {
    const suggestions = this.#typed === undefined ? [] : (this.#answer?.suggestions ?? []);
    return suggestions.length > 0 ? suggestions : (this.word?.candidates ?? []);
  }

  /** Whether it is still the reader's own guess. */
  get isGuess(): boolean {
    return this.#typed === undefined && this.#picked.status === "unconfirmed";
  }

  get isTyped(): boolean {
    return this.#typed !== undefined;
  }

  get hasWork(): boolean {
    if (!this.word) return this.text.trim() !== "";
    return this.isTyped || this.#ruled.size > 0 || ["confirmed", "corrected"].includes(this.#picked.status);
  }

  get status(): Status {
    if (this.isGuess || (this.faults.length > 0 && this.#accepted !== this.#faulted)) return "unconfirmed";
    const found = this.#found;
    const isOverruled = [...this.#ruled].some(([remark, holds]) => holds !== found.includes(remark));
    return this.isTyped || isOverruled ? "corrected" : this.#picked.status;
  }

  get faults(): Fault[] {
    const { flags } = this.#answer?.entry ?? this.choice;
    return this.#has("struck-out") ? [] : FAULTS.filter((fault) => flags?.includes(fault));
  }

  /** Those on the paper outlast a correction of the name, and a typed wording brings its own. */
  get #found(): Remark[] {
    // An answer counts until the next has come, so that no box flickers while a word is typed.
    const choices = [...(this.word?.candidates ?? []), this.choice, ...(this.#checked ? [this.#checked.entry] : [])];
    // Each of several names keeps its own, which neither the line nor another reading of it may spread over the rest.
    const isSeveral = this.#names.length > 0;
    const flags = choices.flatMap((it, at) => {
      if (isSeveral && namesIn(it).length > 0) return sharedFlagsOf(it);
      return isSeveral && at > 0 ? [] : [it, ...(it.diagnoses ?? [])].flatMap((named) => named.flags ?? []);
    });
    return REMARKS.filter((remark) => flags.includes(remark));
  }

  get #names(): Choice[] {
    return namesIn(this.choice);
  }

  /** What it lists: itself, or each name of a line that has several. */
  get entries(): { choice: Choice; remarks: Remark[] }[] {
    if (this.#names.length === 0) return [{ choice: this.choice, remarks: this.remarks }];
    return this.#names.map((choice) => ({ choice, remarks: REMARKS.filter((remark) => this.#has(remark) || (this.#ruled.get(remark) ?? choice.flags?.includes(remark))) }));
  }

  #has(remark: Remark): boolean {
    return this.#ruled.get(remark) ?? this.#found.includes(remark);
  }

  get remarks(): Remark[] {
    return REMARKS.filter((remark) => this.#has(remark));
  }

  /** Also those that were taken off. */
  get raisedRemarks(): Remark[] {
    return REMARKS.filter((remark) => this.#ruled.has(remark) || this.#found.includes(remark));
  }

  rule(remark: Remark, holds: boolean): void {
    this.#ruled.set(remark, holds);
  }

  choose(choice: Choice): void {
    const isAsRead = choice.text === this.word?.candidates[0]?.text;
    this.#picked = { choice, status: isAsRead ? "confirmed" : "corrected" };
    this.#typed = undefined;
  }

  type(text: string): void {
    const { choice } = this.#picked;
    // To delete a stray character is not to vouch for a guess, as it is to type all of it.
    const isUndoing = this.#typed?.includes(choice.text) ?? false;
    this.#typed = text === choice.text ? undefined : text;
    if (this.isGuess && !isUndoing) this.choose(choice);
  }

  accept(): void {
    this.#accepted = this.#faulted;
  }

  get #faulted(): string {
    return JSON.stringify([this.text, this.faults]);
  }

  outdate(): void {
    this.#isOutdated = true;
  }

  get question(): TypedWord {
    return { text: this.text, line: this.line, struckOut: this.#has("struck-out"), suggest: this.isTyped };
  }

  take({ text }: TypedWord, answer: CheckedWord): void {
    this.#checked = { ...answer, text };
  }

  /** The same work on a new reading of its word. */
  movedTo(word: FieldWord | undefined): Item {
    const item = new Item(this.line, word);
    const { choice, status } = this.#picked;
    const isSame = ({ text, codes }: Choice): boolean => JSON.stringify([text, codes]) === JSON.stringify([choice.text, choice.codes]);
    [item.#typed, item.#ruled, item.#accepted] = [this.#typed, this.#ruled, this.#accepted];
    if (status !== "confirmed" && status !== "corrected") return item;
    const namesakes = word?.candidates.filter(({ text }) => text === choice.text) ?? [];
    const found = namesakes.find(isSame) ?? (this.#isOutdated && namesakes.length === 1 ? namesakes[0] : undefined);
    // As typed text, it is looked up in the dictionary of today.
    const isLookedUp = this.#isOutdated && !found;
    item.choose(found ?? (isLookedUp ? { text: choice.text } : choice));
    item.#typed = this.#typed ?? (isLookedUp ? choice.text : undefined);
    return item;
  }

  /**
   * A guess that nobody has confirmed goes out without codes, so that no program bills on it. So does
   * a name that is not the patient's own diagnosis, even when it was read rightly.
   */
  get saved(): object[] {
    const { status, faults } = this;
    return this.entries.map(({ choice, remarks }) => {
      const isCoded = status !== "unconfirmed" && remarks.length === 0 && !this.#isOutdated;
      const { codes = {}, modifiers = [], standard, needsModifier, values, comparator, bound, grade, arrow } = isCoded ? choice : ({} as Choice);
      const flags = [...remarks, ...faults, ...SIGNS.filter((sign) => choice.flags?.includes(sign))];
      const number = { values, comparator, bound, grade, arrow };
      return { text: choice.text.trim(), status, codes, modifiers, standard, needsModifier, ...number, flags: flags.length > 0 ? flags : undefined };
    });
  }
}

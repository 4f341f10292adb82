// A field's ink, answer and value, and the rule that binds them: the value never outlives the ink
// that it was picked for.

import { asKaruteInkError, type KaruteInkError } from "../error.js";
import type { Candidate, Recognition } from "../types.js";
import { acceptable } from "../verdict.js";
import type { Inspection } from "./characters.js";
import { sameEntry } from "./entry.js";
import type { Trace } from "./geometry.js";
import { type Reversal, UndoHistory } from "./history.js";
import { markByHand } from "./hands.js";
import { type Context, Latest, Reader, type ReaderSettings } from "./reader.js";
import { BLANK, type Sheet, tracesOf, withGap, withTrace } from "./sheet.js";
import { Tutor, type TutorListener } from "./tutor.js";
import { type Piece, piecesOf, withChoice, withNamesOf } from "./words.js";

export interface Value {
  readonly text: string;
  /** Null when the host set a bare text. */
  readonly entry: Candidate | null;
  /** Entered because the verdict was `sure`, not by the writer. */
  readonly automatic?: boolean;
}

export const EMPTY: Value = { text: "", entry: null };

export function valueOf(entry: Candidate | null): Value {
  return entry ? { text: entry.text, entry } : EMPTY;
}

function pickedValue(entry: Candidate, byHand: boolean): Value {
  const value = valueOf(entry);
  if (byHand) markByHand([value]);
  return value;
}

export interface StateListener extends TutorListener {
  acceptsSure(): boolean;
  /** Whether there is room for this text where a pick goes. */
  admits(text: string): boolean;
  context(): Context;
  /** Anything may have changed. Called before the others. */
  render(): void;
  /** The field is about to be emptied as a whole, which is no correction of what it held. */
  clearing(): void;
  inkChanged(): void;
  valueChanged(): void;
  /** A pick has been entered, even if it was the value already. */
  picked(): void;
  recognized(recognition: Recognition): void;
}

/** Why a pick or a key did nothing. */
export type Refusal = "noRoom" | "pickFirst";

/** What was entered in the field that the pad has just left. */
export interface Arrival {
  readonly label: string;
  readonly text: string;
}

/** A stroke or a key that comes after a key which still waits. */
interface Turn {
  act(): void;
  /** Called in place of `act` if the field is wiped first. */
  drop?(): void;
}

const NONE: readonly never[] = [];

export class FieldState {
  sheet = BLANK;
  value = EMPTY;
  /** The latest full reading. It is for earlier ink while `stale`. */
  recognition: Recognition | null = null;
  stale = false;
  /** A value was taken back because the ink changed, and the writer has yet to pick again. */
  withdrawn = false;
  loading = false;
  error: KaruteInkError | undefined;
  /** The typed search, while it is open. */
  query: string | undefined;
  found: readonly Candidate[] | undefined;
  inspection: Inspection | undefined;
  refusal: Refusal | undefined;
  arrival: Arrival | undefined;
  ready: Promise<void> = Promise.resolve();
  history = new UndoHistory();
  readonly tutor: Tutor;

  readonly #listener: StateListener;
  readonly #reading = new Latest();
  readonly #searching = new Latest();
  #reader: Reader | undefined;
  /** The best of a partial reading since `recognition`. Its characters are shown, and nothing else rests on it. */
  #preview: Candidate | undefined;
  /** The ink that is read only in part, until `finish` is called. */
  #unfinished: Sheet | undefined;
  #pickWhenRead: { entry: Candidate; byHand: boolean } | undefined;
  /** Set while a key waits for the reading. */
  #turns: Turn[] | undefined;
  /** The last edit of the ink, with the strokes from before it. */
  #lastEdit: { before: readonly Trace[]; reversal: Reversal } | undefined;
  /** Stands for the keys of one search, which one undo takes back. */
  #typing = {};
  /** The search shows the text that was read, until the writer edits that. */
  #showsReading = false;

  constructor(listener: StateListener) {
    this.#listener = listener;
    this.tutor = new Tutor(listener);
  }

  /** The text in the search, which has not been picked. */
  get typed(): string {
    return this.query?.trim() ?? "";
  }

  /** What the search shows, while it is open. */
  get draft(): string | undefined {
    return this.#showsReading ? this.value.text || (this.recognition?.candidates[0]?.text ?? "") : this.query;
  }

  /** Whether something is written or typed that the value does not stand for. */
  get unpicked(): boolean {
    return this.typed !== "" || (!this.value.text && this.sheet.traces.length > 0);
  }

  get canClear(): boolean {
    return this.sheet.traces.length > 0 || this.value.text !== "" || this.typed !== "";
  }

  get candidates(): readonly Candidate[] {
    if (this.found) return this.found;
    if (this.recognition) return this.recognition.candidates;
    return this.value.entry && this.sheet.traces.length === 0 ? [this.value.entry] : NONE;
  }

  get characters(): readonly Piece[] {
    if (this.#preview && !this.found) return piecesOf(this.#preview);
    const candidates = (this.found ? undefined : this.recognition?.candidates) ?? NONE;
    const shown = candidates.find((other) => sameEntry(other, this.value.entry)) ?? candidates[0];
    return shown ? piecesOf(shown) : NONE;
  }

  /** Starts recognizing with these settings, in place of any others. */
  open(settings: ReaderSettings): void {
    const old = this.#reader;
    this.#reader = new Reader(settings);
    this.#dropAnswer();
    this.found = this.inspection = undefined;
    this.retry();
    old?.close();
  }

  close(): void {
    this.#reader?.close();
    this.#reader = this.error = this.#unfinished = undefined;
    this.#dropAnswer();
    this.loading = false;
    this.#reading.cancel();
    this.#searching.cancel();
  }

  retry(): void {
    const reader = this.#reader;
    if (!reader) return;
    this.error = undefined;
    this.loading = true;
    this.ready = reader.open().then(() => {});
    const loaded = (): boolean => {
      if (reader === this.#reader) this.loading = false;
      return reader === this.#reader;
    };
    this.ready.then(
      () => loaded() && this.#listener.render(),
      (error: unknown) => loaded() && this.#fail(error),
    );
    this.#readInFull();
    this.#search(this.query);
  }

  /** Resolves when the ink is read in full and the search has its answer, or they have failed. */
  async settled(): Promise<void> {
    do {
      this.finish();
      await Promise.allSettled([this.ready, this.#reading.idle(), this.#searching.idle()]);
    } while (this.#unfinished);
  }

  /** Acts on the ink as it is now, once that is read. Any edit that does not wait `inTurn` calls it off. */
  async whenRead(act: () => void): Promise<void> {
    const { sheet } = this;
    const turns: Turn[] = (this.#turns = []);
    await this.settled();
    try {
      if (this.#turns === turns && this.sheet === sheet) act();
    } finally {
      if (this.#turns === turns) this.#turns = undefined;
      for (const turn of turns) this.inTurn(turn);
    }
  }

  /** Acts at once, or after the key that waits. */
  inTurn(turn: Turn): void {
    if (this.#turns) this.#turns.push(turn);
    else turn.act();
  }

  /** Adds a stroke that more are likely to follow. The caller must `finish` when none does. */
  write(trace: Trace): void {
    const sheet = withTrace(this.sheet, trace);
    // A value that enters itself must keep up with the ink, or a form could send 12 for 128.
    const entersItself = this.value.automatic || this.#listener.acceptsSure();
    if (this.#reader?.previews && !entersItself) this.#unfinished = sheet;
    this.edit(sheet);
  }

  /** Reads in full what was read only in part. */
  finish(): void {
    if (this.#unfinished) this.#readInFull();
  }

  /** Changes the ink. With `sameStep`, one undo takes back this edit and the one before. */
  edit(sheet: Sheet, sameStep = false): void {
    const change = (): void => {
      // An automatic value waits for the next answer, which most often confirms it.
      const kept = this.value.automatic && sheet.traces.length > 0 && this.#reader;
      if (!kept && this.value.text) this.withdrawn = true;
      this.#change(sheet, kept ? this.value : EMPTY);
    };
    if (sameStep) return change();
    const { reversal } = (this.#lastEdit = { before: this.sheet.traces, reversal: this.#reversal() });
    this.history.record(this, reversal, change);
  }

  /** Empties the field, whatever it holds. What a pick taught is unlearned, unless the pick `stands`. */
  empty(stands = false): void {
    this.#record(() => {
      if (stands) this.tutor.setAside();
      this.#listener.clearing();
      this.#change(BLANK, EMPTY);
    });
  }

  clear(): void {
    if (this.stale) this.#dropTurns();
    if (this.canClear) this.empty();
  }

  /** Takes back the value, and leaves the ink to be picked for again. */
  withdraw(): void {
    if (this.value.text) this.#record(() => this.setValue(EMPTY));
  }

  /** Takes back a stroke as if it had never been written, provided that it was the last edit. */
  retract(trace: Trace): void {
    const last = this.#lastEdit;
    if (last && this.sheet.traces.includes(trace) && !last.before.includes(trace)) this.history.retract(this, last.reversal);
  }

  /** Starts afresh, as for another patient: nothing from before can be brought back. */
  reset(sheet: Sheet, value: Value, announce: boolean): void {
    if (this.canClear && sheet.traces.length === 0) this.#listener.clearing();
    this.#dropTurns();
    this.#lastEdit = undefined;
    this.history.forget(this);
    this.tutor.settle();
    this.withdrawn = false;
    this.#dropAnswer();
    this.#change(sheet, value, announce);
  }

  /** `byHand` is false for a click that a script made. A pick `inPassing` is no reason to leave the field. */
  pick(entry: Candidate, byHand: boolean, inPassing = false): void {
    if (this.stale && !this.found) {
      // The list is for earlier ink, so the pick holds only if the answer to come still offers it.
      this.#pickWhenRead = { entry, byHand };
      return this.finish();
    }
    if (!this.#listener.admits(entry.text)) return this.refuse("noRoom");
    const value = pickedValue(entry, byHand);
    this.inspection = this.refusal = undefined;
    // A typed entry replaces the ink, which says something else.
    if (this.found) this.replace(value);
    else this.#enter(value);
    if (!inPassing) this.#listener.picked();
  }

  /** Puts a value in place of all that is written or typed. */
  replace(value: Value): void {
    this.#record(() => this.#change(BLANK, value));
  }

  refuse(refusal: Refusal | undefined): void {
    this.refusal = refusal;
    this.#listener.render();
  }

  arriveFrom(arrival: Arrival | undefined): void {
    this.arrival = arrival;
    this.#listener.render();
  }

  setValue(value: Value): void {
    const changed = this.#store(value);
    this.#listener.render();
    if (changed) this.#listener.valueChanged();
  }

  /** Opens the search, empty or on the text that was read. That text counts as typed only once it is edited. */
  openSearch(onReading: boolean): void {
    if (this.query !== undefined) return;
    this.#showsReading = onReading;
    this.finish();
    this.#search("");
  }

  /** Searches for what the writer has typed. Undefined closes the search. */
  search(query: string | undefined): void {
    this.#showsReading = false;
    this.refusal = undefined;
    if (query === undefined) this.#typing = {};
    if ((query ?? "") === (this.query ?? "")) this.#search(query);
    else this.#record(() => this.#search(query), query === undefined ? undefined : this.#typing);
  }

  #search(query: string | undefined): void {
    this.query = query;
    const [reader, text] = [this.#reader, query?.trim()];
    if (reader && text) {
      const show = (found: Candidate[]): void => {
        this.found = found;
        this.error = this.inspection = undefined;
        this.#listener.render();
      };
      this.#searching.run(() => reader.search(text, this.#listener.context()), show, this.#fail);
    } else {
      this.#searching.cancel();
      this.found = undefined;
    }
    this.#listener.render();
  }

  /** `tap` is the touch on the ink that asks for this, if it could also be a dot. */
  inspect(character: Piece | undefined, tap?: Trace): void {
    const ofWord = character?.word?.alternatives.map(({ text }) => text) ?? NONE;
    // The stroke numbers of a stale answer may name other strokes by now.
    const inspection = character && !this.stale ? { character, alternatives: ofWord, tap } : undefined;
    this.inspection = inspection;
    this.#listener.render();
    if (!inspection || (inspection.character.word?.characters.length ?? 1) > 1) return;
    const writer = this.tutor.usable;
    this.#reader?.alternatives(tracesOf(this.sheet, inspection.character), writer).then(
      (alternatives) => {
        if (this.inspection !== inspection) return;
        this.inspection = { ...inspection, alternatives: [...new Set([...ofWord, ...alternatives])] };
        this.#listener.render();
      },
      (error: unknown) => this.inspection === inspection && this.#fail(error),
    );
  }

  choose(text: string, byHand: boolean): void {
    if (!this.inspection) return;
    const sheet = withChoice(this.sheet, this.inspection.character, text);
    if (byHand) markByHand(sheet.pins.filter((pin) => !this.sheet.pins.includes(pin)));
    this.edit(sheet);
  }

  rewrite(): void {
    if (this.inspection) this.edit(withGap(this.sheet, this.inspection.character, this.characters));
  }

  #record(action: () => void, run?: object): void {
    this.history.record(this, this.#reversal(), action, run);
  }

  #reversal(): Reversal {
    const { sheet, value, query } = this;
    return () => {
      const back = this.#reversal();
      this.withdrawn = this.value.text !== "";
      this.#change(sheet, value);
      // A listener may have gone on to another record.
      if (query && this.history.holds(this)) this.#search(query);
      return back;
    };
  }

  #enter(value: Value): void {
    if (sameEntry(value.entry, this.value.entry)) this.setValue(value);
    else this.#record(() => this.setValue(value));
  }

  #store(value: Value): boolean {
    const old = this.value;
    this.value = value;
    this.tutor.follow(this.sheet, value, this.#reader);
    if (value.text) this.withdrawn = false;
    if (old.entry && value.entry) return !sameEntry(old.entry, value.entry);
    return old.text !== value.text || old.entry !== value.entry;
  }

  #change(sheet: Sheet, value: Value, announce = true): void {
    const inkChanged = sheet.traces !== this.sheet.traces;
    const answered = sheet === this.sheet && this.recognition && !this.stale;
    this.sheet = sheet;
    this.#typing = {};
    this.#showsReading = false;
    this.query = this.found = this.inspection = this.#pickWhenRead = this.refusal = this.arrival = undefined;
    this.#searching.cancel();
    const valueChanged = this.#store(value);
    if (!answered) this.#read();
    this.#listener.render();
    if (valueChanged && announce) this.#listener.valueChanged();
    if (inkChanged) this.#listener.inkChanged();
  }

  #readInFull(): void {
    this.#unfinished = undefined;
    this.#read();
  }

  #read(): void {
    const [reader, sheet] = [this.#reader, this.sheet];
    const partial = sheet === this.#unfinished;
    if (!partial) this.#unfinished = undefined;
    this.stale = sheet.traces.length > 0;
    if (reader && this.stale) {
      const read = async (): Promise<Recognition> => {
        await this.tutor.idle();
        return reader.read(sheet, this.#listener.context(), this.tutor.usable, partial);
      };
      // The full reading follows a partial one that fails, and reports a fault that lasts.
      if (partial) this.#reading.run(read, this.#showPreview, () => {});
      else this.#reading.run(read, this.#answer, this.#fail);
      return;
    }
    this.#reading.cancel();
    this.#dropAnswer();
    if (!this.stale) this.withdrawn = false;
  }

  #dropTurns(): void {
    for (const turn of this.#turns?.splice(0) ?? NONE) turn.drop?.();
    this.#turns = undefined;
  }

  #dropAnswer(): void {
    this.recognition = null;
    this.#preview = undefined;
  }

  readonly #showPreview = ({ candidates: [best] }: Recognition): void => {
    this.#preview = best && withNamesOf(this.recognition?.candidates[0], best);
    this.#listener.render();
  };

  readonly #answer = (recognition: Recognition): void => {
    this.recognition = recognition;
    this.stale = false;
    this.error = this.#preview = undefined;
    const early = this.#pickWhenRead;
    const picked = recognition.candidates.find((other) => sameEntry(other, early?.entry));
    this.#pickWhenRead = undefined;
    const best = acceptable(recognition);
    if (picked && !this.found) {
      this.pick(picked, !!early?.byHand);
    } else if (this.value.text && !this.value.automatic) {
      this.#listener.render();
    } else if (best && this.#listener.acceptsSure()) {
      this.setValue({ text: best.text, entry: best, automatic: true });
    } else {
      if (this.value.text) this.withdrawn = true;
      this.setValue(EMPTY);
    }
    if (this.recognition === recognition) this.#listener.recognized(recognition);
  };

  readonly #fail = (thrown: unknown): void => {
    const error = asKaruteInkError(thrown);
    // A failed load fails everything that waited for it, with one and the same error.
    const reported = error === this.error;
    this.error = error;
    if (this.stale) this.#dropAnswer();
    this.setValue(this.stale && this.value.automatic ? EMPTY : this.value);
    if (!reported) this.#listener.failed(error);
  };
}

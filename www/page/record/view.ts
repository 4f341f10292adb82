// The chart of one consultation: diagnoses, vitals, drugs, notes and lab results, all written on one pad.

import type { Candidate } from "karute-ink";
import type { KaruteInkEventMap } from "karute-ink/element";
import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { namesIn } from "../mentions.js";
import { confirmLoss } from "../ui/confirm.js";
import { actions, button, type Child, fill, h, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";
import { forgetPatient, heldBesidesChart, holdsPatient } from "../ui/patient.js";
import type { View } from "../ui/view.js";
import type { ActiveWriter } from "../writer/active-writer.js";
import { writerChooser } from "../writer/chooser.js";
import { Chart, hasEntries } from "./chart.js";
import { Handover } from "./diagnosis-handover.js";
import { DiagnosisList } from "./diagnosis-list.js";
import { dictionaryNote } from "./dictionary-note.js";
import { drugsSection } from "./drugs.js";
import { DOCK, type Field, fieldMaker, section } from "./fields.js";
import { planJpCore } from "./formats.js";
import { Labs } from "./labs.js";
import { Notes } from "./notes.js";
import { reviewAndSave } from "./review.js";
import { sampleControls } from "./samples.js";
import { serveUndo } from "./undoing.js";
import { Visit } from "./visit.js";
import { Vitals } from "./vitals.js";

/** How often an open page looks whether the day has changed. */
const CLOCK_MS = 30_000;

export class RecordView implements View {
  readonly id = "record";
  readonly title = { ja: "診療録", en: "Record" };
  readonly icon = "record";
  readonly content: HTMLElement;

  readonly #chart: Chart;
  readonly #pad: Field;
  readonly #list: DiagnosisList;
  readonly #vitals: Vitals;
  readonly #labs: Labs;
  readonly #notes: Notes;
  readonly #visit: Visit;
  readonly #handover: Handover;
  /** Lies under the docked pad, and so shows while that is elsewhere, as it is on a phone for the fields far below. */
  readonly #callPad = button(say("病名を書く", "Write a diagnosis"), () => this.#pad.focus(), { icon: "pen" });
  readonly #message = h("div", { class: "chart-message", role: "status" });
  readonly #next = button(say("次の病名", "New name"), () => this.#startNext(), { icon: "plus" });
  readonly #export = button(say("FHIR で書き出す", "Export as FHIR"), () => this.#exportChart(), { kind: "primary", icon: "download" });
  readonly #handOn = button(say("レセプト・共有", "Billing, sharing"), () => this.#handOnDiagnoses(), { icon: "download" });
  readonly #end = button(say("診療を終了", "End consultation"), () => this.#endConsultation());
  #isPadOpen = false;

  constructor(lexicon: ActiveLexicon, writers: ActiveWriter) {
    const makeField = fieldMaker(lexicon);
    const pad = (this.#pad = makeField({ name: "diagnosis", "aria-labelledby": "record-title" }));
    const chart = (this.#chart = new Chart(pad.history));
    this.#list = new DiagnosisList(chart, {
      remove: (id) => chart.remove(id, (wasOnPad) => wasOnPad && pad.withdraw()),
      reinstate: (id) => {
        if (!chart.reinstate(id, (wasOnPad) => wasOnPad && pad.clear())) this.#tell("info", say("同じ病名が入力済みです。", "It is listed already."));
      },
    });
    this.#vitals = new Vitals(chart, makeField);
    const drugs = drugsSection(chart, makeField, lexicon);
    this.#notes = new Notes(chart, makeField, this.#vitals, lexicon);
    this.#labs = new Labs(chart, makeField);
    this.#visit = new Visit(chart);
    this.#handover = new Handover(chart, pad);

    const [samples, dictionary] = [sampleControls(pad), dictionaryNote(lexicon)];
    const beneath = h("div", { class: "beneath" }, writerChooser(writers), dictionary.note, samples.next);
    const writing = h("div", { class: "writing" }, samples.caption, h("div", { id: DOCK }, this.#callPad), dictionary.problem, beneath);
    const title = h("h1", { id: "record-title" }, say("傷病名", "Diagnosis"));
    const diagnoses = section("diagnosis-entry", title, actions(pad, this.#next), this.#list.element);
    const visit = h("div", { class: "visit" }, this.#visit.element, actions(this.#export, this.#handOn, this.#end));
    const sheet = h("div", { class: "chart" }, writing, diagnoses, this.#vitals.element, drugs, this.#notes.element, this.#labs.element, visit);
    this.content = h("div", { class: "stack record" }, sheet, this.#message, samples.menu);

    pad.addEventListener("change", ({ detail }) => this.#picked(detail.entry));
    pad.addEventListener("karute-clear", () => chart.leave());
    const render = (): void => this.#render();
    chart.addEventListener("change", render);
    // Typing that is not picked yet changes nothing but the history.
    for (const type of ["change", "undo", "redo"]) chart.history.addEventListener(type, render);
    for (const type of ["karute-strokes", "keyup", "click"]) sheet.addEventListener(type, render);
    document.addEventListener("visibilitychange", render);
    setInterval(render, CLOCK_MS);
    sheet.addEventListener("pointerdown", () => this.#message.firstChild && fill(this.#message));
    sheet.addEventListener("karute-pad", (event) => {
      const isOpen = (this.#isPadOpen = (event as KaruteInkEventMap["karute-pad"]).detail.open);
      // An open pad may cover it, and the focus must not go where it cannot be seen.
      this.#callPad.tabIndex = isOpen ? -1 : 0;
      this.#callPad.setAttribute("aria-hidden", String(isOpen));
    });
    serveUndo(chart, this.content, (...message) => this.#tell("info", ...message));
    holdsPatient({ forget: () => this.#forget() });
    writers.serve(sheet);
    render();
  }

  get #fields(): Field[] {
    return [...this.content.querySelectorAll("karute-ink")];
  }

  shown(): void {
    this.#render();
    if (!this.#isPadOpen) this.#pad.showPad();
  }

  hasWork(): boolean {
    const { state } = this.#chart;
    return hasEntries(state) || state.patientId !== "" || this.#fields.some(holdsWriting);
  }

  reset(): void {
    this.#forget();
    this.#handover.forgetSender();
  }

  #forget(): void {
    for (const field of new Set([...this.#fields, ...this.#labs.fields])) field.reset();
    this.#chart.reset();
    for (const part of [this.#visit, this.#notes]) part.forgetEdits();
    fill(this.#message);
  }

  /**
   * A pick is listed at once. Until the pad is cleared or goes on to the next name it is about that
   * diagnosis, so a change of the ink withdraws it, and another pick corrects it.
   */
  #picked(entry: Candidate | null): void {
    const chart = this.#chart;
    if (chart.history.reversing) return;
    fill(this.#message);
    if (!entry) return chart.withdraw();
    const names = namesIn(entry);
    if (names.length > 0) return this.#pickedSeveral(names);
    const old = chart.state.diagnoses.find(({ id }) => id === chart.state.onPad)?.entry.text;
    const added = chart.pick(entry);
    const isTyped = this.#pad.strokes.length === 0;
    if (isTyped) this.#pad.advance();
    if (!added) this.#tell("info", say(`${entry.text}は入力済みです。`, `${entry.text} is already listed.`));
    else if (isTyped && old && old !== entry.text) this.#tell("info", say(`${old}を${entry.text}に直しました。`, `${old} was corrected to ${entry.text}.`));
  }

  /** Such a line is the whole list, so the pad goes on to the vital signs. */
  #pickedSeveral(names: readonly Candidate[]): void {
    const repeated = this.#chart.pickAll(names).map(({ text }) => text);
    this.#pad.advance();
    this.#vitals.focus();
    if (repeated.length > 0) this.#tell("info", say(`${repeated.join("、")}は入力済みです。`, `Already listed: ${repeated.join(", ")}.`));
  }

  #startNext(): void {
    this.#pad.advance();
    this.#pad.focus({ preventScroll: true });
  }

  /** False, once the user has been told, when the patient or a date is missing. */
  #isReady(): boolean {
    this.#render();
    fill(this.#message);
    const { missing } = this.#visit;
    missing?.focus();
    if (missing) this.#tell("warning", say("患者IDと記録日を入力してください。", "Enter the patient ID and the date."));
    else if (!this.#list.showWrongDate()) return true;
    else this.#tell("warning", say("開始日を入力し、転帰日はそれ以降にしてください。", "Enter the start date, and an outcome date that is not before it."));
    return false;
  }

  async #exportChart(): Promise<void> {
    const saved = this.#isReady() && (await reviewAndSave(planJpCore(this.#chart.state), this.#fields));
    if (saved) this.#tell("success", say(saved.ja, saved.en));
  }

  #handOnDiagnoses(): void {
    if (this.#isReady()) this.#handover.open();
  }

  async #endConsultation(): Promise<void> {
    const besides = heldBesidesChart();
    const agreed = await confirmLoss(
      say("診療を終了しますか？", "End this consultation?"),
      say(
        `患者ID、病名、バイタル、薬剤、検査、メモ、筆跡を消去します。${besides.map(({ ja }) => `${ja}も消去します。`).join("")}書き出していない内容は残りません。`,
        `The patient ID, diagnoses, vitals, drugs, lab results, notes and ink will be erased. ${besides.map(({ en }) => `So will ${en}. `).join("")}Only what you exported remains.`,
      ),
      say("消去して終了", "Erase and end"),
    );
    if (!agreed) return;
    forgetPatient();
    this.#render();
    this.#pad.focus();
  }

  #tell(tone: "info" | "success" | "warning", ...message: Child[]): void {
    fill(this.#message, message.length > 0 && notice(tone, ...message));
  }

  #render(): void {
    const { state, history } = this.#chart;
    this.#visit.render();
    this.#list.render();
    this.#export.disabled = !hasEntries(state) && !this.#fields.some(holdsWriting);
    this.#handOn.disabled = state.diagnoses.every(({ standing }) => standing === "removed");
    // What was deleted can still be brought back, and so is still there to be erased.
    this.#end.disabled = !this.hasWork() && history.isEmpty && heldBesidesChart().length === 0;
    this.#next.disabled = this.#pad.value === "";
  }
}

/** While recognition is off, ink makes no field invalid. */
function holdsWriting(field: Field): boolean {
  return field.validity.badInput || (field.hasAttribute("ink-only") && field.strokes.length > 0);
}

// The clinical form: the pad, and the diagnoses picked from it.

import type { Candidate } from "karute-ink";
import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { starterListNote, unreadableNotice } from "../dictionary/notices.js";
import { confirmLoss } from "../ui/confirm.js";
import { actions, button, card, fill, h, notice } from "../ui/dom.js";
import { count, plural, say } from "../ui/language.js";
import type { View } from "../ui/view.js";
import { DiagnosisList } from "./diagnosis-list.js";
import { Notes } from "./notes.js";
import { sampleControls } from "./samples.js";
import { Visit } from "./visit.js";

export class RecordView implements View {
  readonly id = "record";
  readonly title = { ja: "診療録", en: "Record" };
  readonly icon = "record";
  readonly content: HTMLElement;

  readonly #lexicon: ActiveLexicon;
  // Until the lexicon is known the pad only takes ink, or it would read with the bundled list.
  readonly #pad = h("karute-ink", {
    name: "diagnosis",
    "ink-only": true,
    "aria-labelledby": "record-title",
  });
  readonly #lexiconProblem = h("div", { class: "slot" });
  readonly #lexiconNote = h("div", { class: "slot" });
  readonly #list = new DiagnosisList((entry) => this.#removed(entry));
  readonly #notes: Notes;
  readonly #visit = new Visit();
  readonly #message = h("div", { role: "status" });
  readonly #empty = h(
    "p",
    { class: "empty" },
    say("候補を選ぶと、ここに病名とコードが入ります。", "Pick a candidate to list it here with its codes."),
  );
  readonly #next = button(say("次の病名", "Next"), () => this.#startNext(), { icon: "plus" });
  readonly #export = button(say("FHIR で書き出す", "Export as FHIR"), () => this.#exportDiagnoses(), {
    kind: "primary",
    icon: "download",
  });
  readonly #end = button(say("診療を終了", "End consultation"), () => this.#endConsultation());
  /** The listed diagnosis that was picked for the ink now on the pad. */
  #written: Candidate | undefined;

  constructor(lexicon: ActiveLexicon) {
    this.#lexicon = lexicon;
    this.#notes = new Notes(lexicon);
    const title = h("h1", { id: "record-title" }, say("傷病名", "Diagnosis"));
    const samples = sampleControls(this.#pad);
    const writing = h(
      "section",
      { class: "card writing" },
      h("div", { class: "card-head" }, title, actions(samples.next, this.#next)),
      this.#lexiconProblem,
      this.#pad,
      samples.caption,
      this.#lexiconNote,
    );
    const record = card(
      say("今回の診療", "This consultation"),
      this.#empty,
      this.#list.element,
      this.#visit.element,
      h("div", { class: "actions spread" }, this.#export, this.#end),
      this.#message,
    );
    this.content = h("div", { class: "columns record" }, writing, record, this.#notes.element, samples.menu);

    this.#pad.addEventListener("change", ({ detail }) => this.#picked(detail.entry));
    this.#pad.addEventListener("karute-strokes", () => this.#render());
    this.#visit.element.addEventListener("input", () => this.#render());
    for (const type of ["input", "karute-strokes"]) {
      this.#notes.element.addEventListener(type, () => this.#render());
    }
    lexicon.addEventListener("change", () => this.#useLexicon());
    this.#render();
  }

  hasWork(): boolean {
    const started = this.#visit.started || this.#notes.started;
    return this.#list.entries.length > 0 || started || this.#pad.strokes.length > 0;
  }

  reset(): void {
    this.#list.clear();
    this.#visit.reset();
    this.#notes.reset();
    this.#emptyPad();
  }

  /**
   * A pick is listed at once. Picking again, or writing on, withdraws it, as the ink then says
   * something else; clearing the pad leaves it listed.
   */
  #picked(entry: Candidate | null): void {
    const hasInk = this.#pad.strokes.length > 0;
    if (this.#written && hasInk) this.#list.remove(this.#written);
    this.#written = undefined;
    fill(this.#message);
    if (entry) {
      if (this.#list.entries.length === 0) this.#visit.refreshDate();
      const added = this.#list.add(entry);
      if (!hasInk) this.#emptyPad();
      else if (added) this.#written = entry;
      if (!added) this.#tell("info", `${entry.text}は入力済みです。`, `${entry.text} is already listed.`);
    }
    this.#render();
  }

  #removed(entry: Candidate): void {
    // Setting the ink keeps it and withdraws the pad's value.
    if (entry === this.#written) this.#pad.strokes = [...this.#pad.strokes];
    fill(this.#message);
    this.#render();
  }

  #startNext(): void {
    this.#emptyPad();
    this.#pad.focus({ preventScroll: true });
  }

  /** Unlike `clear`, this leaves nothing for Undo to bring back. */
  #emptyPad(): void {
    this.#pad.strokes = [];
    this.#written = undefined;
    fill(this.#message);
    this.#render();
  }

  #exportDiagnoses(): void {
    const { entries } = this.#list;
    if (this.#visit.export(entries, this.#notes.text)) {
      const exported = plural(entries.length, "diagnosis", "diagnoses");
      const [ja, en] = this.#notes.text ? ["とメモ", " and the note"] : ["", ""];
      this.#tell("success", `${count(entries.length)}件${ja}を書き出しました。`, `Exported ${exported}${en}.`);
    } else {
      this.#tell("warning", "患者IDと記録日を入力してください。", "Enter the patient ID and the date.");
    }
  }

  async #endConsultation(): Promise<void> {
    const agreed = await confirmLoss(
      say("診療を終了しますか？", "End this consultation?"),
      say(
        "患者ID、病名、メモ、筆跡を消去します。書き出していない内容は残りません。",
        "The patient ID, diagnoses, notes and ink will be erased. Only what you exported remains.",
      ),
      say("消去して終了", "Erase and end"),
    );
    if (!agreed) return;
    this.reset();
    this.#pad.focus();
  }

  #useLexicon(): void {
    const { state, bytes, usable } = this.#lexicon;
    this.#pad.lexicon = bytes;
    this.#pad.toggleAttribute("ink-only", !usable);
    const problem = state.kind === "unreadable" && unreadableNotice(this.#lexicon, state.error);
    fill(this.#lexiconProblem, problem);
    const link = (ja: string, en: string): Node => h("a", { href: "#dictionary" }, say(ja, en));
    fill(
      this.#lexiconNote,
      state.kind === "bundled" &&
        notice("info", h("p", {}, starterListNote(), " ", link("辞書を取り込む", "Import a master"))),
      state.kind === "imported" &&
        notice("info", h("p", {}, link("辞書", "Dictionary"), `: ${state.lexicon.fileNames.join(", ")}`)),
    );
  }

  #tell(tone: "info" | "success" | "warning", ja: string, en: string): void {
    fill(this.#message, notice(tone, say(ja, en)));
  }

  #render(): void {
    const listed = this.#list.entries.length > 0;
    this.#empty.hidden = listed;
    this.#export.disabled = !listed && !this.#notes.text;
    this.#end.disabled = !this.hasWork();
    this.#next.disabled = this.#pad.value === "";
  }
}

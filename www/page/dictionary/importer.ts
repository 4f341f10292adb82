// From dropped files to the lexicon in use, with progress, cancelling and a report.

import { type CompileProgress, KaruteInkError, previewLists } from "karute-ink";
import { actions, button, fill, h, hint, notice } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { say } from "../ui/language.js";
import type { ActiveLexicon } from "./active-lexicon.js";
import { columnChoice } from "./columns.js";
import { compileFiles, type Reading } from "./compilation.js";
import { asksForEncoding, encodingCheck, encodingChoice } from "./encoding.js";
import { importFailure } from "./failure.js";
import { buildReport, importSuccess } from "./report.js";

/** The part of the bar that reading fills; compiling fills the rest. */
const READING_SHARE = 0.6;

export class Importer {
  readonly element: HTMLElement;
  readonly #lexicon: ActiveLexicon;
  readonly #input = h("input", { type: "file", multiple: true, hidden: true });
  readonly #choose = button(say("ファイルを選ぶ", "Choose files"), () => this.#input.click(), {
    kind: "primary",
  });
  readonly #cancel = button(say("中止", "Cancel"), () => this.#running?.abort());
  readonly #stage = h("span");
  readonly #bar = h("progress");
  readonly #progress = h(
    "div",
    { class: "import-progress", hidden: true },
    h("label", {}, this.#stage, this.#bar),
    this.#cancel,
  );
  readonly #outcome = h("div", { role: "status" });
  readonly #report = h("div", { class: "stack report" });
  #running: AbortController | undefined;

  constructor(lexicon: ActiveLexicon) {
    this.#lexicon = lexicon;
    this.#input.addEventListener("change", () => {
      const files = [...(this.#input.files ?? [])];
      // Or choosing the same file again, once mended, would do nothing.
      this.#input.value = "";
      void this.#import(files);
    });
    // The last report says that its lexicon is in use.
    lexicon.addEventListener("change", () => this.busy || this.reset());
    const parts = [this.#dropZone(), this.#progress, this.#outcome, this.#report];
    this.element = h("div", { class: "stack" }, ...parts);
  }

  get busy(): boolean {
    return this.#running !== undefined;
  }

  reset(): void {
    this.#running?.abort();
    this.#running = undefined;
    this.#progress.hidden = true;
    fill(this.#outcome);
    fill(this.#report);
  }

  #dropZone(): HTMLElement {
    const zone = h(
      "div",
      { class: "drop-zone" },
      icon("upload"),
      h("strong", {}, say("ここにファイルや zip をドロップ", "Drop files or zips here")),
      hint(
        say(
          "まとめて選んだファイルは1つの辞書になり、使用中の辞書と置き換わります。マスターの更新ファイルと新しい版は、使用中の辞書に反映します。変換はこの端末の中で行います。",
          "Files chosen together become one dictionary, which replaces the one in use. An update or a newer release of a master is applied to the one in use. It is compiled on this device.",
        ),
      ),
      this.#choose,
      this.#input,
    );
    zone.addEventListener("dragover", () => zone.classList.add("hovered"));
    zone.addEventListener("dragleave", () => zone.classList.remove("hovered"));
    zone.addEventListener("drop", (event) => {
      zone.classList.remove("hovered");
      void this.#import([...(event.dataTransfer?.files ?? [])]);
    });
    return zone;
  }

  /** A new import takes the place of one that is still running. */
  async #import(files: readonly File[], reading: Reading = {}): Promise<void> {
    if (files.length === 0) return;
    this.reset();
    const running = (this.#running = new AbortController());
    const { signal } = running;
    this.#showProgress({ stage: "reading", done: 0, total: 1 });
    this.#progress.hidden = false;
    this.#cancel.focus();

    const retry = (change: Reading): void => void this.#import(files, { ...reading, ...change });
    const retryAs = (encoding: string): void => retry({ encoding });
    const { encoding, columns } = reading;
    const columnsOf = (error?: unknown): HTMLElement =>
      columnChoice(() => previewLists(files, { encoding, columns }), (named) => retry({ columns: named }), error);
    let outcome: HTMLElement;
    let details: HTMLElement[] = [];
    try {
      const { state } = this.#lexicon;
      const stored = state.kind === "imported" ? state.lexicon : undefined;
      const onProgress = (progress: CompileProgress): void => this.#showProgress(progress);
      const { bytes, report, fileNames, applied } = await compileFiles(files, stored, { ...reading, onProgress, signal });
      const masters = report.masters.map(({ format, date }) => ({ format, date }));
      await this.#lexicon.adopt(bytes, { fileNames, masters }, signal);
      [outcome, details] = [importSuccess(report, applied !== undefined), buildReport(report)];
      if (encoding) details.unshift(encodingCheck(this.#lexicon.recognizer(), retryAs));
      if (report.sources.some(({ format }) => format === "table")) details.push(columnsOf());
      if (applied === "release") {
        const label = say("このファイルだけで辞書を作り直す", "Make the dictionary of these files alone");
        details.push(actions(button(label, () => retry({ replaces: true }))));
      }
    } catch (error) {
      const remedy = (encoding !== undefined || asksForEncoding(error)) && encodingChoice(retryAs);
      const isAmbiguous = error instanceof KaruteInkError && error.kind === "ambiguous-source";
      if (!signal.aborted && !asksForEncoding(error) && (isAmbiguous || columns)) details = [columnsOf(error)];
      outcome = signal.aborted
        ? notice("info", say("中止しました。辞書は元のままです。", "Cancelled. The dictionary is unchanged."))
        : importFailure(error, remedy);
    }
    if (this.#running !== running) return;
    if (document.activeElement === this.#cancel) this.#choose.focus();
    this.reset();
    fill(this.#outcome, outcome);
    fill(this.#report, ...details);
  }

  #showProgress({ stage, file = "", done, total }: CompileProgress): void {
    const share = total > 0 ? done / total : 0;
    if (stage === "reading") {
      this.#bar.value = READING_SHARE * share;
      fill(this.#stage, say(`読み込み中 ${file}`, `Reading ${file}`));
    } else {
      this.#bar.value = READING_SHARE + (1 - READING_SHARE) * share;
      fill(this.#stage, say("辞書に変換中", "Compiling"));
    }
  }
}

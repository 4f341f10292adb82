// From dropped scans to exported readings.

import { KaruteInkError } from "karute-ink/paper";
import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { confirmLoss } from "../ui/confirm.js";
import { actions, button, fill, h, hint, notice } from "../ui/dom.js";
import { download, localDate } from "../ui/download.js";
import { icon } from "../ui/icons.js";
import { type Phrase, plural, say } from "../ui/language.js";
import { holdsPatient } from "../ui/patient.js";
import { Editor } from "./editor/editor.js";
import { failure, fileButton, IMAGE_TYPES } from "./files.js";
import type { OwnForms } from "./own-forms.js";
import { MAX_SHEETS, Pile } from "./pile.js";
import { SharedReader } from "./reader.js";
import { refresher } from "./refresher.js";
import { sheetView } from "./sheet-view.js";
import { nameOf, type Sheet } from "./sheet.js";
import { summaryOf } from "./summary.js";
import { Templates } from "./templates.js";

export class Desk {
  readonly element: HTMLElement;
  readonly #pile: Pile;
  readonly #editor: Editor;
  readonly #stage = h("span");
  readonly #bar = h("progress");
  readonly #progress = h(
    "div",
    { class: "scan-progress", hidden: true },
    h("label", {}, this.#stage, this.#bar),
    button(say("中止", "Cancel"), () => this.#pile.stop()),
  );
  readonly #toolbar = h("div", { class: "scan-toolbar", hidden: true });
  readonly #parts = {
    failures: h("div", { class: "stack scan-failures" }),
    waiting: h("div", { class: "stack scan-waiting" }),
    summary: h("p", { role: "status" }),
    tabs: h("div", { class: "actions scan-tabs" }),
    sheet: h("div"),
  };
  readonly #refresh = {
    failures: refresher(this.#parts.failures),
    waiting: refresher(this.#parts.waiting),
    summary: refresher(this.#parts.summary),
    tabs: refresher(this.#parts.tabs),
    sheet: refresher(this.#parts.sheet),
  };

  constructor(lexicon: ActiveLexicon, own: OwnForms) {
    const reader = new SharedReader(lexicon);
    const pile = (this.#pile = new Pile(reader));
    const body = h("div", { class: "stack scan-desk" });
    this.#editor = new Editor(reader, own, lexicon, (isOpen) => (body.hidden = isOpen));
    const templates = new Templates(reader, own, this.#editor, ({ changed, hasNew }) => {
      const isAffected = ({ reading }: Sheet): boolean => reading.form === null || changed.includes(reading.form) || reading.otherPrint !== undefined;
      if (changed.length > 0) pile.readAgain(pile.sheets.filter((sheet) => hasNew || isAffected(sheet)));
    });
    lexicon.addEventListener("change", () => pile.readAgain(pile.sheets));
    const save = button(say("JSON を保存", "Export JSON"), () => this.#export(), { kind: "primary", icon: "download" });
    const discard = button(say("すべて消去", "Clear all"), () => this.#discard(), { kind: "danger" });
    const { failures, waiting, summary, tabs, sheet } = this.#parts;
    fill(this.#toolbar, summary, actions(save, discard));
    fill(body, this.#intake(), this.#progress, failures, waiting, this.#toolbar, tabs, sheet, templates.element);
    this.element = h("div", {}, body, this.#editor.element);
    pile.addEventListener("change", () => {
      body.classList.toggle("has-sheets", pile.sheets.length > 0);
      templates.showRefused();
      this.#render();
    });
    pile.addEventListener("progress", () => this.#showProgress());
    holdsPatient({ describe: () => this.#describe(), forget: () => pile.clear() });
  }

  get hasWork(): boolean {
    return this.#hasScans || this.#editor.hasWork;
  }

  get #hasScans(): boolean {
    return this.#pile.waiting.length > 0 || !this.#pile.isExported;
  }

  reset(): void {
    this.#editor.close();
    this.#pile.clear();
  }

  /** The name of a file that failed may be a patient's too. */
  #describe(): Phrase | undefined {
    const { sheets, waiting, failures } = this.#pile;
    const pages = sheets.length;
    if (pages === 0) {
      return waiting.length + failures.length > 0 ? { ja: "スキャン画面の内容", en: "what is in the Scan view" } : undefined;
    }
    const [ja, en] = this.#hasScans ? ["（未保存）", ", which you have not exported"] : ["", ""];
    return { ja: `スキャンした用紙 ${pages} 枚${ja}`, en: `${plural(pages, "scanned page", "scanned pages")}${en}` };
  }

  #intake(): HTMLElement {
    const take = (files: File[]): void => this.#pile.add(files);
    const zone = h(
      "div",
      { class: "scan-drop" },
      icon("upload"),
      h("strong", {}, say("ここにスキャン画像をドロップ", "Drop scans here")),
      hint(
        say(
          "PNG、JPEG、TIFF、PDF。この端末の中で読み取り、保存も送信もしません。",
          "PNG, JPEG, TIFF or PDF. They are read on this device, and neither stored nor sent.",
        ),
      ),
      actions(
        fileButton(say("画像を選ぶ", "Choose scans"), IMAGE_TYPES, take, "primary"),
        button(say("見本を試す", "Try the sample"), () => this.#takeSample(), { icon: "play" }),
      ),
    );
    zone.addEventListener("dragover", () => zone.classList.add("hovered"));
    zone.addEventListener("dragleave", () => zone.classList.remove("hovered"));
    zone.addEventListener("drop", (event) => {
      zone.classList.remove("hovered");
      take([...(event.dataTransfer?.files ?? [])]);
    });
    return zone;
  }

  async #takeSample(): Promise<void> {
    const name = "filled-sample.jpg";
    try {
      const response = await fetch(new URL("../../../forms/filled-sample.jpg", import.meta.url));
      if (!response.ok) throw new Error(`the server answered HTTP ${response.status}`);
      this.#pile.add([new File([await response.blob()], name)]);
    } catch (cause) {
      const error = new KaruteInkError("download-failed", cause instanceof Error ? cause.message : String(cause));
      this.#pile.failures.push({ file: new File([], name), error });
      this.#render();
    }
  }

  #showProgress(): void {
    const { run, waiting } = this.#pile;
    this.#progress.hidden = !run;
    if (!run || !waiting[0]) return fill(this.#stage);
    const total = run.done + waiting.length;
    const place = `${run.done + 1}/${total} ${nameOf(waiting[0])}`;
    fill(this.#stage, say(`読み取り中 ${place}`, `Reading ${place}`));
    if (run.share === undefined) this.#bar.removeAttribute("value");
    else this.#bar.value = (run.done + run.share) / total;
  }

  #render(): void {
    const [pile, refresh] = [this.#pile, this.#refresh];
    const { sheets, waiting, failures, repeats, current, run } = pile;
    this.#showProgress();
    this.#toolbar.hidden = sheets.length === 0;
    const { ja, en } = summaryOf(pile);
    refresh.summary([ja], () => [say(ja, en)]);
    refresh.failures([...failures, ...repeats], () => [
      ...failures.map((it) => failure(nameOf(it), it.error, actions(button(say("閉じる", "Dismiss"), () => pile.dismiss(it))))),
      ...repeats.map((name) => notice("info", say(`${name}: 同じ内容のページは取り込み済みです。重ねて取り込みません。`, `${name}: its pages are here already, and are not taken twice.`))),
    ]);
    const isHeld = !run && waiting.length > 0;
    refresh.waiting([isHeld && waiting.length, pile.isFull], () => [isHeld && this.#waitingNotice()]);
    const flags = sheets.map(flagOf);
    refresh.tabs([...sheets, ...flags], () => (sheets.length > 1 ? sheets.map((sheet) => this.#tab(sheet)) : []));
    [...this.#parts.tabs.children].forEach((tab, at) => tab.setAttribute("aria-pressed", String(sheets[at] === current)));
    refresh.sheet([current, current?.earlier.length], () => [current && sheetView(current, this.#toolsFor(current))]);
  }

  #waitingNotice(): HTMLElement {
    const pile = this.#pile;
    const count = pile.waiting.length;
    const title = h("strong", {}, say(`まだ読み取っていないものが ${count} 件あります`, `${count} not yet read`));
    const drop = pile.waiting.some(({ replaces }) => !replaces) && button(say("残りは読み取らない", "Leave the rest out"), () => pile.dropWaiting());
    if (!pile.isFull || pile.waiting[0]?.replaces) {
      return notice("warning", title, actions(button(say("続きを読み取る", "Read the rest"), () => pile.resume()), drop));
    }
    const advice = say(
      `一度に扱えるのは ${MAX_SHEETS} 枚までです。確認を終えたら、ここまでを保存して画面から消し、続きを読み取ります。`,
      `${MAX_SHEETS} pages are held at once. When you have checked these, export and clear them to read the rest.`,
    );
    const goOn = async (): Promise<void> => {
      await this.#export();
      pile.remove(...pile.sheets);
      pile.resume();
    };
    return notice("warning", title, advice, actions(button(say("保存して続きを読み取る", "Export, and read the rest"), goOn), drop));
  }

  #tab(sheet: Sheet): HTMLElement {
    const flag = flagOf(sheet);
    const label = h("span", {}, nameOf(sheet.source), " ", flag && h("span", { class: "badge warning" }, flag));
    return button(label, () => this.#pile.show(sheet));
  }

  #toolsFor(sheet: Sheet): HTMLElement {
    const { form } = sheet.reading;
    const { rejected = [] } = sheet.source;
    const readAgain = (without: readonly string[]) => () => this.#pile.readAgain([sheet], without);
    return actions(
      form !== null && button(say("この用紙ではない", "It is not this form"), readAgain([...rejected, form])),
      rejected.length > 0 && button(say("用紙の除外を取り消す", "Allow every form again"), readAgain([])),
      button(say("このページを外す", "Remove this page"), () => this.#remove(sheet), { kind: "danger" }),
    );
  }

  async #remove(sheet: Sheet): Promise<void> {
    const hasWork = sheet.earlier.length > 0 || sheet.fields.some((field) => field.hasWork);
    const question = say(`${nameOf(sheet.source)} を外しますか？`, `Remove ${nameOf(sheet.source)}?`);
    const consequence = say("このページの修正は失われます。", "Your corrections to it will be lost.");
    if (!hasWork || (await confirmLoss(question, consequence, say("外す", "Remove")))) this.#pile.remove(sheet);
  }

  async #export(): Promise<void> {
    download(`karute-ink-scans-${localDate()}.json`, "application/json", await this.#pile.exportText());
    this.#pile.isExported = true;
  }

  async #discard(): Promise<void> {
    const question = say("読み取り結果をすべて消去しますか？", "Clear all readings?");
    const consequence = say("保存していない結果と修正は失われます。", "Readings and corrections that were not exported will be lost.");
    if (!this.#hasScans || (await confirmLoss(question, consequence, say("消去", "Clear")))) this.#pile.clear();
  }
}

function flagOf({ reading, unconfirmed }: Sheet): string | false {
  return reading.form === null ? "?" : unconfirmed > 0 && String(unconfirmed);
}

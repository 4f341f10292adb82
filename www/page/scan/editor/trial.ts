// Tries a form that is not saved yet on a filled copy, which stays in memory only.

import { actions, button, card, fill, h, hint, notice } from "../../ui/dom.js";
import { say } from "../../ui/language.js";
import { holdsPatient } from "../../ui/patient.js";
import { failure, fileButton, IMAGE_TYPES } from "../files.js";
import type { FormFiles } from "../own-forms.js";
import { DRAFT, type SharedReader } from "../reader.js";
import { sheetView } from "../sheet-view.js";
import { Sheet } from "../sheet.js";

/** Of a longer file, the copy is sought on this many pages. */
const MOST_PAGES = 10;

export class Trial {
  readonly element: HTMLElement;
  readonly #reader: SharedReader;
  readonly #draft: () => FormFiles | undefined;
  readonly #outcome = h("div", { class: "form-trial" });
  readonly #again = button(say("いまの設定でもう一度試す", "Try it again as it is now"), () => this.#copy && this.#run(this.#copy));
  #copy: File | undefined;
  #runs = 0;

  constructor(reader: SharedReader, draft: () => FormFiles | undefined) {
    [this.#reader, this.#draft] = [reader, draft];
    const choose = fileButton(say("記入済みの用紙で試す", "Try it on a filled copy"), IMAGE_TYPES, ([file]) => file && this.#run(file));
    const help = say("記入済みの用紙をこの設定で読み取ります。画像も結果も保存しません。", "Reads a filled copy with these fields. Neither the copy nor its readings are stored.");
    this.element = h("div", { class: "stack" }, card(say("試し読み", "Trial"), hint(help), actions(choose, this.#again)), this.#outcome);
    holdsPatient({ describe: () => this.#copy && { ja: "試し読みの用紙", en: "the copy that a form is tried on" }, forget: () => this.forget() });
  }

  forget(): void {
    this.#runs++;
    this.#copy = undefined;
    this.#again.hidden = true;
    fill(this.#outcome);
  }

  async #run(file: File): Promise<void> {
    [this.#copy, this.#again.hidden] = [file, false];
    const [run, form] = [++this.#runs, this.#draft()];
    fill(this.#outcome, form && notice("info", say("読み取っています…", "Reading…")));
    if (!form) return;
    const outcome = await this.#read(file, form).catch((error: unknown) => failure(file.name, error));
    if (run === this.#runs) fill(this.#outcome, outcome);
  }

  async #read(file: File, form: FormFiles): Promise<HTMLElement> {
    await this.#reader.useDraft(form);
    const reader = await this.#reader.get();
    const pages = Math.min(await reader.countPages(file), MOST_PAGES);
    for (let page = 1; page <= pages; page++) {
      const reading = await reader.read(file, { page, forms: [DRAFT] });
      if (reading.form !== null) return sheetView(new Sheet({ file, page }, reading, this.#reader));
    }
    const advice = say("同じ用紙か、全体が写っているかを確かめてください。", "See that it is the same form, and that all of it was scanned.");
    return notice("warning", h("strong", {}, say("この白紙と一致しません", "It does not match this blank")), advice);
  }
}

// The blank forms that scans are matched against: the bundled four, the clinic's, and the user's own.

import { bundledTemplates, KaruteInkError } from "karute-ink/paper";
import { clinicForms, stemOf } from "../offline/clinic.js";
import { actions, button, card, errorDetail, fill, h, hint, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { Editor } from "./editor/editor.js";
import { failure, fileButton, IMAGE_TYPES } from "./files.js";
import { exportFiles, exportForms, importForms, parseJson } from "./form-file.js";
import type { FormFiles, OwnForms } from "./own-forms.js";
import { ownList, sizeOf } from "./own-list.js";
import type { SharedReader } from "./reader.js";
import { refresher } from "./refresher.js";

const TITLES = new Map<string, readonly [string, string]>([
  ["first-visit", ["初診記録", "First visit"]],
  ["progress-notes", ["経過記録", "Progress notes"]],
  ["referral", ["診療情報提供書", "Referral letter"]],
  ["ambulance-report", ["救急活動記録（英語）", "Ambulance care report"]],
]);

const isJson = (file: File): boolean => /\.json$/i.test(file.name);
const bytesOf = async (file: Blob | Response): Promise<Uint8Array<ArrayBuffer>> => new Uint8Array(await file.arrayBuffer());

/** Each image with the file of fields of its name, and each JSON file that has no image. */
function paired(files: readonly File[]): { file: File; fields?: File | undefined }[] {
  const namesakes = (file: File): File[] => files.filter((other) => stemOf(other.name) === stemOf(file.name));
  const own = files.filter((file) => !isJson(file) || namesakes(file).every(isJson));
  return own.map((file) => ({ file, fields: isJson(file) ? undefined : namesakes(file).find(isJson) }));
}

/** A File can no longer be read once it has changed on disk, so its bytes are kept. */
async function formOf(image: File, fields: File | undefined): Promise<FormFiles> {
  return { name: stemOf(image.name), image: await bytesOf(image), fields: fields && (await bytesOf(fields)) };
}

export class Templates {
  readonly element: HTMLElement;
  readonly #reader: SharedReader;
  readonly #own: OwnForms;
  readonly #editor: Editor;
  readonly #changed: (change: ReturnType<SharedReader["use"]>) => void;
  readonly #outcome = h("div", { class: "stack", role: "status" });
  readonly #refused = h("div", { class: "stack" });
  readonly #showRefused = refresher(this.#refused);
  readonly #clinicList = h("ul", { class: "scan-templates clinic" });
  readonly #clinicFailures = h("div", { class: "stack" });
  readonly #export = button(say("自院の用紙を書き出す", "Export your forms"), () => exportForms(this.#own.all), { icon: "download" });
  readonly #clinic = new Map<string, FormFiles>();

  constructor(reader: SharedReader, own: OwnForms, editor: Editor, changed: (change: ReturnType<SharedReader["use"]>) => void) {
    [this.#reader, this.#own, this.#editor, this.#changed] = [reader, own, editor, changed];
    const quiet = (label: Node, act: () => unknown): HTMLElement => button(label, act, { kind: "quiet" });
    const list = ownList(own, "scan-templates own", (form) => [
      this.#titleOf(form),
      quiet(say("白紙", "Blank"), () => exportFiles(form, "image")),
      form.fields && quiet(say("欄定義", "Fields"), () => exportFiles(form, "fields")),
      this.#editButton(form.name, () => form),
    ]);
    this.element = card(
      say("用紙", "Forms"),
      h("ul", { class: "scan-templates" }, ...bundledTemplates().map((it) => this.#bundledRow(it))),
      this.#clinicList,
      list,
      this.#clinicFailures,
      this.#refused,
      this.#outcome,
      actions(
        fileButton(say("自院の用紙を追加", "Add your own form"), `${IMAGE_TYPES},.json`, (files) => this.#add(files)),
        fileButton(say("書き出した用紙を読み込む", "Import forms"), ".json", (files) => this.#add(files)),
        this.#export,
      ),
      hint(
        say(
          "未記入の用紙をスキャンして追加すると、欄の候補を示します。欄に名前を付けて保存すると、この端末に残ります。同じ名前の欄定義（JSON）があれば、一緒に選べます。",
          "Add a scan of an unused sheet, and its fields are proposed for you to name. A saved form stays on this device. If you have a JSON file of fields of the same name, choose it too.",
        ),
      ),
    );
    own.addEventListener("change", () => this.#use());
    this.#use();
    void this.#addClinics();
  }

  showRefused(): void {
    const refused = [...this.#reader.refused];
    this.#showRefused(refused.flat(), () => refused.map(([name, error]) => failure(name, error)));
  }

  /** One of the user's own takes the place of any other form of its name. */
  #use(): void {
    this.#export.hidden = this.#own.all.length === 0;
    fill(this.#outcome);
    this.#changed(this.#reader.use(new Map([...this.#clinic, ...this.#own.all.map((form) => [form.name, form] as const)])));
  }

  async #addClinics(): Promise<void> {
    fill(this.#clinicFailures);
    const { files, problems } = await clinicForms();
    const failures: HTMLElement[] = problems.map((problem) => notice("error", errorDetail(problem)));
    const rows: HTMLElement[] = [];
    for (const { file, fields } of paired(files.map((it) => new File([it.bytes], it.name)))) {
      try {
        if (isJson(file)) throw new KaruteInkError("invalid-template", "the blank image of the same name is missing", { japanese: "同じ名前の白紙の画像がありません" });
        const form = await formOf(file, fields);
        const count = await this.#reader.validate(form);
        this.#clinic.set(form.name, form);
        const owner = h("span", { class: "hint" }, say("院内共通", "The clinic's"));
        rows.push(h("li", {}, h("span", {}, form.name), sizeOf(count), owner, this.#editButton(form.name, () => form)));
      } catch (error) {
        failures.push(failure(`clinic/${file.name}`, error));
      }
    }
    fill(this.#clinicList, ...rows);
    const retry = button(say("院内の用紙を読み込み直す", "Load the clinic's forms again"), () => this.#addClinics());
    fill(this.#clinicFailures, ...failures, failures.length > 0 && actions(retry));
    if (rows.length > 0) this.#use();
  }

  /** A blank without fields goes to the editor. One file that fails costs no other. */
  async #add(files: readonly File[]): Promise<void> {
    const [notices, wipes]: [HTMLElement[], number] = [[], this.#own.wipes];
    const attempt = (name: string, work: () => Promise<unknown>): Promise<unknown> => work().catch((error: unknown) => notices.push(failure(name, error)));
    const keep = async (form: FormFiles): Promise<void> => {
      const count = await this.#reader.validate(form);
      const { filledIn } = await (await this.#reader.get()).propose(form.image);
      if (wipes !== this.#own.wipes || !(await this.#mayKeep(form.name, filledIn.length > 0))) return;
      await this.#own.save(form, count);
    };
    fill(this.#outcome, notice("info", say("用紙を確認しています…", "Checking the form…")));
    for (const { file, fields } of paired(files)) {
      await attempt(file.name, async () => {
        if (wipes !== this.#own.wipes) return;
        if (isJson(file)) for (const form of await importForms(file)) await attempt(form.name, () => keep(form));
        else if (fields) await keep(await formOf(file, fields));
        else await this.#editor.create(await formOf(file, undefined));
      });
    }
    fill(this.#outcome, ...notices);
  }

  async #mayKeep(name: string, isFilledIn: boolean): Promise<boolean> {
    if (isFilledIn && !(await this.#editor.confirmFilledIn(name))) return false;
    return !this.#own.has(name) || this.#editor.confirmReplacing(name);
  }

  /** A copy keeps the name of the form that it stands in for, so its own title is shown too. */
  #titleOf({ name, fields }: FormFiles): HTMLElement | undefined {
    if (!fields || !this.#standsIn(name)) return undefined;
    const { title = name } = parseJson(fields) as { title?: string };
    return title === name ? undefined : h("span", {}, title);
  }

  #standsIn(name: string): boolean {
    return TITLES.has(name) || this.#clinic.has(name);
  }

  /** Saving a form that is not the user's own makes a copy, which takes its place on this device. */
  #editButton(name: string, filesOf: () => FormFiles | Promise<FormFiles>): HTMLElement {
    const edit = async (): Promise<void> => {
      try {
        await this.#editor.edit(this.#own.all.find((form) => form.name === name) ?? (await filesOf()), this.#standsIn(name));
      } catch (error) {
        fill(this.#outcome, failure(name, error));
      }
    };
    return button(say("編集", "Edit"), edit, { kind: "quiet" });
  }

  #bundledRow({ name, image, fields }: ReturnType<typeof bundledTemplates>[number]): HTMLElement {
    const [ja, en] = TITLES.get(name) ?? [name, name];
    const link = (url: URL, extension: string, label: Node): HTMLElement => h("a", { href: url.href, download: `${name}.${extension}` }, label);
    const filesOf = async (): Promise<FormFiles> => ({ name, image: await bytesOf(await fetch(image)), fields: await bytesOf(await fetch(fields)) });
    return h("li", {}, say(ja, en), link(image, "png", say("白紙", "Blank")), link(fields, "json", say("欄定義", "Fields")), this.#editButton(name, filesOf));
  }
}

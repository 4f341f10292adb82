// Sets a form up: from a blank, through its fields and a trial on a filled copy, to the stored form.

import type { Box, FieldDefinition, FormReading } from "karute-ink/paper";
import type { ActiveLexicon } from "../../dictionary/active-lexicon.js";
import { confirmLoss } from "../../ui/confirm.js";
import { actions, button, card, field as labelled, fill, h, hint, notice } from "../../ui/dom.js";
import { say } from "../../ui/language.js";
import { failure } from "../files.js";
import { parseJson, safeName } from "../form-file.js";
import type { FormFiles, OwnForms } from "../own-forms.js";
import type { SharedReader } from "../reader.js";
import { Draft, titleOf } from "./draft.js";
import { select } from "./settings.js";
import { Trial } from "./trial.js";
import { Workbench } from "./workbench.js";

/** A file that is to become a form, and how it is taken. */
interface Origin {
  readonly file: FormFiles;
  readonly pages: number;
  readonly page: number;
  readonly turns: number;
}

interface Opened {
  readonly image: Uint8Array<ArrayBuffer>;
  readonly picture: FormReading;
  readonly fields: readonly { field: FieldDefinition; heading?: string }[];
  readonly title: string;
  /** The name of the form that is being changed. */
  readonly name?: string;
  /** Its title as it is stored, if another title is to rename it. */
  readonly storedTitle?: string | undefined;
  readonly origin?: Origin;
  readonly filledIn?: readonly Box[];
  readonly resembles?: string | undefined;
}

export class Editor {
  readonly element = h("section", { class: "stack form-editor", tabindex: "-1", hidden: true });
  readonly #reader: SharedReader;
  readonly #own: OwnForms;
  readonly #lexicon: ActiveLexicon;
  readonly #toggled: (isOpen: boolean) => void;
  readonly #trial: Trial;
  readonly #problems = h("div", { class: "stack form-problems" });
  #session: { opened: Opened; draft: Draft; bench: Workbench; title: HTMLInputElement } | undefined;
  #whenClosed: (() => void) | undefined;
  #opener: Element | null = null;

  constructor(reader: SharedReader, own: OwnForms, lexicon: ActiveLexicon, toggled: (isOpen: boolean) => void) {
    [this.#reader, this.#own, this.#lexicon, this.#toggled] = [reader, own, lexicon, toggled];
    this.#trial = new Trial(reader, () => this.#files());
  }

  get hasWork(): boolean {
    const session = this.#session;
    return session !== undefined && (session.draft.isChanged || session.title.value !== session.opened.title);
  }

  /** Resolves when the editor is closed, and fails if the blank cannot be used. */
  async create(file: FormFiles): Promise<void> {
    const pages = await (await this.#reader.get()).countPages(file.image);
    return this.#open(() => this.#proposed({ file, pages, page: 1, turns: 0 }, file.name));
  }

  /** A form that `standsIn` for a bundled one or the clinic's keeps that one's name, whatever its title. */
  edit(form: FormFiles, standsIn: boolean): Promise<void> {
    const { name, image } = form;
    return this.#open(async () => {
      if (!form.fields) return { ...(await this.#proposed({ file: form, pages: 1, page: 1, turns: 0 }, name)), name, storedTitle: standsIn ? undefined : name, resembles: undefined };
      await this.#reader.validate(form);
      const { title = name, fields } = parseJson(form.fields) as { title?: string; fields: FieldDefinition[] };
      return { name, image, title, storedTitle: standsIn ? undefined : title, fields: fields.map((field) => ({ field })), picture: await this.#pictureOf(image) };
    });
  }

  close(): void {
    this.#session = undefined;
    this.#trial.forget();
    this.#reader.dropDraft();
    fill(this.element);
    this.element.hidden = true;
    this.#toggled(false);
    this.#whenClosed?.();
    if (this.#opener instanceof HTMLElement) this.#opener.focus();
    [this.#whenClosed, this.#opener] = [undefined, null];
  }

  confirmFilledIn(name: string): Promise<boolean> {
    const consequence = say(
      "記入は画像ごとこの端末に保存され、同じ場所に書かれた文字は読めなくなります。未記入の用紙をスキャンし直すことをお勧めします。",
      "That writing would be stored on this device, and would hide whatever is written in its place on a copy. It is better to scan an unused sheet.",
    );
    return confirmLoss(say(`「${name}」の白紙に記入があるようです`, `The blank of ${name} seems to have been filled in`), consequence, say("このまま保存", "Save it as it is"));
  }

  confirmReplacing(name: string): Promise<boolean> {
    const consequence = say("いまの白紙と欄の定義は失われます。", "Its present blank and fields will be lost.");
    return confirmLoss(say(`同じ名前の用紙「${name}」を置き換えますか？`, `Replace the form ${name}?`), consequence, say("置き換える", "Replace"));
  }

  async #open(load: () => Promise<Opened>): Promise<void> {
    const [wipes, opener] = [this.#own.wipes, document.activeElement];
    const opened = await load();
    // Another form may have been opened while this one loaded.
    if (this.#session || wipes !== this.#own.wipes) return;
    this.#opener = opener;
    this.#show(opened);
    return new Promise((resolve) => (this.#whenClosed = resolve));
  }

  /** Browsers cannot show every kind of blank, and the reader can. */
  async #pictureOf(image: Uint8Array): Promise<FormReading> {
    return (await this.#reader.get()).read(image, { forms: [] });
  }

  async #proposed(origin: Origin, title: string): Promise<Opened> {
    this.#reader.dropDraft();
    const blank = await (await this.#reader.get()).propose(origin.file.image, { page: origin.page, turns: origin.turns });
    return { ...blank, origin, title, picture: await this.#pictureOf(blank.image) };
  }

  #show(opened: Opened): void {
    const { picture, fields, filledIn = [], resembles, origin } = opened;
    const draft = new Draft([picture.width, picture.height], fields);
    const bench = new Workbench(draft, picture.preview, filledIn, this.#lexicon);
    const title = h("input", { type: "text", autocomplete: "off", spellcheck: "false", maxlength: "100", value: opened.title });
    this.#session = { opened, draft, bench, title };
    this.#trial.forget();
    fill(this.#problems);
    const save = button(say("用紙を保存", "Save the form"), async () => {
      save.disabled = true;
      await this.#save().catch((error: unknown) => fill(this.#problems, failure(title.value, error)));
      save.disabled = false;
    }, { kind: "primary" });
    const head = card(
      say("用紙の設定", "Set up a form"),
      h("div", { class: "form-head" }, labelled(say("用紙の名前", "The form's name"), title), origin && this.#pageChooser(origin), actions(origin && this.#turner(origin), button(say("閉じる", "Close"), () => this.#leave()), save)),
      filledIn.length > 0 &&
        notice(
          "warning",
          h("strong", {}, say("この白紙には記入があるようです", "This blank seems to have been filled in")),
          say("赤い枠の部分を確かめてください。手書きであれば、未記入の用紙をスキャンし直してください。", "Look at what is framed in red. If it is handwriting, scan an unused sheet."),
        ),
      resembles !== undefined &&
        notice("info", say(`登録済みの用紙「${resembles}」と同じに見えます。欄を変えるだけなら、その用紙を編集してください。`, `It looks just like the form ${resembles}. To change its fields, edit that form.`)),
      fields.length === 0 && hint(say("欄の候補は見つかりませんでした。「欄を描く」で囲んでください。", "No field was found. Draw each with Draw a field.")),
      this.#problems,
    );
    fill(this.element, head, bench.element, this.#trial.element);
    this.element.hidden = false;
    this.#toggled(true);
    this.element.focus({ preventScroll: true });
    this.element.scrollIntoView({ block: "start" });
  }

  #turner(origin: Origin): HTMLElement {
    return button(say("右に回転", "Turn right"), () => this.#retake({ ...origin, turns: origin.turns + 1 }));
  }

  #pageChooser(origin: Origin): HTMLElement | false {
    const numbers = Array.from({ length: origin.pages }, (_, at) => String(at + 1));
    const chooser = select(numbers.map((it) => [it, it, it] as const), String(origin.page), (page) => {
      chooser.value = String(origin.page);
      void this.#retake({ ...origin, page: Number(page) });
    });
    return origin.pages > 1 && labelled(say("ページ", "Page"), chooser);
  }

  async #retake(origin: Origin): Promise<void> {
    const session = this.#session;
    const consequence = say("欄の候補を作り直すため、ここまでの欄の設定は失われます。", "Its fields are proposed anew, and your changes to them will be lost.");
    if (!session || (session.draft.isChanged && !(await confirmLoss(say("白紙を取り直しますか？", "Take the blank anew?"), consequence, say("取り直す", "Take it anew"))))) return;
    fill(this.#problems, notice("info", say("欄を探しています…", "Looking for fields…")));
    try {
      const opened = await this.#proposed(origin, session.title.value);
      if (this.#session === session) this.#show({ ...session.opened, resembles: undefined, ...opened });
    } catch (error) {
      fill(this.#problems, failure(origin.file.name, error));
    }
  }

  /** Undefined if something must be mended first, which is then shown. */
  #files(): FormFiles | undefined {
    if (!this.#session) return undefined;
    const { opened, draft, bench, title } = this.#session;
    const [{ fault }, text] = [draft, title.value.trim()];
    fill(this.#problems);
    const kept = text === (opened.storedTitle?.trim() ?? text) ? opened.name : undefined;
    if (text && !fault) return { name: kept ?? safeName(text), image: opened.image, fields: draft.file(text) };
    fill(this.#problems, notice("error", fault ? h("span", {}, titleOf(fault.field), ": ", say(fault.ja, fault.en)) : say("用紙に名前を付けてください。", "Give the form a name.")));
    if (fault) draft.select({ id: fault.field.id });
    if (fault) bench.focusName();
    else title.focus();
    this.#problems.scrollIntoView({ block: "nearest" });
    return undefined;
  }

  async #save(): Promise<void> {
    const [session, form] = [this.#session, this.#files()];
    if (!session || !form) return;
    const count = await this.#reader.validate(form);
    const { name, filledIn = [] } = session.opened;
    if (filledIn.length > 0 && !(await this.confirmFilledIn(form.name))) return;
    if (name !== form.name && this.#reader.names.includes(form.name) && !(await this.confirmReplacing(form.name))) return;
    if (this.#session !== session) return;
    await this.#own.save(form, count);
    if (name !== undefined && name !== form.name) await this.#own.remove(name);
    this.close();
  }

  async #leave(): Promise<void> {
    const consequence = say("保存していない欄の設定は失われます。", "Your changes to its fields will be lost.");
    if (!this.hasWork || (await confirmLoss(say("保存せずに閉じますか？", "Close without saving?"), consequence, say("保存せずに閉じる", "Close without saving")))) this.close();
  }
}

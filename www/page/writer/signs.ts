// Teaches a writer's own sign or abbreviation for a name, and forgets one.

import type { Lesson, Writer } from "karute-ink";
import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { actions, button, field, fill, forScreenReaders, h, hint, japanese, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";
import { Activity } from "./activity.js";

const RESULTS = 6;

export class SignLesson extends Activity {
  readonly #writer: Writer;
  readonly #query = h("input", { type: "search", required: true, maxlength: "200", autocomplete: "off", spellcheck: "false" });
  readonly #found = h("div", { class: "actions" });
  readonly #prompt = h("p", { class: "prompt", lang: "ja", "aria-live": "polite" });
  readonly #signs = h("ul", { class: "written" });
  readonly #teach = button(say("このサインを覚えさせる", "Learn this sign"), () => this.#learn(), { kind: "primary" });
  readonly #undo = button(say("今のを取り消す", "Take that back"), () => this.#unlearn());
  #entry: string | undefined;
  #last: Lesson | undefined;

  constructor(lexicon: ActiveLexicon, writer: Writer, onClose: () => void) {
    super(lexicon);
    this.#writer = writer;
    const find = h("button", { class: "button plain" }, say("探す", "Find"));
    const form = h("form", { class: "new-writer" }, field(say("サインで表す名称", "The name that it stands for"), this.#query), find);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.#search();
    });
    const how = say(
      "名称を選び、自分の略語や記号を3回ほど書いてください。同じように書くと、その名称が候補に出ます。",
      "Choose a name, and write your own abbreviation or mark for it about three times. Ink like it then offers that name.",
    );
    const tools = actions(this.#teach, this.#undo, button(say("閉じる", "Close"), onClose));
    const title = h("h2", { id: "activity-title" }, say("サインを登録", "Teach a sign"));
    fill(this.element, title, hint(how), form, this.#found, this.#prompt, this.pad, tools, this.outcome, this.#signs);
    void this.step(() => this.#list());
  }

  protected render(): void {
    this.#teach.disabled = this.busy || !this.#entry || !this.hasInk;
    this.#undo.disabled = this.busy || !this.#last;
    for (const control of this.element.querySelectorAll<HTMLButtonElement>("form button, li button")) control.disabled = this.busy;
  }

  #search(): Promise<void> {
    return this.step(async (recognizer) => {
      const entries = await recognizer.search(this.#query.value, RESULTS);
      // A sign stands for one name of the list, without modifiers.
      const names = new Set(entries.map((entry) => entry.name ?? entry.text));
      const choices = [...names].map((name) => button(japanese(name), () => this.#choose(name)));
      fill(this.#found, ...choices, names.size === 0 && hint(say("辞書にありません。", "Not in the dictionary.")));
    });
  }

  #choose(name: string): void {
    this.#entry = name;
    fill(this.#prompt, name);
    this.render();
  }

  #learn(): Promise<void> {
    return this.step(async (recognizer) => {
      const entry = this.#entry ?? "";
      this.#last = await recognizer.teachSign(this.#writer, this.pad.strokes, entry);
      this.pad.reset();
      await this.#list();
      fill(this.outcome, notice("success", say(`${entry}のサインとして覚えました。`, `Learned as a sign for ${entry}.`)));
    });
  }

  #unlearn(): Promise<void> {
    return this.step(async (recognizer) => {
      if (this.#last) await recognizer.unlearn(this.#last);
      this.#last = undefined;
      await this.#list();
    });
  }

  #forget(entry: string): Promise<void> {
    return this.step(async () => {
      await this.#writer.forgetSign(entry);
      this.#last = undefined;
      await this.#list();
      this.element.focus({ preventScroll: true });
    });
  }

  async #list(): Promise<void> {
    const row = (entry: string): HTMLElement => {
      const label = forScreenReaders(say(`${entry}のサインを削除`, `Forget the sign for ${entry}`));
      return h("li", {}, h("div", {}, japanese(entry)), button(label, () => this.#forget(entry), { kind: "quiet", icon: "close" }));
    };
    fill(this.#signs, ...(await this.#writer.summary()).signs.map(row));
  }
}

// Prompts names and gathers the ink for them, so that a clinic can measure its own writers.

import type { Entry } from "karute-ink";
import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { unreadableNotice } from "../dictionary/notices.js";
import { Prompter } from "../dictionary/prompter.js";
import {
  actions,
  button,
  card,
  errorDetail,
  fill,
  forScreenReaders,
  h,
  hint,
  japanese,
  notice,
} from "../ui/dom.js";
import { download, localDate } from "../ui/download.js";
import { count, plural, say } from "../ui/language.js";
import type { View } from "../ui/view.js";
import type { ActiveWriter } from "../writer/active-writer.js";
import { Classroom } from "../writer/classroom.js";
import { phraseCard } from "../writer/phrase-cards.js";
import type { SetPhrases } from "../writer/set-phrases.js";
import { type LabelledInk, thumbnail, toJsonLines } from "./ink-file.js";

export class PracticeView implements View {
  readonly id = "practice";
  readonly title = { ja: "練習", en: "Practice" };
  readonly icon = "pen";
  readonly content: HTMLElement;

  readonly #lexicon: ActiveLexicon;
  readonly #classroom: Classroom;
  // No candidates: seeing them would make people write more neatly than they do at work.
  readonly #pad = h("karute-ink", { "ink-only": true, "aria-labelledby": "practice-task" });
  readonly #promptText = h("p", { class: "prompt", lang: "ja", "aria-live": "polite" });
  readonly #problem = h("div", { class: "slot" });
  readonly #list = h("ol", { class: "written", tabindex: "-1" });
  readonly #tally = h("p", { role: "status", class: "hint" });
  readonly #keep = button(say("記録して次へ", "Keep, next name"), () => this.#keepInk(), {
    kind: "primary",
  });
  readonly #skip = button(say("別の名称にする", "Skip"), () => this.#advance());
  readonly #save = button(say("ファイルに保存", "Save as a file"), () => this.#saveFile(), {
    icon: "download",
  });
  readonly #samples = new Set<LabelledInk>();
  #saved = true;
  #prompter = new Prompter();
  #prompt: Entry | undefined;
  #asking: Prompter | undefined;

  constructor(lexicon: ActiveLexicon, writers: ActiveWriter, phrases: SetPhrases) {
    this.#lexicon = lexicon;
    const task = say("いつもの速さで書いてください", "Write this at your usual speed");
    const writing = h(
      "section",
      { class: "card writing" },
      h("h2", { id: "practice-task" }, task),
      this.#problem,
      this.#promptText,
      this.#pad,
      actions(this.#keep, this.#skip),
    );
    const gathered = card(
      say("記録した筆跡", "Ink gathered"),
      this.#tally,
      this.#list,
      actions(this.#save),
      hint(
        say(
          "保存したファイルで、書き手ごとの認識率を測れます。",
          "The saved file lets you measure accuracy on your own writers:",
        ),
      ),
      h("code", { class: "detail command" }, "karute-ink evaluate --lexicon LIST FILE"),
    );
    this.#classroom = new Classroom(lexicon, writers, writing);
    this.content = h(
      "div",
      { class: "stack" },
      h("h1", {}, say("練習と筆跡の収集", "Practice and gather ink")),
      h("div", { class: "columns" }, writing, h("div", { class: "stack" }, this.#classroom.card, gathered, phraseCard(phrases))),
    );

    this.#pad.addEventListener("karute-strokes", () => this.#render());
    lexicon.addEventListener("change", () => {
      this.#prompter = new Prompter();
      // Ink on the pad keeps the name that it was written for.
      if (this.#pad.strokes.length === 0) this.#showPrompt(undefined);
      if (!this.content.hidden) this.shown();
    });
    this.#render();
  }

  shown(): void {
    if (!this.#prompt) void this.#ask();
  }

  hasWork(): boolean {
    return (this.#samples.size > 0 && !this.#saved) || this.#pad.strokes.length > 0 || this.#classroom.hasInk;
  }

  reset(): void {
    this.#samples.clear();
    fill(this.#list);
    this.#pad.strokes = [];
    this.#showPrompt(undefined);
  }

  #keepInk(): void {
    if (!this.#prompt) return;
    const sample = { label: this.#prompt.text, strokes: this.#pad.strokes };
    const remove = (): void => {
      this.#samples.delete(sample);
      row.remove();
      this.#list.focus({ preventScroll: true });
      this.#saved = false;
      this.#render();
    };
    const label = forScreenReaders(say(`${sample.label}を削除`, `Remove ${sample.label}`));
    const row: HTMLElement = h(
      "li",
      {},
      h("div", {}, japanese(sample.label), thumbnail(sample)),
      button(label, remove, { kind: "quiet", icon: "close" }),
    );
    this.#samples.add(sample);
    this.#list.prepend(row);
    this.#saved = false;
    this.#advance();
  }

  #advance(): void {
    this.#pad.strokes = [];
    this.#showPrompt(undefined);
    void this.#ask();
  }

  async #ask(): Promise<void> {
    const [prompter, { state, usable }] = [this.#prompter, this.#lexicon];
    fill(this.#problem, state.kind === "unreadable" && unreadableNotice(this.#lexicon, state.error));
    if (!usable || this.#asking === prompter) return;
    this.#asking = prompter;
    try {
      const entry = await prompter.next(await this.#lexicon.recognizer());
      if (!entry) throw Object.assign(new Error("no name of this dictionary was found"), { japanese: "この辞書から名称が見つかりません" });
      if (prompter === this.#prompter) this.#showPrompt(entry);
    } catch (error) {
      const message = say("名称を取り出せませんでした。", "No name could be drawn from the dictionary.");
      const retry = actions(button(say("再試行", "Retry"), () => this.#ask()));
      if (prompter === this.#prompter) {
        fill(this.#problem, notice("error", message, errorDetail(error), retry));
      }
    } finally {
      if (this.#asking === prompter) this.#asking = undefined;
    }
  }

  #showPrompt(entry: Entry | undefined): void {
    this.#prompt = entry;
    fill(this.#promptText, entry?.text);
    this.#render();
  }

  #saveFile(): void {
    download(`practice-${localDate()}.jsonl`, "application/jsonl", toJsonLines([...this.#samples]));
    this.#saved = true;
    this.#render();
  }

  #render(): void {
    const { size } = this.#samples;
    this.#keep.disabled = !this.#prompt || this.#pad.strokes.length === 0;
    this.#save.disabled = size === 0;
    const [ja, en] = this.#saved ? ["保存済み", "saved"] : ["未保存", "not saved yet"];
    const tally: [string, string] =
      size === 0
        ? ["まだありません。", "None yet."]
        : [`${count(size)}件・${ja}`, `${plural(size, "name", "names")}, ${en}`];
    // Rewriting it on every stroke would make a screen reader repeat it.
    const text = say(...tally);
    if (text.textContent !== this.#tally.textContent) fill(this.#tally, text);
  }
}

// One field in the list: its writing, its reading and verdict, and the means to correct it.

import type { Entry } from "karute-ink";
import { codeChips } from "../record/diagnosis.js";
import { button, errorDetail, fill, forScreenReaders, h } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { Picture } from "./picture.js";
import { type Choice, type FieldState, Item } from "./sheet.js";

export type Search = (query: string) => Promise<Entry[]>;

const BADGES = {
  empty: ["空欄", "Empty"],
  sure: ["確実", "Sure"],
  confirmed: ["確認済み", "Confirmed"],
  corrected: ["修正済み", "Corrected"],
  unsure: ["要確認", "Unsure"],
  unknown: ["辞書にありません", "Not in the dictionary"],
  unreadable: ["読み取れません", "Unreadable"],
} as const;

let lastId = 0;

export class FieldRow {
  readonly element = h("li", { class: "scan-field", tabindex: "-1" });
  readonly #field: FieldState;
  readonly #search: Search;
  readonly #changed: () => void;
  readonly #outline: SVGPolygonElement;
  readonly #badge = h("span");
  readonly #labelId = `scan-field-${++lastId}`;

  constructor(field: FieldState, picture: Picture, search: Search, changed: () => void) {
    this.#field = field;
    this.#search = search;
    this.#changed = changed;
    const { name, label, outline, content, verdict, words, reason } = field.reading;
    this.#outline = picture.outline(outline);
    this.#outline.addEventListener("click", () => {
      this.element.closest("details")?.setAttribute("open", "");
      this.element.focus({ preventScroll: true });
      this.element.scrollIntoView({ block: "center" });
    });
    this.element.addEventListener("focusin", () => this.#outline.classList.add("current"));
    this.element.addEventListener("focusout", () => this.#outline.classList.remove("current"));

    const title = h("h3", { id: this.#labelId }, label ?? name);
    // All of the field is shown, so that writing which was missed can be seen.
    const written = [...outline, ...words.flatMap((word) => word.outline)];
    const showsWriting = content === "mark" ? verdict !== "sure" : verdict !== "empty";
    this.element.dataset.field = this.#outline.dataset.outline = name;
    fill(
      this.element,
      h(
        "div",
        { class: "scan-field-head" },
        content === "mark" ? this.#tickBox(title) : title,
        this.#badge,
      ),
      showsWriting && picture.closeUp(written),
      reason !== undefined && errorDetail(reason),
      content !== "mark" && this.#words(),
      words.length === 0 && field.status === "unconfirmed" && this.#acceptance(),
    );
    this.#showStatus();
  }

  #showStatus(): void {
    const { status, reading } = this.#field;
    // Where no lexicon was used, "not in the dictionary" would mislead.
    const isPlain =
      reading.verdict === "unknown" &&
      (reading.content !== "entries" || reading.words.length === 0);
    const [ja, en] =
      BADGES[status !== "unconfirmed" ? status : isPlain ? "unsure" : reading.verdict];
    this.#badge.className = `badge ${status === "unconfirmed" ? "warning" : status}`;
    this.#outline.dataset.status = this.element.dataset.status = status;
    fill(this.#badge, say(ja, en));
  }

  #edited(): void {
    this.#showStatus();
    this.#changed();
  }

  #tickBox(title: HTMLElement): HTMLElement {
    const box = h("input", { type: "checkbox", checked: this.#field.checked });
    box.addEventListener("change", () => {
      this.#field.checked = box.checked;
      this.#field.seen = true;
      this.#edited();
    });
    return h("label", { class: "scan-tick" }, box, title);
  }

  #acceptance(): HTMLElement {
    const accept = button(say("このままでよい", "Accept as it is"), () => {
      this.#field.seen = true;
      this.element.focus();
      accept.remove();
      this.#edited();
    });
    return accept;
  }

  #words(): HTMLElement {
    const list = h(
      "div",
      { class: "scan-words" },
      ...this.#field.items.map((item) => this.#word(item)),
    );
    const add = (): void => {
      const item = new Item();
      this.#field.items.push(item);
      const word = this.#word(item);
      adder.before(word);
      word.querySelector("input")?.focus();
    };
    const adder = button(say("追加", "Add"), add, { kind: "quiet", icon: "plus" });
    adder.setAttribute("aria-describedby", this.#labelId);
    list.append(adder);
    return list;
  }

  #word(item: Item): HTMLElement {
    // Spell checkers and form history would send or keep what is typed.
    const input = h("input", {
      type: "text",
      "aria-labelledby": this.#labelId,
      autocomplete: "off",
      spellcheck: "false",
    });
    const codes = h("p", { class: "chips" });
    const choices = h("div", { class: "scan-choices" });
    const element = h(
      "div",
      { class: "scan-word" },
      h("div", { class: "field" }, input),
      codes,
      choices,
    );

    const show = (offered: readonly Choice[]): void => {
      const { choice, status } = item;
      element.dataset.status = status;
      fill(codes, ...(status === "unconfirmed" ? [] : describe(choice)));
      const others = offered.filter((other) => status === "unconfirmed" || other !== choice);
      fill(choices, ...others.map(offer));
    };
    const offer = (choice: Choice): HTMLElement => {
      const { text, match, codes } = choice;
      const label = h("span", {}, text, codes?.icd10 && h("small", {}, " ", codes.icd10));
      if (match === "corrected" || match === "completion")
        label.append(h("small", {}, " ", say("推定", "guessed")));
      label.prepend(forScreenReaders(say("選ぶ: ", "Choose: ")));
      return button(label, () => {
        item.choose(choice);
        input.value = text;
        show([]);
        this.element.focus({ preventScroll: true });
        this.#edited();
      });
    };
    const candidates = item.word?.candidates ?? [];
    input.value = item.choice.text;
    input.addEventListener("focus", () => choices.hasChildNodes() || show(candidates));
    input.addEventListener("input", () => {
      // Typed text loses the old codes at once; it gets new ones only by a choice.
      const text = input.value;
      item.choose({ text });
      show(candidates);
      this.#edited();
      if (this.#field.reading.content !== "entries" || !text.trim()) return;
      const typed = item.choice;
      void this.#search(text).then(
        (found) => item.choice === typed && found.length > 0 && show(found),
      );
    });
    show(item.status === "unconfirmed" ? candidates : []);
    return element;
  }
}

function describe({ codes = {}, modifiers = [], needsModifier }: Choice): Node[] {
  const caution = h(
    "span",
    { class: "badge warning" },
    say("修飾語が必要です", "Needs a modifier"),
  );
  return [codes, ...modifiers.map((modifier) => modifier.codes)]
    .flatMap(codeChips)
    .concat(needsModifier ? caution : []);
}

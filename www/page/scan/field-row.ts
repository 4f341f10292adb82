// One field in the list: its writing, its reading and verdict, and the means to correct it.

import type { Caution, Corner, Outline } from "karute-ink/paper";
import { button, errorDetail, fill, h, hint } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { FieldState } from "./field.js";
import type { Item } from "./item.js";
import { doubtOf, options, tickBox } from "./marks.js";
import type { Picture } from "./picture.js";
import { refresher } from "./refresher.js";
import { type WordBox, wordBox } from "./word-box.js";

const BADGES = {
  empty: ["空欄", "Empty"],
  sure: ["確実", "Sure"],
  confirmed: ["確認済み", "Confirmed"],
  corrected: ["修正済み", "Corrected"],
  unsure: ["要確認", "Unsure"],
  unknown: ["辞書にありません", "Not in the dictionary"],
  unreadable: ["読み取れません", "Unreadable"],
} as const;

const CAUTIONS: Record<Caution, [string, string]> = {
  unnamed: ["名前のない欄です。見出しを確かめてください。", "Nobody has named this field. Look at its heading."],
  "other-print": ["見出しが登録された用紙と違うかもしれません。", "Its heading may not be the form's."],
  "outside-fields": ["どの欄にも入らない書き込みです。不要なら文字を消してください。", "This is written outside every field. Empty the box if it is nothing."],
  "runs-on": ["書き込みが欄の外へ続いているかもしれません。", "The writing may go on outside the field."],
};

let lastId = 0;

export function titleOf({ reading, isOutside }: FieldState): Node {
  return isOutside ? say("欄外の書き込み", "Writing outside the fields") : new Text(reading.label ?? reading.name);
}

export class FieldRow {
  readonly element = h("li", { class: "scan-field", tabindex: "-1" });
  readonly #field: FieldState;
  readonly #edited: () => void;
  readonly #outline: SVGPolygonElement;
  readonly #badge = h("span");
  readonly #notes = h("div", { class: "scan-notes" });
  readonly #showNotes = refresher(this.#notes);
  readonly #boxes: WordBox[] = [];
  readonly #labelId = `scan-field-${++lastId}`;
  readonly #accept = button(say("このままでよい", "Accept as it is"), () => {
    this.#field.accept();
    this.element.focus();
    this.#edited();
  });

  constructor(field: FieldState, picture: Picture, edited: () => void) {
    this.#field = field;
    this.#edited = edited;
    const { name, outline, content, verdict, words, reason, reasonJapanese, cautions = [] } = field.reading;
    this.#outline = picture.outline(outline);
    this.#outline.addEventListener("click", () => {
      this.element.closest("details")?.setAttribute("open", "");
      this.element.focus({ preventScroll: true });
      this.element.scrollIntoView({ block: "center" });
    });
    this.element.addEventListener("focusin", () => this.#outline.classList.add("current"));
    this.element.addEventListener("focusout", () => this.#outline.classList.remove("current"));

    const title = h("h3", { id: this.#labelId }, titleOf(field));
    // All of the field is shown, so that writing which was missed can be seen.
    const written = [...outline, ...words.flatMap((word) => word.outline)];
    const showsWriting = content === "mark" ? verdict !== "sure" : verdict !== "empty";
    this.element.dataset.field = this.#outline.dataset.outline = name;
    fill(
      this.element,
      h("div", { class: "scan-field-head" }, content === "mark" ? tickBox(field, title, edited) : title, this.#badge),
      showsWriting && picture.closeUp(content === "mark" ? around(outline) : written),
      reason !== undefined && errorDetail({ message: reason, japanese: reasonJapanese }),
      ...cautions.map((caution) => verdict !== "empty" && hint(say(...CAUTIONS[caution]))),
      content === "choice" && options(field, this.#labelId, edited),
      !field.isMarked && this.#words(),
      this.#notes,
      this.#accept,
    );
    this.refresh();
  }

  refresh(): void {
    const field = this.#field;
    const { status, reading, conflict, error, date, items } = field;
    // Where no lexicon was used, "not in the dictionary" would mislead.
    const isUnknown = reading.verdict === "unknown" && reading.content === "entries" && items.some((item) => item.isGuess);
    const open = isUnknown ? "unknown" : reading.verdict === "unreadable" ? "unreadable" : "unsure";
    const [ja, en] = BADGES[status === "unconfirmed" ? open : status];
    this.#badge.className = `badge ${status === "unconfirmed" ? "warning" : status}`;
    this.#outline.dataset.status = this.element.dataset.status = status;
    fill(this.#badge, say(ja, en));
    this.#showNotes([conflict, error, date], () => [
      doubtOf(field),
      date !== undefined && hint(say(`日付 ${date}`, `Date ${date}`)),
      error !== undefined && hint(say("この修正を検査できませんでした。", "This correction could not be checked.")),
      error !== undefined && errorDetail(error),
    ]);
    this.#accept.hidden = status !== "unconfirmed" || items.some((item) => item.isGuess);
    for (const box of this.#boxes) box.refresh();
  }

  #words(): HTMLElement {
    const add = (): void => {
      const word = this.#word(this.#field.addItem());
      adder.before(word);
      word.querySelector("input")?.focus();
    };
    const adder = button(say("追加", "Add"), add, { kind: "quiet", icon: "plus" });
    adder.setAttribute("aria-describedby", this.#labelId);
    return h("div", { class: "scan-words" }, ...this.#field.items.map((item) => this.#word(item)), adder);
  }

  #word(item: Item): HTMLElement {
    const box = wordBox(item, this.#field, this.#labelId, this.#edited, () => this.element.focus({ preventScroll: true }));
    this.#boxes.push(box);
    return box.element;
  }
}

/** A box with room for its words, and for a circle or lines around them. */
function around([first, second, , fourth]: Outline): Corner[] {
  const at = (across: number, down: number): Corner =>
    [0, 1].map((axis) => {
      const [origin = 0, right = 0, below = 0] = [first[axis], second[axis], fourth[axis]];
      return origin + across * (right - origin) + down * (below - origin);
    }) as Corner;
  return [at(-0.7, -0.5), at(8, -0.5), at(8, 1.5), at(-0.7, 1.5)];
}

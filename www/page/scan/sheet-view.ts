// One scanned page: the form that it matched, its picture and its fields.

import { card, h, hint, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";
import { FieldRow, type Search } from "./field-row.js";
import { Picture } from "./picture.js";
import type { FieldState, Sheet } from "./sheet.js";

export function sheetView(sheet: Sheet, search: Search, changed: () => void): HTMLElement {
  const { form, title, angle } = sheet.reading;
  const picture = new Picture(sheet.reading);
  if (form === null) {
    const advice = say(
      "下の「用紙」でこの用紙の白紙を追加すると、読み取り直します。",
      "Add its blank under Forms below, and it will be read again.",
    );
    const warning = notice(
      "warning",
      h("strong", {}, say("登録されたどの用紙とも一致しません", "It matches none of the forms")),
      advice,
    );
    return h(
      "div",
      { class: "scan-sheet" },
      card(say("不明な用紙", "Unknown form"), warning, picture.element),
    );
  }

  const list = (fields: FieldState[]): HTMLElement =>
    h(
      "ul",
      { class: "scan-fields" },
      ...fields.map((field) => new FieldRow(field, picture, search, changed).element),
    );
  const isBlank = ({ reading }: FieldState): boolean =>
    reading.verdict === "empty" || (reading.verdict === "sure" && reading.checked === false && !reading.mark);
  const blank = sheet.fields.filter(isBlank);
  const turn = `${(angle ?? 0).toFixed(1)}°`;
  return h(
    "div",
    { class: "scan-sheet" },
    card(
      new Text(title ?? form),
      hint(say(`用紙 ${form}、傾き ${turn}`, `Form ${form}, turned ${turn}`)),
      picture.element,
    ),
    card(
      say("読み取り結果", "Readings"),
      sheet.fields.length === 0 &&
        hint(say("この用紙には欄が定義されていません。", "This form has no fields.")),
      list(sheet.fields.filter((field) => !isBlank(field))),
      blank.length > 0 &&
        h(
          "details",
          {},
          h(
            "summary",
            {},
            say(`記入のない欄（${blank.length}）`, `Fields left blank (${blank.length})`),
          ),
          list(blank),
        ),
    ),
  );
}

// One scanned page: the form that it matched, its picture and its fields.

import { actions, button, card, h, hint, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";
import { FieldRow, titleOf } from "./field-row.js";
import type { FieldState } from "./field.js";
import { Picture } from "./picture.js";
import { DRAFT } from "./reader.js";
import type { Sheet } from "./sheet.js";

export function sheetView(sheet: Sheet, tools?: HTMLElement): HTMLElement {
  const { form, title, angle, otherPrint = [] } = sheet.reading;
  const picture = new Picture(sheet.reading);
  if (form === null) {
    const advice = say("下の「用紙」でこの用紙の白紙を追加すると、読み取り直します。", "Add its blank under Forms below, and it will be read again.");
    const warning = notice("warning", h("strong", {}, say("登録されたどの用紙とも一致しません", "It matches none of the forms")), advice);
    return h("div", { class: "scan-sheet" }, card(say("不明な用紙", "Unknown form"), warning, earlierNotice(sheet), tools, picture.element));
  }

  const rows: FieldRow[] = [];
  const row = (field: FieldState): HTMLElement => {
    const own = new FieldRow(field, picture, () => sheet.edited(field));
    rows.push(own);
    return own.element;
  };
  const list = (fields: FieldState[]): HTMLElement => h("ul", { class: "scan-fields" }, ...fields.map(row));
  const isBlank = ({ status, reading }: FieldState): boolean => status === "empty" || (status === "sure" && reading.checked === false && !reading.mark);
  const blank = sheet.fields.filter(isBlank);
  // What stands outside the fields is the easiest to overlook.
  const written = sheet.fields.filter((field) => !isBlank(field)).sort((a, b) => Number(b.isOutside) - Number(a.isOutside));
  const turn = `${(angle ?? 0).toFixed(1)}°`;
  for (const outline of otherPrint) picture.outline(outline).dataset.status = "other-print";
  const element = h(
    "div",
    { class: "scan-sheet" },
    card(
      new Text(title ?? form),
      form !== DRAFT && hint(say(`用紙 ${form}、傾き ${turn}`, `Form ${form}, turned ${turn}`)),
      otherPrint.length > 0 &&
        notice(
          "warning",
          h("strong", {}, say("印刷された文字が、登録された用紙と違います", "Its print differs from the form's")),
          say("赤い枠の文字を確かめてください。別の用紙や別の版なら、その白紙を追加してください。", "Look at the words in red. If it is another form or edition, add its blank."),
        ),
      tools,
      picture.element,
    ),
    card(
      say("読み取り結果", "Readings"),
      earlierNotice(sheet),
      sheet.fields.length === 0 && hint(say("この用紙には欄が定義されていません。", "This form has no fields.")),
      list(written),
      blank.length > 0 && h("details", {}, h("summary", {}, say(`記入のない欄（${blank.length}）`, `Fields left blank (${blank.length})`)), list(blank)),
    ),
  );
  const refresh = (): void => {
    if (element.isConnected) for (const own of rows) own.refresh();
    else sheet.removeEventListener("change", refresh);
  };
  sheet.addEventListener("change", refresh);
  return element;
}

function earlierNotice(sheet: Sheet): HTMLElement | undefined {
  if (sheet.earlier.length === 0) return undefined;
  const valueOf = ({ reading, checked, chosen, items }: FieldState): Node | string =>
    reading.content === "mark"
      ? say(checked ? "チェックあり" : "チェックなし", checked ? "ticked" : "not ticked")
      : [...chosen, ...items.map((item) => item.text)].join(" ");
  const discard = button(say("これらを捨てる", "Discard these"), () => {
    sheet.earlier = [];
    element.remove();
    sheet.changed();
  });
  const element = notice(
    "warning",
    h("strong", {}, say("読み取り直す前の修正のうち、引き継げなかったものがあります", "Some corrections could not be carried over to the new reading")),
    h("ul", { class: "scan-earlier" }, ...sheet.earlier.map((field) => h("li", {}, titleOf(field), ": ", valueOf(field)))),
    actions(discard),
  );
  return element;
}

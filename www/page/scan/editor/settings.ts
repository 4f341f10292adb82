// The settings of the selected field: its name, its type, and what that type needs.

import type { Box, Content } from "karute-ink/paper";
import { actions, button, type Child, field as labelled, h, hint, notice } from "../../ui/dom.js";
import { say, sayIn } from "../../ui/language.js";
import { tick } from "../marks.js";
import type { Board } from "./board.js";
import { type Draft, type DraftField, saidBy, titleOf } from "./draft.js";

type Choices<Value extends string> = readonly (readonly [Value, string, string])[];

const CONTENTS: Choices<Content> = [
  ["entries", "病名など（辞書で読む）", "Names from the dictionary"],
  ["text", "文章・氏名", "Free text"],
  ["number", "数値", "A number"],
  ["date", "日付", "A date"],
  ["mark", "チェック欄", "A tick box"],
  ["choice", "選択肢（○やチェック）", "Printed choices"],
];

const MENTIONS: Choices<"" | "past" | "family"> = [
  ["", "本人の現在の病名", "The patient's own, at present"],
  ["past", "過去の病名（既往）", "In the past"],
  ["family", "家族の病名", "A relative's"],
];

const LANGUAGES: Choices<"" | "ja" | "en"> = [
  ["ja", "日本語", "Japanese"],
  ["en", "英語", "English"],
  ["", "書かれた文字で判断", "As it is written"],
];

const PLACES = [["左", "Left"], ["上", "Top"], ["幅", "Width"], ["高さ", "Height"]] as const;

export function select<Value extends string>(choices: Choices<Value>, value: Value, change: (value: Value) => void): HTMLSelectElement {
  const element = h("select", {}, ...choices.map(([own, ja, en]) => sayIn(h("option", { value: own, selected: own === value }), ja, en)));
  element.addEventListener("change", () => change(element.value as Value));
  return element;
}

/** `refresh` shows what has changed on the board since. */
export function settingsOf(field: DraftField, draft: Draft, board: Board): { element: HTMLElement; refresh: () => void } {
  const edit = (change: Partial<DraftField>, run?: unknown): void => draft.change(() => Object.assign(field, change), run);
  const input = (attributes: Record<string, string>, value: string | number | undefined, change: (input: HTMLInputElement) => void): HTMLInputElement => {
    const element = h("input", { type: "text", autocomplete: "off", spellcheck: "false", ...attributes });
    element.value = String(value ?? "");
    element.addEventListener("input", () => change(element));
    return element;
  };
  // What a half-typed name has said is taken back, but never what was set before it.
  let settled = field.mentions;
  const mentions = select(MENTIONS, settled ?? "", (value) => edit({ mentions: (settled = value || undefined) }));
  const reword = (change: Partial<DraftField>, run?: unknown): void => {
    const said = saidBy({ ...field, ...change });
    edit(said === saidBy(field) ? change : { ...change, mentions: said ?? settled }, run);
  };
  const mismatch = say("欄の名前は家族や過去の病名を指していますが、この設定は違います。", "Its name speaks of a relative or the past, and this setting differs.");
  const caveat = h("div", {}, notice("warning", mismatch));
  const text = (key: "label" | "key" | "pattern" | "documentType"): HTMLInputElement =>
    input({ name: key }, field[key], (it) => reword({ [key]: it.value.trim() || undefined }, it));
  const number = (key: "min" | "max" | "step"): HTMLInputElement =>
    input({ type: "number", step: "any", name: key }, field[key], (it) => edit({ [key]: it.value === "" ? undefined : it.valueAsNumber }, it));

  const [label, key] = [text("label"), text("key")];
  const { heading } = field;
  const adopt = button(say(`「${heading}」を名前にする`, `Name it ${heading}`), () => {
    reword({ label: (label.value = heading ?? "") });
    content.focus();
  });
  const content = select(CONTENTS, field.content, (value) => draft.retype(field, value));
  content.name = "content";
  const target = draft.selection ?? { id: field.id };
  const places = PLACES.map((_, at) => {
    const element = h("input", { type: "number", name: `place-${at}` });
    element.addEventListener("change", () => {
      const box = draft.boxOf(target)?.map((own, index) => (index === at && element.value !== "" ? element.valueAsNumber : own));
      if (box) draft.place(target, box as Box, element);
    });
    return element;
  });
  const drawOption = button(say("選択肢を囲む", "Draw options"), () => (board.tool = board.tool === "option" ? undefined : "option"), { icon: "pen" });

  const ownSettings: Record<Content, () => Child[]> = {
    entries: () => [
      labelled(say("ここに書かれる病名は", "The names here are"), mentions),
      caveat,
      hint(say("過去や家族の病名は、注記を付け、コードなしで保存します。", "Past names and a relative's are exported with a flag, and without codes.")),
    ],
    text: () => [],
    date: () => [hint(say("西暦でも和暦でも読み取ります。", "It may be written by either calendar."))],
    number: () => [
      h("div", { class: "form-row" }, labelled(say("下限", "Minimum"), number("min")), labelled(say("上限", "Maximum"), number("max")), labelled(say("刻み", "Step"), number("step"))),
      labelled(say("形式（省略可）", "Pattern (optional)"), text("pattern")),
      hint(say("# が数を表します。血圧なら #/#、単位が付くこともあれば #|#% と書きます。", "# stands for a number: #/# for a blood pressure, or #|#% where a unit may follow.")),
    ],
    mark: () => {
      const others = draft.fields.filter((it) => it !== field && it.content === "mark");
      const boxes = others.map((it) => tick(field.excludes.includes(it.id), h("span", {}, titleOf(it)), undefined, (holds) => draft.exclude(field, it, holds)).element);
      return [others.length > 0 && h("fieldset", { class: "form-excludes" }, h("legend", {}, say("同時には選べないチェック欄", "Boxes that cannot be ticked with it")), ...boxes)];
    },
    choice: () => [
      ...(field.options ?? []).map((option, at) => {
        const value = input({ name: `option-${at}` }, option.value, (it) => draft.change(() => (option.value = it.value.trim()), it));
        const remove = button(say("削除", "Delete"), () => draft.remove({ id: field.id, option: at }), { kind: "quiet" });
        return h("div", { class: "form-option" }, labelled(say(`選択肢 ${at + 1}`, `Option ${at + 1}`), value), remove);
      }),
      actions(
        drawOption,
        button(say("選択肢を追加", "Add an option"), () => {
          const [x, y, width, height] = field.box;
          draft.addOption(field, [x + width / 3, y + height / 4, width / 3, height / 2]);
          board.reveal(true);
        }, { icon: "plus" }),
      ),
      hint(say("○を付ける語、またはチェックの四角を、1 つずつ囲みます。", "Draw around each word that may be circled, or around each tick box.")),
      tick(field.multiple ?? false, h("span", {}, say("複数選べる", "Several may be chosen")), undefined, (multiple) => edit({ multiple })).element,
    ],
  };

  const element = h(
    "div",
    { class: "stack form-settings" },
    labelled(say("欄の名前", "The field's name"), label),
    actions(adopt),
    labelled(say("種類", "Type"), content),
    ...ownSettings[field.content](),
    h(
      "details",
      {},
      h("summary", {}, say("位置と詳細", "Place, and more")),
      h(
        "div",
        { class: "stack" },
        h("div", { class: "form-row" }, ...PLACES.map(([ja, en], at) => places[at] && labelled(say(ja, en), places[at]))),
        ["entries", "text"].includes(field.content) && labelled(say("言語", "Language"), select(LANGUAGES, field.language ?? "", (value) => edit({ language: value || undefined }))),
        field.content === "entries" && labelled(say("文書の種類（辞書にある場合）", "Document type, if the dictionary has any"), text("documentType")),
        labelled(say("保存ファイルでのキー", "Its key in saved readings"), key),
      ),
    ),
    actions(button(say("この欄を削除", "Delete this field"), () => draft.remove({ id: field.id }), { kind: "danger" })),
  );

  function refresh(): void {
    const box = draft.boxOf(target);
    places.forEach((place, at) => (place.value = String(box?.[at] ?? "")));
    mentions.value = field.mentions ?? "";
    caveat.hidden = [undefined, field.mentions].includes(saidBy(field));
    key.placeholder = draft.names.get(field.id) ?? "";
    if (adopt.parentElement) adopt.parentElement.hidden = heading === undefined || Boolean(field.label);
    drawOption.setAttribute("aria-pressed", String(board.tool === "option"));
  }
  return { element, refresh };
}

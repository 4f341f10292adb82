import { actions, card, errorDetail, fill, h, hint, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { ActiveWriter, Listed } from "./active-writer.js";
import { contentsOf, unusableNotice, wipeButton } from "./contents.js";

/** The privacy view's list of every profile. */
export function profilesCard(writers: ActiveWriter): HTMLElement {
  const [list, outcome] = [h("div", { class: "stack" }), h("div", { role: "status" })];
  const row = ({ writer, summary, error }: Listed): HTMLElement =>
    h(
      "div",
      { class: "profile" },
      h("h3", {}, writer.name),
      ...(summary ? contentsOf(summary) : [unusableNotice(error)]),
      actions(wipeButton(writers, writer, outcome)),
    );
  const render = (): void => {
    const { all, error } = writers;
    const failure = error !== undefined && notice("error", say("一覧を読み込めません。", "They cannot be listed."), errorDetail(error));
    fill(list, failure || (all.length === 0 && h("p", { class: "empty" }, say("ありません。", "There are none."))), ...all.map(row));
  };
  writers.addEventListener("change", render);
  render();
  const holds = say(
    "字ごとの平均の形と大きさ、字の間隔、病名を選んだ回数、登録したサインが入っています。筆跡、書いた文、順序、時刻は入っていません。よく書く字と病名は推測できるため、端末と同じように管理してください。",
    "A profile holds the mean shape and size of each character, the spacing, counts of picks, and taught signs. It holds no ink, written text, order or time. It does show which characters and names are written often, so keep it as private as the tablet.",
  );
  return card(say("書き手のデータ", "Writers' profiles"), hint(holds), list, outcome);
}

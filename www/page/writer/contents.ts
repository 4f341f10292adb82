// What a profile holds, as its owner sees it in Practice and in Privacy.

import type { Writer, WriterSummary } from "karute-ink";
import { confirmLoss } from "../ui/confirm.js";
import { button, type Child, errorDetail, facts, fill, h, hint, japanese, notice } from "../ui/dom.js";
import { count, say } from "../ui/language.js";
import type { ActiveWriter } from "./active-writer.js";

export function contentsOf({ characters, picks, signs, stored }: WriterSummary): Child[] {
  const place = stored
    ? say("この端末に保存しています。", "Stored on this device.")
    : say("保存していません。ページを閉じると消えます。", "Not stored. It is gone when the page closes.");
  const listed = h("summary", {}, say("覚えた字とサインを見る", "Show the characters and signs"));
  return [
    facts("figures", [
      [say("覚えた字", "Characters"), count([...characters].length)],
      [say("選んだ回数", "Picks"), count(picks)],
      [say("サイン", "Signs"), count(signs.length)],
    ]),
    (characters !== "" || signs.length > 0) && h("details", {}, listed, h("p", {}, japanese(characters)), h("p", {}, japanese(signs.join("、")))),
    hint(place),
  ];
}

export function unusableNotice(error: unknown): HTMLElement {
  const advice = say(
    "この書き手のデータを読み込めないため、使わずに認識します。ファイルから読み込み直すか、消去してください。",
    "This profile cannot be read, so ink is read without it. Import it again, or wipe it.",
  );
  return notice("error", advice, errorDetail(error));
}

/** Runs a change, and says in `outcome` if it failed. */
export async function attempt(outcome: HTMLElement, change: () => Promise<unknown>): Promise<void> {
  fill(outcome);
  try {
    await change();
  } catch (error) {
    fill(outcome, notice("error", say("完了できませんでした。", "That could not be done."), errorDetail(error)));
  }
}

export function wipeButton(writers: ActiveWriter, writer: Writer, outcome: HTMLElement): HTMLButtonElement {
  const { name } = writer;
  async function wipe(): Promise<void> {
    const agreed = await confirmLoss(
      say(`${name}のデータを消去しますか？`, `Wipe the profile of ${name}?`),
      say("覚えた字、選んだ回数、サイン、定型文が消えます。書き出したファイルは残ります。", "Its characters, picks, signs and set phrases are removed. Files that you saved remain."),
      say("消去する", "Wipe"),
    );
    if (!agreed) return;
    await writers.wipe(writer);
    fill(outcome, notice("success", say("書き手のデータを消去しました。", "The profile is wiped.")));
  }
  return button(say("この書き手を消去", "Wipe this profile"), () => attempt(outcome, wipe), { kind: "danger" });
}

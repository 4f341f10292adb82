import type { Installation, UpdateCheck } from "../offline/installation.js";
import { confirmLoss } from "../ui/confirm.js";
import { actions, button, card, errorDetail, facts, fill, h, hint, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { View } from "../ui/view.js";
import type { ActiveWriter } from "../writer/active-writer.js";
import { profilesCard } from "../writer/stored-list.js";

export function privacyView(installation: Installation, writers: ActiveWriter, wipe: () => Promise<void>): View {
  const content = h(
    "div",
    { class: "stack" },
    h("h1", {}, say("プライバシーと端末内のデータ", "Privacy and data on this device")),
    h(
      "div",
      { class: "columns" },
      h("div", { class: "stack" }, neverStored(), stored(), profilesCard(writers)),
      h("div", { class: "stack" }, wipeCard(wipe), updateCard(installation)),
    ),
  );
  return { id: "privacy", title: { ja: "プライバシー", en: "Privacy" }, icon: "shield", content };
}

function neverStored(): HTMLElement {
  return card(
    say("送信も保存もしないもの", "Never sent, never stored"),
    facts("explained", [
      [
        say("筆跡と認識結果", "Ink and its readings"),
        say(
          "認識はこの端末の中で行います。ページは配信元以外への通信をブラウザに禁止させています。",
          "Recognition runs on this device. The page has the browser block every other origin.",
        ),
      ],
      [
        say("患者IDと病名", "Patient ID and diagnoses"),
        say(
          "ページを閉じると消えます。残るのは、ご自身で書き出したファイルだけです。",
          "They are gone when the page closes. Only the files that you save remain.",
        ),
      ],
    ]),
  );
}

function stored(): HTMLElement {
  return card(
    say("この端末に保存するもの", "Stored on this device"),
    facts("explained", [
      [
        say("アプリ本体", "The app itself"),
        say(
          "オフラインで起動するためのプログラム、認識モデル、同梱リスト（Cache Storage、Service Worker）",
          "Code, recognition model and bundled list, to start offline (Cache Storage, service worker)",
        ),
      ],
      [
        say("取り込んだ辞書", "An imported dictionary"),
        say(
          "変換済みの辞書、元のファイル名、取り込んだ日（IndexedDB）",
          "The compiled dictionary, the names of its files and the day of import (IndexedDB)",
        ),
      ],
      [
        say("書き手のデータ", "Writers' profiles"),
        say(
          "「この端末に保存する」を押した書き手のデータと名前（IndexedDB）、最後に選んだその名前（localStorage）",
          "Only those that you chose to store, with their names (IndexedDB), and which was chosen last (localStorage)",
        ),
      ],
      [
        say("表示言語", "Your language"),
        say("日本語か英語か（localStorage）", "Japanese or English (localStorage)"),
      ],
    ]),
  );
}

function wipeCard(wipe: () => Promise<void>): HTMLElement {
  const outcome = h("div", { role: "status" });
  const consequence = (): Node =>
    say(
      "保存したものすべてと、このタブで入力中の内容を消去します。書き出したファイルは残ります。",
      "Removes all that is stored and all that is entered in this tab. Files that you saved remain.",
    );

  async function wipeIfConfirmed(): Promise<void> {
    const question = say("すべて消去しますか？", "Wipe everything?");
    if (!(await confirmLoss(question, consequence(), say("消去する", "Wipe")))) return;
    fill(outcome);
    try {
      await wipe();
      fill(outcome, notice("success", say("すべて消去しました。", "Everything is wiped.")));
    } catch (error) {
      const advice = say(
        "消去できなかったデータがあります。ブラウザの設定からサイトデータを削除してください。",
        "Some data could not be wiped. Delete this site's data in the browser's settings.",
      );
      fill(outcome, notice("error", advice, errorDetail(error)));
    }
  }

  return card(
    say("データの消去", "Wipe"),
    hint(consequence()),
    actions(
      button(say("この端末のデータを消去", "Wipe this device's data"), wipeIfConfirmed, {
        kind: "danger",
      }),
    ),
    outcome,
  );
}

const UPDATE_CHECKS: Record<UpdateCheck, readonly [string, string]> = {
  current: ["最新のバージョンです。", "This is the latest version."],
  found: ["更新の準備ができました。", "An update has been downloaded."],
  failed: ["配信元から更新を取得できませんでした。", "No update could be fetched from the server."],
};

function updateCard(installation: Installation): HTMLElement {
  const outcome = h("div", { role: "status" });
  const check = button(say("更新を確認", "Check for an update"), async () => {
    fill(outcome, notice("info", say("確認しています…", "Checking…")));
    const result = await installation.checkForUpdate();
    const tone = result === "failed" ? "warning" : "success";
    fill(outcome, notice(tone, say(...UPDATE_CHECKS[result])));
  });
  const render = (): void => {
    check.disabled = installation.state !== "ready";
  };
  installation.addEventListener("change", render);
  render();
  return card(
    say("オフライン利用と更新", "Offline use and updates"),
    hint(
      say(
        "ブラウザのメニューからインストールすると、ホーム画面から起動できます。入力中に自動で更新されることはありません。",
        "Install the page from the browser's menu to start it from the home screen. It never updates itself while open.",
      ),
    ),
    actions(check),
    outcome,
  );
}

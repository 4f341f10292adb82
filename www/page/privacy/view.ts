import { creditsCard } from "./credits.js";
import { formsCard } from "./forms.js";
import type { Installation, UpdateCheck } from "../offline/installation.js";
import { isPersistent } from "../offline/persistence.js";
import type { OwnForms } from "../scan/own-forms.js";
import { confirmLoss } from "../ui/confirm.js";
import { actions, button, card, errorDetail, facts, fill, h, hint, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { View } from "../ui/view.js";
import type { ActiveWriter } from "../writer/active-writer.js";
import { storedPhrasesCard } from "../writer/phrase-cards.js";
import type { SetPhrases } from "../writer/set-phrases.js";
import { profilesCard } from "../writer/stored-list.js";

export function privacyView(installation: Installation, writers: ActiveWriter, phrases: SetPhrases, forms: OwnForms, wipe: () => Promise<void>): View {
  const lasting = h("div", { class: "slot" });
  const content = h(
    "div",
    { class: "stack" },
    h("h1", {}, say("プライバシーと端末内のデータ", "Privacy and data on this device")),
    h(
      "div",
      { class: "columns" },
      h("div", { class: "stack" }, neverStored(), stored(lasting), profilesCard(writers), storedPhrasesCard(phrases), formsCard(forms)),
      h("div", { class: "stack" }, wipeCard(wipe), updateCard(installation), creditsCard()),
    ),
  );
  const shown = (): void => void isPersistent().then((promised) => fill(lasting, persistenceNotice(promised)));
  return { id: "privacy", title: { ja: "プライバシー", en: "Privacy" }, icon: "shield", content, shown };
}

function persistenceNotice(promised: boolean): HTMLElement {
  if (promised) return notice("success", say("ブラウザは、これらを自動では削除しない設定になっています。", "The browser has agreed not to delete these by itself."));
  const advice = say(
    "空き容量が少ないときや、Safari で 7 日間開かなかったときに、ブラウザがこれらを削除することがあります。ホーム画面に追加して使い、書き手のデータと自院の用紙は書き出しておいてください。",
    "The browser may delete these when space runs low, and Safari after seven days without a visit. Add the page to the home screen, and export the profiles and your forms.",
  );
  return notice("info", advice);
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

function stored(lasting: HTMLElement): HTMLElement {
  return card(
    say("この端末に保存するもの", "Stored on this device"),
    facts("explained", [
      [
        say("アプリ本体", "The app itself"),
        say(
          "オフラインで起動するためのプログラム、認識モデル、文章用辞書、同梱リスト（Cache Storage、Service Worker）",
          "Code, recognition model, language pack and bundled list, to start offline (Cache Storage, service worker)",
        ),
      ],
      [
        say("取り込んだ辞書", "An imported dictionary"),
        say(
          "変換済みの辞書、取り込んだファイルの写しと名前、変更した日、元に戻すための 1 つ前の辞書（IndexedDB）",
          "The compiled dictionary, its sources with their names, the day of its last change, and the one before, for undo (IndexedDB)",
        ),
      ],
      [
        say("院内共通の辞書、用紙、定型文", "The clinic's dictionary, forms and set phrases"),
        say(
          "管理者が配信元に置いたファイルの写し（Cache Storage）",
          "A copy of the files that an administrator has put beside the page (Cache Storage)",
        ),
      ],
      [
        say("自院の用紙", "Your own forms"),
        say(
          "スキャン画面で追加した白紙の画像、欄の定義、保存した日（IndexedDB）。記入済みのスキャンは保存しません",
          "The blank images that you added in Scan, their fields and the day each was saved (IndexedDB). Filled scans are never stored",
        ),
      ],
      [
        say("書き手のデータ", "Writers' profiles"),
        say(
          "「この端末に保存する」を押すか、ファイルから読み込んだ書き手のデータと名前（IndexedDB）、最後に選んだその名前（localStorage）",
          "Only those that you chose to store or imported, with their names (IndexedDB), and which was chosen last (localStorage)",
        ),
      ],
      [
        say("定型文", "Set phrases"),
        say("「練習」で登録した定型文と、その書き手の名前（localStorage）", "Those that you added in Practice, with their writers' names (localStorage)"),
      ],
      [
        say("表示言語", "Your language"),
        say("日本語か英語か（localStorage）", "Japanese or English (localStorage)"),
      ],
    ]),
    lasting,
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

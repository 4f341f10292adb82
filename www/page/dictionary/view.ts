import { actions, button, card, facts, fill, h, hint, notice, type Child } from "../ui/dom.js";
import { download } from "../ui/download.js";
import { count, say } from "../ui/language.js";
import type { View } from "../ui/view.js";
import type { ImportedLexicon } from "../storage.js";
import type { ActiveLexicon } from "./active-lexicon.js";
import { formatName, masterDate } from "./formats.js";
import { Importer } from "./importer.js";
import { backToBundled, starterListNote, unreadableNotice } from "./notices.js";

export function dictionaryView(lexicon: ActiveLexicon): View {
  const importer = new Importer(lexicon);
  const inUse = h("div", { class: "stack in-use" });
  lexicon.addEventListener("change", () => fill(inUse, ...describe(lexicon)));
  fill(inUse, ...describe(lexicon));

  const content = h(
    "div",
    { class: "stack" },
    h("h1", {}, say("辞書", "Dictionary")),
    h(
      "div",
      { class: "columns" },
      card(say("マスターを取り込む", "Import your masters"), importer.element),
      h("div", { class: "stack" }, card(say("使用中の辞書", "In use"), inUse), formats()),
    ),
  );
  return {
    id: "dictionary",
    title: { ja: "辞書", en: "Dictionary" },
    icon: "book",
    content,
    hasWork: () => importer.busy,
    reset: () => importer.reset(),
  };
}

function describe(lexicon: ActiveLexicon): Child[] {
  const { state } = lexicon;
  switch (state.kind) {
    case "restoring":
      return [hint(say("読み込んでいます…", "Loading…"))];
    case "unreadable":
      return [unreadableNotice(lexicon, state.error)];
    case "bundled":
      return describeBundled(lexicon);
    case "imported":
      return describeImported(state.lexicon, backToBundled(lexicon));
  }
}

function describeBundled(lexicon: ActiveLexicon): Child[] {
  const size = h("span", {}, "–");
  lexicon.recognizer().then(
    (recognizer) => fill(size, count(recognizer.size)),
    () => {}, // The pad names the cause and offers to retry.
  );
  return [
    facts("summary", [
      [say("種類", "Source"), say("同梱リスト", "Bundled list")],
      [say("収録数", "Entries"), size],
    ]),
    notice("warning", starterListNote()),
  ];
}

function describeImported(imported: ImportedLexicon, back: HTMLElement): Child[] {
  const { bytes, entries, fileNames, importedOn, masters = [] } = imported;
  const save = (): void =>
    download(`karute-ink-${importedOn}.lexicon`, "application/octet-stream", bytes);
  return [
    facts("summary", [
      [say("ファイル", "Files"), h("ul", {}, ...fileNames.map((name) => h("li", {}, name)))],
      ...masters.map(({ format, date }) => [formatName(format), masterDate(date)] as const),
      [say("収録数", "Entries"), count(entries)],
      [say("サイズ", "Size"), `${count(Math.ceil(bytes.length / 1000))} KB`],
      [say("取り込み日", "Imported"), importedOn],
    ]),
    actions(
      button(say("変換済みファイルを保存", "Save the compiled file"), save, { icon: "download" }),
      back,
    ),
  ];
}

function formats(): HTMLElement {
  const items = [
    say("傷病名・修飾語・医薬品マスター（b_、z_、y_）と、その更新ファイル", "The official b_, z_ and y_ masters, and their updates"),
    say("一般名処方マスタ", "The master of generic prescriptions"),
    say("MEDIS 標準病名マスター（nmain、mdfy、index）", "MEDIS nmain, mdfy and index"),
    say("万病辞書", "MANBYO"),
    say("院内の CSV、TSV、xlsx、xls、1行1語のリスト", "Your own CSV, TSV, xlsx, xls or plain list"),
    say("変換済みの .lexicon ファイル", "A compiled .lexicon file"),
  ];
  return card(
    say("取り込める形式", "Formats"),
    h("ul", { class: "bullets" }, ...items.map((item) => h("li", {}, item))),
  );
}

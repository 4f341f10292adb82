// The report of a finished import.

import type { BuildReport, SourceReport } from "karute-ink";
import { cause, facts, h, hint, notice } from "../ui/dom.js";
import { count, plural, say } from "../ui/language.js";

const FORMATS = new Map<string, readonly [string, string]>([
  ["disease-master", ["傷病名マスター", "Disease master"]],
  ["modifier-master", ["修飾語マスター", "Modifier master"]],
  ["drug-master", ["医薬品マスター", "Drug master"]],
  ["medis-names", ["MEDIS 病名基本テーブル", "MEDIS names"]],
  ["medis-modifiers", ["MEDIS 修飾語テーブル", "MEDIS modifiers"]],
  ["medis-index", ["MEDIS 索引テーブル", "MEDIS index"]],
  ["manbyo", ["万病辞書", "MANBYO"]],
  ["table", ["表", "Table"]],
  ["list", ["リスト", "Plain list"]],
  ["compiled", ["変換済み", "Compiled"]],
]);

export function importSuccess({ names }: BuildReport): HTMLElement {
  return notice(
    "success",
    say(
      `${count(names)}件を取り込み、この辞書に切り替えました。`,
      `Imported ${plural(names, "name", "names")}. This dictionary is now in use.`,
    ),
  );
}

export function buildReport(report: BuildReport): HTMLElement[] {
  const retired = report.sources.reduce((sum, source) => sum + source.retired, 0);
  return [
    facts("figures", [
      [say("名称", "Names"), count(report.names)],
      [say("うち同義語", "Of them synonyms"), count(report.synonyms)],
      [say("修飾語", "Modifiers"), count(report.modifiers)],
      [say("除外した廃止行", "Retired, left out"), count(retired)],
      [say("統合した重複", "Duplicates merged"), count(report.duplicates)],
      [say("コードの不一致", "Code conflicts"), count(report.conflicts)],
    ]),
    h("ul", { class: "sources" }, ...report.sources.map(describeSource)),
    ...(report.missingCharacters.length > 0 ? [missingCharacters(report.missingCharacters)] : []),
    ...(report.warnings.length > 0 ? [warnings(report)] : []),
  ];
}

function describeSource(source: SourceReport): HTMLElement {
  const { file, format, encoding, rows, retired, skipped } = source;
  return h(
    "li",
    {},
    h(
      "p",
      { class: "chips" },
      h("strong", {}, file),
      h("span", { class: "badge" }, say(...(FORMATS.get(format) ?? [format, format]))),
      encoding && h("span", { class: "badge" }, encoding),
    ),
    hint(
      say(
        `採用 ${count(rows)}行・廃止 ${count(retired)}行・対象外 ${count(skipped)}行`,
        `${plural(rows, "row", "rows")} taken, ${count(retired)} retired, ${count(skipped)} skipped`,
      ),
    ),
  );
}

function missingCharacters(characters: readonly string[]): HTMLElement {
  const total = count(characters.length);
  const items = characters.map((character) => h("li", {}, character));
  return notice(
    "warning",
    h("strong", {}, say(`モデルにない文字（${total}字）`, `Characters that the model lacks (${total})`)),
    h("ul", { class: "characters scrolling", lang: "ja", tabindex: "0" }, ...items),
    say(
      "これらを含む名称は、前後の文字から推定します。",
      "A name with one of these is found by its other characters.",
    ),
  );
}

function warnings({ warnings, warningsOmitted }: BuildReport): HTMLElement {
  const [total, omitted] = [count(warnings.length + warningsOmitted), count(warningsOmitted)];
  const items = warnings.map((warning) => h("li", {}, cause(warning)));
  return notice(
    "warning",
    h("strong", {}, say(`警告（${total}件）`, `Warnings (${total})`)),
    h("ul", { class: "bullets detail scrolling", tabindex: "0" }, ...items),
    warningsOmitted > 0 && say(`ほか${omitted}件は省略しました。`, `${omitted} more are not listed.`),
  );
}

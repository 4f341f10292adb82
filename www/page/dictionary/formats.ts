// What the page calls each kind of list.

import { say } from "../ui/language.js";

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

export function formatName(format: string): HTMLElement {
  return say(...(FORMATS.get(format) ?? [format, format]));
}

export function masterDate(date: string | undefined): HTMLElement {
  return date ? say(`${date} 版`, `of ${date}`) : say("日付不明", "of an unknown date");
}

// What is left to do with a pile of scans, in words.

import { type Phrase, plural } from "../ui/language.js";
import type { Pile } from "./pile.js";

/** It says that nothing needs checking only when every page that was given has been read. */
export function summaryOf({ sheets, waiting, failures }: Pile): Phrase {
  const open = sheets.reduce((sum, sheet) => sum + sheet.unconfirmed, 0);
  const unknown = sheets.filter(({ reading }) => reading.form === null).length;
  const fieldless = sheets.filter(({ reading }) => reading.form !== null && reading.fields.length === 0).length;
  const parts: [number, string, string][] = [
    [open, `要確認 ${open} 欄`, `${plural(open, "field", "fields")} to check`],
    [unknown, `用紙が不明 ${unknown} 枚`, `${unknown} of no known form`],
    [fieldless, `欄のない用紙 ${fieldless} 枚`, `${fieldless} of a form without fields`],
    [waiting.length, `未読み取り ${waiting.length} 件`, `${waiting.length} not yet read`],
    [failures.length, `読み取れなかったもの ${failures.length} 件`, `${failures.length} that could not be read`],
  ];
  const left = parts.filter(([count]) => count > 0);
  const ja = left.map(([, it]) => it).join("、") || "要確認の欄はありません";
  const en = left.map(([, , it]) => it).join(", ") || "no field to check";
  const note = open > 0 ? ["未確認の語はコードなしで保存されます。", " Unconfirmed words are exported without codes."] : ["", ""];
  return { ja: `${sheets.length} 枚、${ja}。${note[0]}`, en: `${plural(sheets.length, "page", "pages")}, ${en}.${note[1]}` };
}

// How a drug is to be taken: the parts of an order, and its words.

import { openParts, type Order } from "karute-ink";
import type { Phrase } from "../ui/language.js";

/** Each unit of an order with its English, and its code in MERIT-9 or else in UCUM. */
export const UNITS: Readonly<Record<string, { en: string; merit9?: string; ucum?: string }>> = {
  錠: { en: "tab", merit9: "TAB" },
  カプセル: { en: "cap", merit9: "CAP" },
  包: { en: "sachet", merit9: "PCK" },
  枚: { en: "sheet", merit9: "SHT" },
  個: { en: "piece", merit9: "KO" },
  本: { en: "tube", merit9: "HON" },
  缶: { en: "can", ucum: "{can}" },
  滴: { en: "drop", ucum: "[drp]" },
  吸入: { en: "puff", ucum: "{puff}" },
  単位: { en: "unit", merit9: "UNT" },
  mg: { en: "mg", merit9: "MG" },
  g: { en: "g", merit9: "G" },
  mL: { en: "mL", merit9: "ML" },
};

export type Part = Exclude<keyof Order, "asNeeded" | "asBefore" | "intermittent">;

export const PARTS: Readonly<Record<Part, Phrase>> = {
  dose: { ja: "1回量", en: "Dose" },
  daily: { ja: "1日量", en: "Day's amount" },
  unit: { ja: "単位", en: "Unit" },
  times: { ja: "1日の回数", en: "Times a day" },
  timing: { ja: "服用時点", en: "When" },
  days: { ja: "日数", en: "Days" },
  count: { ja: "頓用の回数", en: "Occasions" },
  total: { ja: "全量", en: "Total" },
  totalUnit: { ja: "全量の単位", en: "Unit of the total" },
  method: { ja: "使い方", en: "Method" },
  site: { ja: "部位", en: "Site" },
  remark: { ja: "備考", en: "Remark" },
};

/** Those to mark as open. What a `do` leaves out is as before, but a number still needs its unit. */
export function markedParts(order: Order): Part[] {
  return openParts(order).filter((part) => !order.asBefore || part === "unit" || part === "totalUnit");
}

export interface Wording extends Phrase {
  readonly isOpen: boolean;
}

/** The order as a prescription says it, with a question mark for each part that is open. */
export function wordsOf(order: Order): Wording[] {
  const open = markedParts(order);
  const plain = (ja: string, en = ja): Wording[] => [{ ja, en, isOpen: false }];
  const worded = (part: Part, ja: string, en: string, unitPart?: "unit" | "totalUnit"): Wording[] => {
    const [value, unit] = [order[part], unitPart && order[unitPart]];
    if (value === undefined && !open.includes(part)) return [];
    const lacksUnit = value !== undefined && unitPart !== undefined && !unit;
    const [jaUnit, enUnit] = lacksUnit ? ["（単位?）", " (unit?)"] : unit ? [unit, ` ${UNITS[unit]?.en ?? unit}`] : ["", ""];
    const put = (form: string, suffix: string): string => form.replace("#", () => `${value ?? "?"}${suffix}`);
    return [{ ja: put(ja, jaUnit), en: put(en, enUnit), isOpen: value === undefined || lacksUnit }];
  };
  return [
    ...(order.asBefore ? plain("前回どおり（do）", "as before (do)") : []),
    ...(order.asNeeded ? plain("頓用", "as needed") : []),
    ...(order.intermittent ? plain("毎日ではない", "not every day") : []),
    ...worded("dose", "1回#", "# a dose", "unit"),
    ...worded("daily", "1日#", "# a day", "unit"),
    ...worded("times", "1日#回", "#× daily"),
    ...(open.includes("timing") ? worded("timing", "#時", "when#") : worded("timing", "#", "#")),
    ...worded("site", "#", "#"),
    ...worded("method", "#", "#"),
    ...worded("days", "#日分", "# d"),
    ...worded("count", "#回分", "# doses"),
    ...worded("total", "全量#", "# in all", "totalUnit"),
    ...worded("remark", "#", "#"),
  ];
}

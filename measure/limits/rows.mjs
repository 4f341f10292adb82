// Reads the rows of .ci/limits.tsv, and judges figures by them.

import { Failure } from "../../scripts/lib/process.mjs";

/** @typedef {ReturnType<typeof parseLimits>[number]} Limit */

/** @param {string} table */
export function parseLimits(table) {
  const rows = table.split(/\r?\n/).filter((line) => line.trim() && !line.startsWith("#"));
  return rows.slice(1).map((row) => {
    const [subject = "", setting = "", measure = "", limit = ""] = row.split("\t");
    const [, relation, number, percent] = /^([<>]=) (\d+(?:\.\d+)?)(%?)$/.exec(limit) ?? [];
    if (!relation) throw new Failure(`.ci/limits.tsv: cannot read the row "${row}"`);
    const bound = Number(percent ? `${number}e-2` : number);
    return { subject, setting, measure, limit, isFloor: relation === ">=", bound, isShare: percent === "%" };
  });
}

/**
 * Every value at a path, in which * stands for each member.
 * @param {any} figures
 * @param {string[]} path
 * @returns {unknown[]}
 */
function valuesAt(figures, [name, ...rest]) {
  if (name === undefined) return [figures];
  const parts = name === "*" ? Object.values(figures ?? {}) : [figures?.[name]];
  return parts.flatMap((part) => valuesAt(part, rest));
}

/**
 * A figure that is missing misses its limit.
 * @param {Limit} limit
 * @param {unknown} figures
 */
export function judge({ measure, isFloor, bound, isShare }, figures) {
  const values = valuesAt(figures, measure.split(".")).map((value) => (typeof value === "number" ? value : NaN));
  const worst = isFloor ? Math.min(...values) : Math.max(...values);
  if (!Number.isFinite(worst)) return { holds: false, shown: "none" };
  return { holds: isFloor ? worst >= bound : worst <= bound, shown: isShare ? `${(worst * 100).toFixed(3)}%` : `${worst}` };
}

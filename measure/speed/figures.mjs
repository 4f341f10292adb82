// Turning rounds of times into figures, and printing them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/lib/process.mjs";

/** @typedef {{ milliseconds: number, text?: string }} Timed */

/**
 * Lets the contestants take turns, and keeps each item's best time, so that a busy spell of the
 * machine spoils a round and not a ratio.
 * @template {string} Name
 * @param {number} rounds
 * @param {Record<Name, () => Promise<Timed[]>>} contestants
 */
export async function bestOf(rounds, contestants) {
  const best = /** @type {Record<Name, Timed[]>} */ ({});
  const names = /** @type {Name[]} */ (Object.keys(contestants));
  for (let round = 0; round < rounds; round++) {
    for (const name of names) {
      best[name] = (await contestants[name]()).map((item, index) => faster(item, best[name]?.[index]));
    }
  }
  return best;
}

/**
 * @param {Timed} item
 * @param {Timed} [earlier]
 * @returns {Timed}
 */
function faster(item, earlier = item) {
  return { ...item, milliseconds: Math.min(item.milliseconds, earlier.milliseconds) };
}

/** @param {number[]} values */
function statistics(values) {
  const sorted = values.toSorted((a, b) => a - b);
  /** @param {number} share */
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1] ?? NaN;
  return { mean: values.reduce((sum, value) => sum + value, 0) / values.length, p50: at(0.5), p95: at(0.95) };
}

/** @param {Timed[]} items */
export function timesOf(items) {
  return statistics(items.map(({ milliseconds }) => milliseconds));
}

const LOOK_ALIKES = readFileSync(join(root, "src/bin/karute-ink/evaluate/look-alikes.txt"), "utf8").split(/\s+/);

/**
 * Whether a reading counts as right, as `karute-ink evaluate` judges it.
 * @param {string} text
 * @param {string} label
 * @param {"char" | "lexicon"} mode
 */
export function isRight(text, label, mode) {
  const [read, wanted] = [text, label].map((spelling) => {
    const folded = spelling.normalize("NFKC").replaceAll("\u2212", "-");
    return (mode === "char" && LOOK_ALIKES.find((group) => [...group].includes(folded))) || folded;
  });
  return read === wanted;
}

/**
 * @param {string} title
 * @param {(string | number)[][]} rows
 */
export function printTable(title, rows) {
  console.log(`\n${title}`);
  for (const [name, ...cells] of rows) {
    console.log(`  ${String(name).padEnd(30)}${cells.map((cell) => textOf(cell).padStart(15)).join("")}`);
  }
}

/** @param {string | number} cell */
function textOf(cell) {
  if (typeof cell === "string") return cell;
  return Number.isFinite(cell) ? cell.toFixed(3) : "-";
}

/**
 * @param {string} what
 * @param {number} value
 * @param {">=" | "<="} relation
 * @param {number} target
 */
export function printTarget(what, value, relation, target) {
  const met = relation === ">=" ? value >= target : value <= target;
  console.log(`  ${met ? "met   " : "MISSED"} ${what}: ${value.toFixed(2)} (target ${relation} ${target})`);
}

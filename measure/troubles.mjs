// What marks and a poor pen cost: lines of real ink are read as they are, and again with each trouble added.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildCommand } from "../scripts/lib/core.mjs";
import { run } from "../scripts/lib/process.mjs";
import { dataPath, parseJsonLines, readJsonLines, withScratchFolder } from "./data.mjs";
import { testHelper } from "./support.mjs";

/**
 * @typedef {[number, number]} Point
 * @typedef {{ left: number, top: number, width: number, height: number }} Box
 * @typedef {(strokes: Point[][], box: Box, between: (low: number, high: number) => number) => Point[][]} Trouble
 */

/** At most so many lines of a set are read, at even steps through it. */
const MOST_LINES = 170;

/** @param {(along: number) => Point} at from 0 to 1 */
const curve = (at) => Array.from({ length: 81 }, (_, step) => at(step / 80));

/**
 * Sizes are in heights of the line. A mark's strokes come last.
 * @type {Record<string, Trouble>}
 */
export const TROUBLES = {
  underline: (strokes, { left, top, width, height }, between) => {
    const [drop, slope, wave] = [between(0.03, 0.25), between(-0.1, 0.1), between(0, 0.05)];
    const y = (/** @type {number} */ t) => top + height * (1 + drop + slope * (t - 0.5) + wave * Math.sin(9 * t));
    return [...strokes, curve((t) => [left + width * (1.06 * t - 0.03), y(t)])];
  },
  ring: (strokes, { left, top, width, height }, between) => {
    const [across, down] = [0.56 * width + between(0.2, 0.5) * height, between(0.85, 1.2) * height];
    const [start, laps] = [between(0, 2 * Math.PI), between(0.95, 1.12)];
    const ring = curve((t) => {
      const [angle, spiral] = [start - 2 * Math.PI * laps * t, 1 + 0.05 * t];
      return [left + width / 2 + across * spiral * Math.cos(angle), top + height / 2 + down * spiral * Math.sin(angle)];
    });
    return [...strokes, ring];
  },
  // An abdomen, with a scar and a hatched place.
  sketch: (strokes, { left, top, width, height }, between) => {
    const [size, x, y] = [between(2.5, 4) * height, left + width + between(0.8, 2) * height, top - between(0, 1.5) * height];
    /** @type {(path: (t: number) => Point) => Point[]} */
    const drawn = (path) => curve(path).map(([u, v]) => [x + size * u, y + size * v]);
    const side = (/** @type {number} */ way) => drawn((t) => [0.4 + way * 0.4 * Math.sin(Math.PI * t) ** 0.6, t]);
    const hatch = (/** @type {number} */ at) => drawn((t) => [0.2 + at + 0.1 * t, 0.7 - 0.15 * t]);
    return [...strokes, side(-1), side(1), drawn((t) => [0.4 + 0.03 * Math.sin(25 * t), 0.2 + 0.4 * t]), ...[0, 0.06, 0.12].map(hatch)];
  },
  // The whole line is 20 pixels high.
  small: (strokes, { height }) => strokes.map((stroke) => stroke.map(([x, y]) => [Math.round((20 * x) / height), Math.round((20 * y) / height)])),
  trembling: (strokes, { height }, between) => {
    /** @type {(at: Point | undefined) => Point[]} */
    const resting = ([x, y] = [0, 0]) => Array.from({ length: 15 }, () => [x + height * between(-0.015, 0.015), y + height * between(-0.015, 0.015)]);
    return strokes.map((stroke) => [...resting(stroke[0]), ...stroke, ...resting(stroke.at(-1))]);
  },
  hooks: (strokes, { height }, between) =>
    strokes.map((stroke) => {
      const [[x, y] = [0, 0], angle, length] = [stroke[0], between(0, 2 * Math.PI), between(0.04, 0.1) * height];
      return [[x + length * Math.cos(angle), y + length * Math.sin(angle)], ...stroke];
    }),
};

/** @param {Point[][]} strokes */
export function boxOf(strokes) {
  const [xs, ys] = [strokes.flat().map(([x]) => x), strokes.flat().map(([, y]) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return { left, top, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}

/**
 * For each trouble, the share of characters that is lost to it in text mode and, for a mark, the share
 * of lines in which all of its strokes are reported as unread.
 * @param {string} set
 * @param {string} [command]
 */
export async function troubleFigures(set, command) {
  const program = command ?? (await buildCommand());
  const all = readJsonLines(dataPath(`ink/${set}.jsonl`));
  const lines = all.filter((_, at) => at % Math.ceil(all.length / MOST_LINES) === 0);
  const random = (await testHelper("element/scribble")).seeded(22);
  /** @type {(low: number, high: number) => number} */
  const between = (low, high) => low + (high - low) * random();

  return withScratchFolder(async (scratch) => {
    const file = join(scratch, "ink.jsonl");
    /** @param {string} verb */
    const printed = async (verb) => parseJsonLines(await run(program, [verb, "--json", "--mode", "text", file], { stdout: "capture" }));
    /** @param {Trouble} trouble */
    const read = async (trouble) => {
      const changed = lines.map(({ label, strokes }) => ({ label, strokes: trouble(strokes, boxOf(strokes), between) }));
      writeFileSync(file, changed.map((line) => JSON.stringify(line)).join("\n"));
      const [{ characterAccuracy }] = await printed("evaluate");
      const added = (changed[0]?.strokes.length ?? 0) - lines[0].strokes.length;
      if (added === 0) return { characterAccuracy };
      const isReported = (/** @type {any} */ { candidates }, /** @type {number} */ at) =>
        candidates[0]?.unread?.filter((/** @type {number} */ stroke) => stroke >= lines[at].strokes.length).length === added;
      return { characterAccuracy, unread: (await printed("recognize")).filter(isReported).length / lines.length };
    };
    const plain = (await read((strokes) => strokes)).characterAccuracy;
    /** @type {Record<string, { lost: number, unread?: number }>} */
    const troubles = {};
    for (const [name, trouble] of Object.entries(TROUBLES)) {
      const { characterAccuracy, ...rest } = await read(trouble);
      troubles[name] = { lost: plain - characterAccuracy, ...rest };
    }
    return { count: lines.length, characterAccuracy: plain, troubles };
  });
}

/** @param {string[]} args */
export async function measureTroubles([set = "notes-quick"]) {
  console.log(JSON.stringify(await troubleFigures(set), null, 1));
}

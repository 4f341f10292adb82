// What a writer's profile gains on that writer's other lines, and what it costs anyone else.

import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildCommand } from "../scripts/lib/core.mjs";
import { run } from "../scripts/lib/process.mjs";
import { dataPath, parseJsonLines, readJsonLines, withScratchFolder } from "./data.mjs";
import { DISEASES } from "./ink.mjs";
import { bestOf, timesOf } from "./speed/figures.mjs";

const MOST_LINES = 40;
const CURVE = [5, 10, 20, MOST_LINES];
const ROUNDS = 3;

/** @typedef {{ label: string, kind: string, strokes: unknown }} Line */
/** @typedef {{ taught: Line[], unseen: Line[] }} Writer */

/**
 * Each writer's lines in a seeded order, parted into those to teach and those to read.
 * @param {string} set
 * @param {string} seed
 * @returns {Writer[]}
 */
function writersOf(set, seed) {
  /** @type {Line[]} */
  const lines = readJsonLines(dataPath(`ink/${set}.jsonl`));
  const drawn = lines.map((line, at) => ({ line, lot: createHash("sha256").update(`${seed} ${at}`).digest().readUInt32BE() }));
  const shuffled = drawn.toSorted((a, b) => a.lot - b.lot).map(({ line }) => line);
  return [...new Set(lines.map(({ kind }) => kind))].map((writer) => {
    const own = shuffled.filter(({ kind }) => kind === writer);
    const count = Math.min(MOST_LINES, Math.floor(own.length / 2));
    return { taught: own.slice(0, count), unseen: own.slice(count) };
  });
}

/**
 * Every tenth line gets the label of the next.
 * @param {Line[]} lines
 */
function mislabelled(lines) {
  return lines.map((line, at) => (at % 10 ? line : { ...line, label: lines[at + 1]?.label ?? line.label }));
}

/**
 * The command's steps on lines in memory. Each gives the options with which the next takes its work.
 * @param {string} command
 * @param {string} scratch
 */
function stepsOf(command, scratch) {
  let files = 0;
  const fresh = () => join(scratch, `${files++}`);
  /** @param {string[]} args */
  const print = (...args) => run(command, args, { stdout: "capture" });
  /** @param {Line[]} lines */
  const saved = (lines) => {
    const path = `${fresh()}.jsonl`;
    writeFileSync(path, lines.map((line) => JSON.stringify(line)).join("\n"));
    return path;
  };
  return {
    async compile() {
      const lexicon = fresh();
      await print("lexicon", "build", dataPath(DISEASES), "-o", lexicon);
      return ["--lexicon", lexicon];
    },
    /** @type {(lines: Line[]) => Promise<string[]>} */
    async learn(lines) {
      const profile = fresh();
      await print("writer", "learn", saved(lines), "-o", profile);
      return ["--writer", profile];
    },
    /** @type {(lines: Line[], ...options: string[]) => Promise<any>} */
    evaluate: async (lines, ...options) => JSON.parse(await print("evaluate", "--json", ...options, saved(lines))),
    /** @type {(lines: Line[], ...options: string[]) => Promise<{ milliseconds: number }[]>} */
    time: async (lines, ...options) => parseJsonLines(await print("recognize", "--json", "--time", ...options, saved(lines))),
  };
}

/**
 * @param {string} set whose lines name their writer in `kind`
 * @param {{ seed?: string, isTimed?: boolean }} [options]
 */
export async function writerFigures(set, { seed = "1", isTimed = false } = {}) {
  const writers = writersOf(set, seed);
  const names = readJsonLines(dataPath("ink/names-hurried.jsonl"));
  const command = await buildCommand();

  return withScratchFolder(async (scratch) => {
    const { compile, learn, evaluate, time } = stepsOf(command, scratch);
    const lexicon = await compile();
    /** @param {(taught: Line[]) => Line[]} lessonsOf */
    const readAfter = async (lessonsOf) => {
      const total = { errors: 0, characters: 0 };
      for (const { taught, unseen } of writers) {
        const lessons = lessonsOf(taught);
        const summary = await evaluate(unseen, "--mode", "text", ...lexicon, ...(lessons.length ? await learn(lessons) : []));
        total.errors += summary.characterErrors;
        total.characters += summary.characters;
      }
      return total;
    };
    const untaught = await readAfter(() => []);
    /** @type {(total: { errors: number }) => object} */
    const gain = ({ errors }) => ({ errors, cut: 1 - errors / untaught.errors });

    /** @type {Record<number, object>} */
    const curve = {};
    for (const count of CURVE) curve[count] = gain(await readAfter((taught) => taught.slice(0, count)));
    const wrongLabels = gain(await readAfter(mislabelled));

    const borrowed = [];
    for (const { taught } of writers) {
      const profile = await learn(taught);
      const { accuracy, wrongAndSure } = await evaluate(names, ...lexicon, ...profile);
      borrowed.push({ accuracy, wrongAndSure });
    }
    const figures = { untaught, curve, wrongLabels, borrowed };
    if (!isTimed) return figures;

    const lessons = writers.flatMap(({ taught }) => taught);
    const profile = await learn(writers[0]?.taught ?? []);
    /** @param {() => Promise<unknown>} work */
    const whole = async (work) => {
      const start = performance.now();
      await work();
      return [{ milliseconds: performance.now() - start }];
    };
    const best = await bestOf(ROUNDS, {
      without: () => time(names, ...lexicon),
      with: () => time(names, ...lexicon, ...profile),
      learning: () => whole(() => learn(names)),
      reading: () => whole(() => time(names, ...lexicon)),
      learningLines: () => whole(() => learn(lessons)),
      readingLines: () => whole(() => time(lessons, "--mode", "text", ...lexicon)),
    });
    /** @type {(a: keyof typeof best, b: keyof typeof best) => number} */
    const ratio = (a, b) => timesOf(best[a]).mean / timesOf(best[b]).mean;
    const times = {
      nameWithProfile: ratio("with", "without"),
      learningName: ratio("learning", "reading"),
      learningLine: ratio("learningLines", "readingLines"),
    };
    return { ...figures, times };
  });
}

/** @param {string[]} args */
export async function measureWriter([set = "notes-quick", seed = "1"]) {
  console.log(JSON.stringify(await writerFigures(set, { seed, isTimed: true }), null, 2));
}

// The peer: one native Zinnia process, which keeps its model loaded and answers line by line.

import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../../scripts/lib/process.mjs";
import { boundsOf } from "./samples.mjs";

/** @import { Ink } from "./samples.mjs" */

const BOX = 1000;
/** Of the margins 50, 100 and 150, this one gives Zinnia its best accuracy. */
const MARGIN = 150;

/**
 * The milliseconds that a process has run, once it waits for input again. A busy machine stretches
 * a long task far more than a short one, so the wall clock would flatter us against Zinnia.
 * Systems other than Linux have only that clock.
 * @param {number | undefined} pid
 */
async function clockOf(pid) {
  if (!existsSync(`/proc/${pid}/schedstat`)) return performance.now();
  while (/\) R /.test(readFileSync(`/proc/${pid}/stat`, "utf8"))) await sleep(1);
  return parseInt(readFileSync(`/proc/${pid}/schedstat`, "utf8")) / 1e6;
}

/**
 * Zinnia does not normalize ink, so the character is centred in its box for it, outside the timing.
 * @param {Ink} ink
 */
function expressionOf(ink) {
  const { left, top, width, height } = boundsOf(ink);
  const scale = (BOX - 2 * MARGIN) / (Math.max(width, height) || 1);
  /** @param {[number, number]} point */
  const place = ([x, y]) => [x - left - width / 2, y - top - height / 2].map((at) => Math.round(BOX / 2 + at * scale));
  const strokes = ink.map((stroke) => `(${stroke.map((point) => `(${place(point).join(" ")})`).join("")})`);
  return `(character (value x) (width ${BOX}) (height ${BOX}) (strokes ${strokes.join("")}))\n`;
}

/** @param {string} model */
export function startZinnia(model) {
  const child = spawn("zinnia", ["--model", model, "--nbest", "1"], { stdio: ["pipe", "pipe", "inherit"] });
  // Its end shows as the end of its answers.
  child.stdin.on("error", () => {});
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  /** @param {string} expression */
  async function ask(expression) {
    const start = await clockOf(child.pid);
    child.stdin.write(expression);
    // A heading comes first, then the candidate with its score.
    await lines.next();
    const { value, done } = await lines.next();
    if (done) throw new Failure("zinnia ended without an answer");
    return { text: value.split(" ")[0] ?? "", milliseconds: (await clockOf(child.pid)) - start };
  }

  return {
    stop: () => child.stdin.end(),
    /** @param {Ink[]} inks */
    async read(inks) {
      const expressions = inks.map(expressionOf);
      // The first answer includes loading the model.
      if (expressions[0]) await ask(expressions[0]);
      const answers = [];
      for (const expression of expressions) answers.push(await ask(expression));
      return answers;
    },
  };
}

// The peer: one native Zinnia process, which keeps its model loaded and answers line by line.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { Failure } from "../scripts/lib/process.mjs";
import { boundsOf } from "./data.mjs";

/** @import { Ink } from "./data.mjs" */

const BOX = 1000;
/** Of the margins 50, 100 and 150, this one gives Zinnia its best accuracy. */
const MARGIN = 150;

/**
 * A program that answers each line with a fixed number of lines.
 * @param {string} program
 * @param {string[]} args
 * @param {number} linesPerAnswer
 */
function converse(program, args, linesPerAnswer) {
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
  // Its end shows as the end of its answers.
  child.stdin.on("error", () => {});
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    stop: () => child.stdin.end(),
    /** @param {string} question */
    async ask(question) {
      let last = "";
      const start = performance.now();
      child.stdin.write(question);
      for (let count = 0; count < linesPerAnswer; count++) {
        const { value, done } = await lines.next();
        if (done) throw new Failure(`${program} ended without an answer`);
        last = value;
      }
      return { last, milliseconds: performance.now() - start };
    },
  };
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
  const zinnia = converse("zinnia", ["--model", model, "--nbest", "1"], 2);
  // What the pipe and Node cost is measured with `cat`, and not charged to Zinnia.
  const echo = converse("cat", [], 1);
  return {
    stop: () => [zinnia, echo].forEach((child) => child.stop()),
    /** @param {Ink[]} inks */
    async read(inks) {
      const questions = inks.map(expressionOf);
      // The first answer waits for the model to load.
      if (questions[0]) await zinnia.ask(questions[0]);
      const answers = [];
      for (const question of questions) {
        const { last, milliseconds } = await zinnia.ask(question);
        const overhead = Math.min((await echo.ask(question)).milliseconds, (await echo.ask(question)).milliseconds);
        answers.push({ text: last.split(" ")[0] ?? "", milliseconds, overhead });
      }
      return answers;
    },
  };
}

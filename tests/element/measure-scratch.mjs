// node tests/element/measure-scratch.mjs INK.jsonl...
// Counts the strokes of writing that would be taken for a scratch-out, and how often a synthetic
// scribble over each sample erases at least nine tenths of its strokes.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { importSource } from "../support/source.mjs";
import { boxOf, scribble, seeded } from "./scribble.mjs";

const { scratchedOut } = await importSource("field/scratch.ts");
const toLine = (stroke) => stroke.map(([x, y]) => ({ x, y }));
const random = seeded(7);
const table = {};

for (const file of process.argv.slice(2)) {
  const row = (table[basename(file)] = { samples: 0, strokes: 0, falseAlarms: 0, erased: 0 });
  for (const text of readFileSync(file, "utf8").trim().split("\n")) {
    const { label, strokes } = JSON.parse(text);
    const lines = strokes.map(toLine);
    lines.forEach((line, index) => {
      if (scratchedOut(line, lines.slice(0, index)).length === 0) return;
      console.error(`false alarm: ${basename(file)}, ${label}, stroke ${index}`);
      row.falseAlarms++;
    });
    const shape = { sweeps: 6 + Math.floor(random() * 9), upright: random() < 0.5, random };
    const erased = scratchedOut(toLine(scribble(boxOf(strokes), shape)), lines);
    row.erased += Number(erased.length >= 0.9 * lines.length);
    row.samples++;
    row.strokes += lines.length;
  }
}
console.table(table);

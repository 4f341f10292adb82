// Counts the strokes of writing that would be taken for a scratch-out, and how often a synthetic
// scribble over each sample erases it.

import { basename } from "node:path";
import { Failure } from "../scripts/lib/process.mjs";
import { ensureNpmPackages } from "../scripts/lib/setup.mjs";
import { readJsonLines, typedPath } from "./data.mjs";
import { testHelper } from "./support.mjs";

/** A sample counts as erased once this share of its strokes is gone. */
const ERASED = 0.9;

/** @param {[number, number][]} stroke */
const toLine = (stroke) => stroke.map(([x, y]) => ({ x, y }));

/** @param {string[]} files */
export async function measureScratch(files) {
  if (files.length === 0) throw new Failure("name at least one file of ink");
  await ensureNpmPackages();
  const { importSource } = await testHelper("support/source");
  const { boxOf, scribble, seeded } = await testHelper("element/scribble");
  const { scratchedOut } = await importSource("field/scratch.ts");
  const random = seeded(7);

  const rows = files.map((file) => {
    const row = { samples: 0, strokes: 0, falseAlarms: 0, erased: 0 };
    for (const { label, strokes } of readJsonLines(typedPath(file))) {
      const lines = strokes.map(toLine);
      for (const [index, line] of lines.entries()) {
        if (scratchedOut(line, lines.slice(0, index)).length === 0) continue;
        console.error(`false alarm: ${basename(file)}, ${label}, stroke ${index}`);
        row.falseAlarms++;
      }
      const shape = { sweeps: 6 + Math.floor(random() * 9), upright: random() < 0.5, random };
      const erased = scratchedOut(toLine(scribble(boxOf(strokes), shape)), lines);
      row.erased += Number(erased.length >= ERASED * lines.length);
      row.samples++;
      row.strokes += lines.length;
    }
    return [basename(file), row];
  });
  console.table(Object.fromEntries(rows));
}

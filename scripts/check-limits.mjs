// `npm run limits` measures every row of .ci/limits.tsv; `npm run limits -- SUBJECT...` only those.

import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildCommand, buildCore, generated, runExample } from "./lib/core.mjs";
import { DEFAULT_DATA, parseJsonLines, withScratchFolder } from "./lib/measuring.mjs";
import { Failure, main, root, run } from "./lib/process.mjs";

const DISEASES = join(DEFAULT_DATA, "lexicon/diseases.tsv");

function readLimits() {
  const lines = readFileSync(join(root, ".ci/limits.tsv"), "utf8").split(/\r?\n/);
  const rows = lines.filter((line) => line.trim() && !line.startsWith("#")).slice(1);
  return rows.map((row) => {
    const [subject = "", setting = "", measure = "", limit = ""] = row.split("\t");
    const [, relation, number, percent] = /^([<>]=) (\d+(?:\.\d+)?)(%?)$/.exec(limit) ?? [];
    if (!relation) throw new Failure(`.ci/limits.tsv: cannot read the row "${row}"`);
    const bound = Number(percent ? `${number}e-2` : number);
    return { subject, setting, measure, limit, relation, bound, percent };
  });
}

/** @param {string} compiledDiseases */
async function measureSizes(compiledDiseases) {
  await buildCore();
  /** @param {string} name */
  const gzipped = (name) => gzipSync(readFileSync(join(generated, name))).length;
  // A browser downloads one of the two binaries.
  const wasm = Math.max(gzipped("core-simd.wasm"), gzipped("core-scalar.wasm"));
  return {
    compiledDiseases: statSync(compiledDiseases).size,
    gzippedPack: gzipped("japanese.pack"),
    gzippedDownload: wasm + gzipped("ink.model") + gzipped("diseases.lexicon"),
  };
}

/**
 * @param {{ subject: string, setting: string }} row
 * @param {{ command: string, scratch: string, lexicon: string }} tools
 */
async function evaluate({ subject, setting }, { command, scratch, lexicon }) {
  const texts = subject.split("+").map((name) => readFileSync(join(DEFAULT_DATA, "ink", `${name}.jsonl`), "utf8"));
  const ink = join(scratch, "ink.jsonl");
  writeFileSync(ink, texts.join("\n"));
  let options = ["--mode", setting, "--lexicon", lexicon];
  if (setting === "labels") {
    const labels = join(scratch, "labels.tsv");
    const rows = parseJsonLines(texts.join("\n")).map(({ label }) => `${label}\t\n`);
    writeFileSync(labels, `name\ticd10\n${rows.join("")}`);
    options = ["--lexicon", DISEASES, "--lexicon", labels];
  }
  const summary = JSON.parse(await run(command, ["evaluate", "--json", ...options, ink], { stdout: "capture" }));
  return { ...summary, wrongAndSureShare: summary.wrongAndSure / summary.count };
}

await main(async () => {
  if (!existsSync(DISEASES)) {
    throw new Failure(`the evaluation data is not at ${DEFAULT_DATA}; set KARUTE_INK_DATA to its folder`);
  }
  const wanted = process.argv.slice(2);
  const limits = readLimits().filter(({ subject }) => wanted.length === 0 || wanted.includes(subject));
  if (limits.length === 0) throw new Failure("no row of .ci/limits.tsv has that subject");
  const command = await buildCommand();

  let missed = 0;
  await withScratchFolder(async (scratch) => {
    const lexicon = join(scratch, "diseases.lexicon");
    await run(command, ["lexicon", "build", DISEASES, "-o", lexicon], { stdout: "capture" });
    const measured = new Map();
    for (const row of limits) {
      const { subject, setting, measure, limit, relation, bound, percent } = row;
      const key = `${subject} ${setting}`;
      if (!measured.has(key)) {
        if (subject === "size") measured.set(key, await measureSizes(lexicon));
        else if (/^(scans|text)\b/.test(subject)) {
          measured.set(key, JSON.parse(await runExample(setting, [join(DEFAULT_DATA, subject)])));
        } else measured.set(key, await evaluate(row, { command, scratch, lexicon }));
      }
      const value = measure.split(".").reduce((part, name) => part?.[name], measured.get(key));
      const holds = Number.isFinite(value) && (relation === ">=" ? value >= bound : value <= bound);
      if (!holds) missed++;
      const shown = percent && Number.isFinite(value) ? `${(value * 100).toFixed(3)}%` : String(value);
      console.log(holds ? "ok    " : "MISSED", subject.padEnd(34), measure.padEnd(24), shown.padStart(9), limit);
    }
  });
  if (missed > 0) throw new Failure(`${missed} of ${limits.length} limits are missed`);
});

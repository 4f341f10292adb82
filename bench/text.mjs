// `npm run bench:text [-- --wasm-only]`. docs/text.md explains each figure.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { withTargetDirectory } from "../scripts/lib/cache.mjs";
import { buildCommand, buildCore, generated } from "../scripts/lib/core.mjs";
import { DEFAULT_DATA, parseJsonLines } from "../scripts/lib/measuring.mjs";
import { Failure, main, run } from "../scripts/lib/process.mjs";
import { spread } from "./data.mjs";
import { bestOf, timesOf } from "./figures.mjs";

const ROUNDS = 3;
const PAIRS = 40;

/** @typedef {{ label: string, strokes: unknown }} Sample */

/** @type {(set: string) => Sample[]} */
const samplesOf = (set) => parseJsonLines(readFileSync(join(DEFAULT_DATA, "ink", `${set}.jsonl`), "utf8"));

/** Each phrase with a name of as many characters, where there is one left. */
function pairsOfOneLength() {
  const names = samplesOf("names");
  const pairs = samplesOf("phrases").flatMap((phrase) => {
    const at = names.findIndex(({ label }) => [...label].length === [...phrase.label].length);
    return at < 0 ? [] : names.splice(at, 1).map((name) => ({ name, phrase }));
  });
  return spread(pairs, PAIRS);
}

async function measureWasm() {
  await buildCore();
  /** @param {string} name */
  const read = (name) => readFileSync(join(generated, name));
  const core = await import(pathToFileURL(join(generated, "core.js")).href);
  const { memory } = core.initSync({ module: read("core-simd.wasm") });
  const list = [{ name: "diseases.tsv", bytes: readFileSync(join(DEFAULT_DATA, "lexicon/diseases.tsv")) }];
  const lexicon = new core.Lexicon(core.compileLexicon(list, undefined, undefined, () => {}).bytes);
  const recognizer = new core.Recognizer(new core.Model(read("ink.model")), lexicon);
  recognizer.setPack(new core.LanguagePack(read("japanese.pack")));

  /** @type {(samples: Sample[], mode: string) => Promise<{ milliseconds: number }[]>} */
  const time = async (samples, mode) =>
    samples.map(({ strokes }) => {
      recognizer.clearCache();
      const start = process.cpuUsage();
      recognizer.recognize(strokes, { mode });
      const { user, system } = process.cpuUsage(start);
      return { milliseconds: (user + system) / 1000 };
    });
  const pairs = pairsOfOneLength();
  const [names, phrases] = [pairs.map(({ name }) => name), pairs.map(({ phrase }) => phrase)];
  const best = await bestOf(ROUNDS, { names: () => time(names, "lexicon"), phrases: () => time(phrases, "text") });
  const [name, phrase] = [timesOf(best.names).mean, timesOf(best.phrases).mean];
  console.log(`\nWasm in Node, ${pairs.length} pairs of one length, processor time, the best of ${ROUNDS} rounds`);
  console.log(`  name ${name.toFixed(1)} ms, phrase ${phrase.toFixed(1)} ms: ${(phrase / name).toFixed(2)} times`);
  await time(samplesOf("lines-real"), "text");
  console.log(`  wasm memory at its peak: ${(memory.buffer.byteLength / 1e6).toFixed(1)} MB`);
}

async function compareModels() {
  await run("python3", ["training/pack.py", await buildCommand(), "--general-only"]);
  const tool = ["run", "--locked", "--release", "-p", "karute-ink-training"];
  for (const step of ["phrases", "names"]) {
    await withTargetDirectory("native", (env) =>
      run("cargo", [...tool, "text", step, DEFAULT_DATA], { env, stdout: "inherit" }),
    );
  }
}

await main(async () => {
  const { values } = parseArgs({ options: { "wasm-only": { type: "boolean" } } });
  if (!existsSync(DEFAULT_DATA)) {
    throw new Failure(`the evaluation data is not at ${DEFAULT_DATA}; set KARUTE_INK_DATA to its folder`);
  }
  await measureWasm();
  if (!values["wasm-only"]) await compareModels();
});

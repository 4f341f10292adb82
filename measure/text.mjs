// Text mode's time and memory in wasm, and its language model against simpler ones.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { buildCommand, buildCore, generated } from "../scripts/lib/core.mjs";
import { run } from "../scripts/lib/process.mjs";
import { dataPath, readJsonLines } from "./data.mjs";
import { buildMeasuringProgram } from "./program.mjs";
import { bestOf, timesOf } from "./speed/figures.mjs";
import { spread } from "./speed/samples.mjs";

const ROUNDS = 3;
const PAIRS = 40;

/** @typedef {{ label: string, strokes: unknown }} Sample */

/** @type {(set: string) => Sample[]} */
const samplesOf = (set) => readJsonLines(dataPath(`ink/${set}.jsonl`));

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
  const list = [{ name: "diseases.tsv", bytes: readFileSync(dataPath("lexicon/diseases.tsv")) }];
  const importer = await import(pathToFileURL(join(generated, "import.js")).href);
  importer.initSync({ module: read("import.wasm") });
  const lexicon = new core.Lexicon(importer.compileLexicon(list, undefined, undefined, () => {}).bytes);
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

/** @param {string[]} args */
export async function measureText(args) {
  const { values } = parseArgs({ args, options: { "wasm-only": { type: "boolean" } } });
  const data = dataPath(".");
  await measureWasm();
  if (values["wasm-only"]) return;
  await run("python3", ["training/pack.py", await buildCommand(), "--general-only"]);
  await run(await buildMeasuringProgram(), ["language", data], { stdout: "inherit" });
}

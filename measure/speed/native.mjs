// The native build, by way of its command.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseJsonLines } from "../data.mjs";
import { run } from "../../scripts/lib/process.mjs";

/** @typedef {{ path: string, bytes: Buffer, names: number }} CompiledLexicon */
/** @typedef {{ text: string, strokes: number[] }} Cut */

/**
 * @param {string} command
 * @param {string} scratch
 */
export function nativeBuild(command, scratch) {
  let compiled = 0;
  return {
    /**
     * @param {string} list
     * @returns {Promise<CompiledLexicon>}
     */
    async compile(list) {
      const [source, path] = [join(scratch, "list.tsv"), join(scratch, `${compiled++}.lexicon`)];
      writeFileSync(source, list);
      const report = await run(command, ["lexicon", "build", "--json", source, "-o", path], { stdout: "capture" });
      return { path, bytes: readFileSync(path), names: JSON.parse(report).names };
    },

    /**
     * @param {import("./samples.mjs").Ink[]} inks
     * @param {string} mode
     * @param {CompiledLexicon} lexicon
     * @returns {Promise<{ text: string, milliseconds: number, cuts: Cut[] }[]>}
     */
    async read(inks, mode, lexicon) {
      const file = join(scratch, "ink.jsonl");
      writeFileSync(file, inks.map((strokes) => JSON.stringify({ strokes })).join("\n"));
      const args = ["recognize", "--json", "--time", "--mode", mode, "--lexicon", lexicon.path, file];
      const answers = parseJsonLines(await run(command, args, { stdout: "capture" }));
      return answers.map(({ candidates: [best], milliseconds }) => ({
        text: best?.text ?? "",
        cuts: best?.characters ?? [],
        milliseconds,
      }));
    },
  };
}

// Runs `karute-ink code` on the typed labels of a set, with the two masters alone.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildCommand } from "../scripts/lib/core.mjs";
import { run } from "../scripts/lib/process.mjs";
import { dataPath, readJsonLines, withScratchFolder } from "./data.mjs";
import { MASTERS } from "./ink.mjs";

/** The first three characters of each ICD-10 code. @param {string | undefined} codes */
const categoriesOf = (codes) => codes?.split(",").map((code) => code.slice(0, 3)) ?? [];

/**
 * How often the record's ICD category is the first answer's, and how often it is among five.
 * @param {string} subject a set of ink whose records have `icd10`
 */
export async function codingFigures(subject) {
  const records = readJsonLines(dataPath(`ink/${subject}.jsonl`));
  const command = await buildCommand();
  const printed = await withScratchFolder((scratch) => {
    const table = join(scratch, "wordings.txt");
    writeFileSync(table, `name\n${records.map(({ label }) => label).join("\n")}\n`);
    const lexicon = MASTERS.flatMap((list) => ["--lexicon", dataPath(list)]);
    return run(command, ["code", "--json", ...lexicon, table], { stdout: "capture" });
  });
  const places = printed.trimEnd().split("\n").map((line, at) => {
    /** @type {{ candidates: { codes: Record<string, string> }[] }} */
    const { candidates } = JSON.parse(line);
    const wanted = categoriesOf(records[at].icd10);
    return candidates.findIndex(({ codes }) => categoriesOf(codes.icd10).some((it) => wanted.includes(it)));
  });
  /** @param {number[]} some */
  const figures = (some) => ({
    count: some.length,
    categoryAccuracy: some.filter((place) => place === 0).length / some.length,
    topCategoryAccuracy: some.filter((place) => place >= 0).length / some.length,
  });
  // The errors on the odd lines were read while coding was written, and those on the even lines never.
  return { ...figures(places), evenLines: figures(places.filter((_, at) => at % 2 === 1)) };
}

/** @param {string[]} args */
export async function measureCoding([subject = "wordings"]) {
  console.log(JSON.stringify(await codingFigures(subject), null, 2));
}

// Runs `karute-ink evaluate` on sets of the evaluation data, each with the lexicon that suits it.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildCommand } from "../scripts/lib/core.mjs";
import { Failure, run } from "../scripts/lib/process.mjs";
import { dataPath, readJsonLines, withScratchFolder } from "./data.mjs";

export const DISEASES = "lexicon/diseases.tsv";
export const MASTERS = ["masters/b_20240601.zip", "masters/z_20250601.zip"];

/**
 * A setting's lexicon is made of `lists` from the data, and of a table that it `writes` from the labels.
 * @typedef {{ mode: string, lists: string[], writes?: (labels: string[]) => string }} Setting
 * @type {Record<string, Setting>}
 */
const SETTINGS = {
  lexicon: { mode: "lexicon", lists: [DISEASES] },
  text: { mode: "text", lists: [DISEASES] },
  char: { mode: "char", lists: [DISEASES] },
  number: { mode: "number", lists: [DISEASES] },
  labels: { mode: "lexicon", lists: [DISEASES], writes: tableOf },
  "without-labels": {
    mode: "lexicon",
    lists: [],
    writes: (labels) => withoutNames(readFileSync(dataPath(DISEASES), "utf8"), labels),
  },
  drugs: { mode: "lexicon", lists: ["lexicon/drugs.tsv"] },
  masters: { mode: "lexicon", lists: MASTERS },
};

/** @param {string[]} names */
function tableOf(names) {
  return `name\ticd10\n${names.map((name) => `${name}\t\n`).join("")}`;
}

/**
 * A TSV table less the rows of these names, however wide the table spells their letters.
 * @param {string} table with a header, and the name first
 * @param {string[]} names
 */
export function withoutNames(table, names) {
  /** @param {string} name */
  const comparable = (name) => name.normalize("NFKC").replaceAll("\u2212", "-");
  const unwanted = new Set(names.map(comparable));
  const [header, ...rows] = table.split(/\r?\n/);
  return [header, ...rows.filter((row) => !unwanted.has(comparable(row.split("\t")[0] ?? "")))].join("\n");
}

/**
 * What `evaluate` prints.
 * @param {string} subject names of sets, joined with +
 * @param {string} settingName
 * @param {string[]} flags
 */
export async function evaluate(subject, settingName, flags) {
  const setting = Object.hasOwn(SETTINGS, settingName) ? SETTINGS[settingName] : undefined;
  if (!setting) throw new Failure(`there is no setting "${settingName}"; they are ${Object.keys(SETTINGS).join(", ")}`);
  const sets = subject.split("+").map((name) => readFileSync(dataPath(`ink/${name}.jsonl`), "utf8").trimEnd());
  const lists = setting.lists.map(dataPath);
  const command = await buildCommand();

  return withScratchFolder((scratch) => {
    const [ink, table] = [join(scratch, `${subject}.jsonl`), join(scratch, "labels.tsv")];
    writeFileSync(ink, sets.join("\n"));
    if (setting.writes) {
      writeFileSync(table, setting.writes(readJsonLines(ink).map(({ label }) => label)));
      lists.push(table);
    }
    const options = ["--mode", setting.mode, ...lists.flatMap((list) => ["--lexicon", list]), ...flags];
    return run(command, ["evaluate", ...options, ink], { stdout: "capture" });
  });
}

/** @param {string[]} args */
export async function measureInk(args) {
  const { values, positionals } = parseArgs({ args, options: { json: { type: "boolean" } }, allowPositionals: true });
  const [subject, setting = "lexicon", extra] = positionals;
  if (!subject || extra) throw new Failure("name a set of ink and at most one setting, as in `ink doses drugs`");
  process.stdout.write(await evaluate(subject, setting, values.json ? ["--json"] : []));
}

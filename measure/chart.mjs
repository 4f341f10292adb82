// Runs `karute-ink recognize` on the kinds of the set `chart`, whose records say what each line means.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildCommand } from "../scripts/lib/core.mjs";
import { Failure, run } from "../scripts/lib/process.mjs";
import { dataPath, readJsonLines, withScratchFolder } from "./data.mjs";
import { MASTERS } from "./ink.mjs";

/**
 * @typedef {{ daily?: number, times?: number, days?: number }} Amounts
 * @typedef {{ text: string, codes: Record<string, string>, flags?: string[], order?: Amounts, diagnoses?: { name: string }[] }} Candidate
 * @typedef {{ label: string, means: Amounts & { text?: string, flag?: string, names?: string[], receipt?: string } }} Line
 * @typedef {{ mode: string, lists?: string[], today?: string, isRight: (candidates: Candidate[], line: Line) => boolean }} Kind
 */

/** Only a space between two digits counts. */
const comparable = (text = "") => text.normalize("NFKC").replaceAll("\u2212", "-").replace(/(?<!\d)\s+|\s+(?!\d)/g, "");

const AMOUNTS = /** @type {const} */ (["daily", "times", "days"]);

/** @type {Kind} */
const ENTRY = {
  mode: "lexicon",
  isRight: (candidates, { means }) => comparable(candidates.find(({ codes }) => codes.receipt)?.text) === comparable(means.text),
};
/** @type {Kind["isRight"]} */
const isAsWritten = ([first], { means }) => comparable(first?.text) === comparable(means.text);

/** @type {Record<string, Kind>} */
const KINDS = {
  "not-present": { mode: "lexicon", isRight: ([first], { means }) => first?.flags?.includes(means.flag ?? "") ?? false },
  note: { mode: "text", isRight: isAsWritten },
  several: {
    mode: "lexicon",
    isRight: ([first], { means }) => first?.diagnoses?.map(({ name }) => comparable(name)).join() === means.names?.map((name) => comparable(name)).join(),
  },
  order: {
    mode: "order",
    lists: ["masters/y_ALL20240321.zip"],
    today: "2024-03-21",
    isRight: ([first], { means }) => first?.codes.receipt === means.receipt && AMOUNTS.every((part) => first?.order?.[part] === means[part]),
  },
  lab: { mode: "number", isRight: isAsWritten },
  ...Object.fromEntries(["suspected", "side", "struck", "inserted", "roman"].map((kind) => [kind, ENTRY])),
};

/**
 * Whether two digits stand side by side where the label has a space between two. If the text is as
 * long as the label, that holds for digits that were misread too.
 * @param {string} label
 * @param {string} text
 */
export function joinsNumbers(label, text) {
  const [wanted, read] = [comparable(label), comparable(text)];
  /** @param {string} line */
  const partings = (line) => [...line.matchAll(/ /g)].map(({ index }, before) => index - before);
  const [own, other] = [wanted.replaceAll(" ", ""), read.replaceAll(" ", "")];
  if (own.length === other.length) {
    return partings(wanted).some((at) => /\d\d/.test(other.slice(at - 1, at + 1)) && !partings(read).includes(at));
  }
  return partings(read).length < partings(wanted).length && partings(wanted).some((at) => read.includes(own.slice(at - 1, at + 1)));
}

/** @param {string} name of a kind */
export async function chartFigures(name) {
  const kind = Object.hasOwn(KINDS, name) ? KINDS[name] : undefined;
  if (!kind) throw new Failure(`there is no kind "${name}"; they are ${Object.keys(KINDS).join(", ")}`);
  const lines = readJsonLines(dataPath("ink/chart.jsonl")).filter((line) => line.kind === name);
  const command = await buildCommand();
  const printed = await withScratchFolder((scratch) => {
    const ink = join(scratch, "chart.jsonl");
    writeFileSync(ink, lines.map((line) => JSON.stringify(line)).join("\n"));
    const lexicon = (kind.lists ?? MASTERS).flatMap((list) => ["--lexicon", dataPath(list)]);
    if (kind.today) lexicon.push("--today", kind.today);
    return run(command, ["recognize", "--json", "--mode", kind.mode, ...lexicon, ink], { stdout: "capture" });
  });
  const cases = printed.trimEnd().split("\n").map((answer, at) => {
    /** @type {{ verdict: string, candidates: Candidate[] }} */
    const { verdict, candidates } = JSON.parse(answer);
    const line = lines[at];
    return { right: kind.isRight(candidates, line), sure: verdict === "sure", joined: joinsNumbers(line.label, candidates[0]?.text ?? "") };
  });
  /** @param {(it: (typeof cases)[number]) => boolean} holds */
  const count = (holds) => cases.filter(holds).length;
  return {
    count: cases.length,
    accuracy: count((it) => it.right) / cases.length,
    sure: count((it) => it.sure) / cases.length,
    wrongAndSure: count((it) => it.sure && !it.right),
    joinedNumbers: count((it) => it.joined),
  };
}

/** @param {string[]} names */
export async function measureChart(names) {
  for (const name of names.length > 0 ? names : Object.keys(KINDS)) console.log(name, JSON.stringify(await chartFigures(name)));
}

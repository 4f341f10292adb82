// Measures the rows of .ci/limits.tsv, on as many cores as there are.

import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { buildCommand } from "../../scripts/lib/core.mjs";
import { Failure, root, run, say } from "../../scripts/lib/process.mjs";
import { chartFigures } from "../chart.mjs";
import { codingFigures } from "../coding.mjs";
import { dataPath } from "../data.mjs";
import { DISEASES, evaluate } from "../ink.mjs";
import { FOLDERS, buildMeasuringProgram } from "../program.mjs";
import { troubleFigures } from "../troubles.mjs";
import { writerFigures } from "../writer.mjs";
import { judge, parseLimits } from "./rows.mjs";
import { measureSizes } from "./sizes.mjs";

/** @import { Limit } from "./rows.mjs" */

/** @param {Limit} limit */
const usesProgram = ({ setting }) => setting === "choices" || Object.hasOwn(FOLDERS, setting);

/** @param {Limit} limit */
async function figuresFor(limit) {
  const { subject, setting } = limit;
  if (subject === "size") return measureSizes();
  if (setting === "chart") return chartFigures(subject);
  if (setting === "troubles") return troubleFigures(subject);
  if (setting === "typed") return codingFigures(subject);
  if (setting === "writer") return writerFigures(subject);
  if (usesProgram(limit)) {
    const args = setting === "choices" ? [setting] : [setting, dataPath(subject)];
    return JSON.parse(await run(await buildMeasuringProgram(), args, { stdout: "capture" }));
  }
  const summary = JSON.parse(await evaluate(subject, setting, ["--json"]));
  return { ...summary, wrongAndSureShare: summary.wrongAndSure / summary.count };
}

/**
 * One job for each subject and setting. The slow ones come first, so that the cores finish together.
 * @param {Limit[]} limits
 */
function jobsOf(limits) {
  /** @type {Map<string, [Limit, ...Limit[]]>} */
  const jobs = new Map();
  for (const limit of limits.toSorted((a, b) => Number(usesProgram(b)) - Number(usesProgram(a)))) {
    const key = `${limit.subject} ${limit.setting}`;
    jobs.set(key, [...(jobs.get(key) ?? []), limit]);
  }
  return [...jobs.values()];
}

/**
 * Prints the rows of one job, and counts those that are missed. If the job fails, they all are.
 * @param {[Limit, ...Limit[]]} job
 */
async function check(job) {
  const figures = await figuresFor(job[0]).catch((error) => {
    if (!(error instanceof Failure)) throw error;
    say(error.message);
  });
  const verdicts = job.map((row) => ({ ...row, ...judge(row, figures) }));
  for (const { subject, setting, measure, limit, holds, shown } of verdicts) {
    console.log(holds ? "ok    " : "MISSED", `${subject} ${setting}`.padEnd(44), measure.padEnd(40), shown.padStart(9), limit);
  }
  return verdicts.filter(({ holds }) => !holds).length;
}

/** @param {string[]} subjects those to check, or none for all */
export async function checkLimits(subjects) {
  const all = parseLimits(readFileSync(join(root, ".ci/limits.tsv"), "utf8"));
  const unknown = subjects.find((wanted) => !all.some(({ subject }) => subject === wanted));
  if (unknown) throw new Failure(`no row of .ci/limits.tsv has the subject "${unknown}"`);
  const limits = all.filter(({ subject }) => subjects.length === 0 || subjects.includes(subject));

  // What every job needs fails once here, and not in each of them.
  dataPath(DISEASES);
  await buildCommand();
  if (limits.some(usesProgram)) await buildMeasuringProgram();

  // The workers share one iterator, so each job is taken once.
  const waiting = jobsOf(limits).values();
  /** @type {number[]} */
  const misses = [];
  const work = async () => {
    for (const job of waiting) misses.push(await check(job));
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  const missed = misses.reduce((sum, count) => sum + count, 0);
  if (missed > 0) throw new Failure(`${missed} of ${limits.length} limits are missed`);
}

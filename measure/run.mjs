// `npm run measure -- NAME [ARGUMENT...]` takes one measure. Without a name it lists them.

import { Failure, main } from "../scripts/lib/process.mjs";
import { measureChart } from "./chart.mjs";
import { measureCoding } from "./coding.mjs";
import { measureInk } from "./ink.mjs";
import { checkLimits } from "./limits/index.mjs";
import { measurePaper } from "./paper.mjs";
import { measureFolder, runProgram } from "./program.mjs";
import { measureScratch } from "./scratch.mjs";
import { measureSpeed } from "./speed/index.mjs";
import { measureText } from "./text.mjs";
import { measureTroubles } from "./troubles.mjs";
import { measureWriter } from "./writer.mjs";

/** @type {Record<string, { takes: string, gives: string, run: (args: string[]) => Promise<void> }>} */
const MEASURES = {
  limits: {
    takes: "[SUBJECT...]",
    gives: "The floors and budgets of .ci/limits.tsv. It fails if one is missed.",
    run: checkLimits,
  },
  ink: {
    takes: "SET[+SET...] [SETTING] [--json]",
    gives: "The report of `karute-ink evaluate` on sets of ink. .ci/limits.tsv explains the settings.",
    run: measureInk,
  },
  chart: {
    takes: "[KIND...]",
    gives: "How often the lines of the set `chart` are read as what they mean, with the two masters.",
    run: measureChart,
  },
  troubles: {
    takes: "[SET]",
    gives: "What an underline, a ring, a sketch, coarse pixels, trembling and hooks cost lines of real ink.",
    run: measureTroubles,
  },
  coding: {
    takes: "[SET]",
    gives: "How often the typed labels of a set are coded in the right ICD category, with the two masters.",
    run: measureCoding,
  },
  writer: {
    takes: "[SET] [SEED]",
    gives: "What a profile gains after 5 to 40 lines of each writer, and what it costs others and in time.",
    run: measureWriter,
  },
  speed: {
    takes: "[EXPERIMENT...] [--quick] [--data FOLDER]",
    gives: "Time and memory beside Zinnia: characters, names, updates, scaling, memory and main-thread.",
    run: measureSpeed,
  },
  text: {
    takes: "[--wasm-only]",
    gives: "Text mode's time and memory, and its language model against simpler ones.",
    run: measureText,
  },
  paper: {
    takes: "",
    gives: "The time to read a scanned page in wasm, with SIMD and without.",
    run: measurePaper,
  },
  scratch: {
    takes: "INK.jsonl...",
    gives: "How often writing is taken for a scratch-out, and how often a scratch-out erases.",
    run: measureScratch,
  },
  forms: {
    takes: "[FOLDER] [COPIES]",
    gives: "How often a scanned page is identified. FOLDER has templates/ and filled/.",
    run: (args) => measureFolder("forms", args),
  },
  choices: {
    takes: "[PHOTOS]",
    gives: "The reading of tick boxes and printed choices, on synthetic marks in simulated photos.",
    run: (args) => runProgram(["choices", ...args]),
  },
  marks: {
    takes: "[FOLDER]",
    gives: "The reading of tick boxes in real photos. FOLDER has templates/, filled/ and marks.tsv.",
    run: (args) => measureFolder("marks", args),
  },
  drawn: {
    takes: "[FOLDER] [tracing]",
    gives: "The reading of Japanese lines, pages, names and numbers, with the pen's ink drawn as images.",
    run: (args) => measureFolder("drawn", args),
  },
  scans: {
    takes: "[FOLDER]",
    gives: "The reading of scanned words and lines. FOLDER has words/ and lines/.",
    run: (args) => measureFolder("scans", args),
  },
  context: {
    takes: "[FOLDER] [SETTING=VALUE...]",
    gives: "What document types and presenting problems gain. measure/src/context/mod.rs lists the settings.",
    run: (args) => measureFolder("context", args),
  },
  priors: {
    takes: "",
    gives: "Errors under each way to weigh a list's frequencies. It needs the glyphs that `npm run train` traces.",
    run: (args) => runProgram(["priors", ...args]),
  },
  "lexicon-scale": {
    takes: "",
    gives: "The time and memory to build and load lexicons of up to 400,000 names.",
    run: (args) => runProgram(["lexicon-scale", ...args]),
  },
};

await main(async () => {
  const [name = "--help", ...args] = process.argv.slice(2);
  if (name === "--help") {
    console.log("npm run measure -- NAME [ARGUMENT...]\n");
    for (const [name, { takes, gives }] of Object.entries(MEASURES)) console.log(`  ${name} ${takes}\n      ${gives}`);
    return;
  }
  if (!Object.hasOwn(MEASURES, name)) {
    throw new Failure(`there is no measure "${name}"; the measures are ${Object.keys(MEASURES).join(", ")}`);
  }
  await MEASURES[name]?.run(args);
});

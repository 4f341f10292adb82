import { readFileSync } from "node:fs";

/** The project's synthetic ink: `{ label, strokes }`. */
export function samples(file = "ink.jsonl") {
  const lines = readFileSync(new URL(`../fixtures/${file}`, import.meta.url), "utf8");
  return lines
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export function inkOf(label, file = "ink.jsonl") {
  const sample = samples(file).find((candidate) => candidate.label === label);
  if (!sample) throw new Error(`tests/fixtures/${file} has no ${label}`);
  return sample.strokes;
}

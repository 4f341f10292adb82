import { readFileSync } from "node:fs";

/** The project's synthetic ink: `{ label, strokes }`. */
export function samples() {
  const lines = readFileSync(new URL("../fixtures/ink.jsonl", import.meta.url), "utf8");
  return lines
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export function inkOf(label) {
  const sample = samples().find((candidate) => candidate.label === label);
  if (!sample) throw new Error(`tests/fixtures/ink.jsonl has no ${label}`);
  return sample.strokes;
}

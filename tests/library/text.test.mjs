import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { createRecognizer } from "../../dist/index.js";
import { inkOf } from "../support/samples.mjs";

const SENTENCE = "昨夜から腹痛と下痢が続いている";
const ink = inkOf(SENTENCE, "notes.jsonl");

async function readWith(options, strokes = ink) {
  const recognizer = await createRecognizer(options);
  try {
    return (await recognizer.recognize(strokes, { mode: "text" })).candidates[0];
  } finally {
    recognizer.dispose();
  }
}

test("text mode loads the bundled pack by itself, and marks disease names", async () => {
  const { text, words, diagnoses } = await readWith();
  assert.equal(text, SENTENCE);
  assert.deepEqual([words[2].text, words[2].index], ["腹痛", 4]);
  assert.deepEqual(diagnoses.map(({ name }) => name), ["腹痛", "下痢"]);
});

test("another pack can be given, or none", async () => {
  const pack = await readFile(new URL("../fixtures/version-1.pack", import.meta.url));
  // Unlike the bundled one, this pack has 中止した as one word.
  const { words } = await readWith({ pack }, inkOf("ゾルバキセンを中止した", "notes.jsonl"));
  assert.equal(words.at(-1).text, "中止した");
  assert.equal((await readWith({ pack: false })).words, undefined);
});

test("a bad pack fails text mode alone, with its kind", async () => {
  const recognizer = await createRecognizer({ pack: new Uint8Array([1, 2, 3]) });
  await assert.rejects(recognizer.recognize(ink, { mode: "text" }), { kind: "invalid-pack" });
  assert.equal((await recognizer.recognize(inkOf("急性胃炎"))).candidates[0].text, "急性胃炎");
  recognizer.dispose();
  await assert.rejects(readWith({ pack: "missing.pack" }), { kind: "download-failed" });
  await assert.rejects(createRecognizer({ pack: 7 }), { kind: "invalid-options" });
});

test("set phrases are offered, and too many or too long ones are refused", async () => {
  const recognizer = await createRecognizer();
  const read = (phrases) => recognizer.recognize(inkOf("転倒に", "short-forms.jsonl"), { mode: "text", phrases });
  try {
    const { candidates } = await read(["𠮷".repeat(200), "転倒に注意する"]);
    assert.deepEqual(candidates.slice(0, 2).map(({ text, match }) => [text, match]), [["転倒に", "free"], ["転倒に注意する", "completion"]]);
    for (const phrases of [Array(1001).fill("再診"), ["あ".repeat(201)], ["あ".repeat(100_000)], "再診", [1]]) {
      await assert.rejects(read(phrases), { kind: "invalid-options" });
    }
  } finally {
    recognizer.dispose();
  }
});

test("a typed note gives its vital signs and names, and needs a language pack", async () => {
  const [recognizer, bare] = await Promise.all([createRecognizer(), createRecognizer({ pack: false })]);
  const { verdict, candidates: [{ vitals, diagnoses }] } = await recognizer.codeNote("ＢＴ　３７．２\n#1 気管支喘息");
  assert.deepEqual([verdict, vitals], ["unsure", [{ sign: "temperature", text: "37.2", index: 3, values: [37.2] }]]);
  assert.deepEqual(diagnoses.map(({ name, numbered }) => [name, numbered]), [["気管支喘息", true]]);
  await assert.rejects(recognizer.codeNote("咳".repeat(10_001)), { kind: "entry-too-long" });
  await assert.rejects(recognizer.codeNote(null), { kind: "invalid-options" });
  await assert.rejects(bare.codeNote("咳"), { kind: "invalid-options" });
  for (const each of [recognizer, bare]) each.dispose();
});

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createRecognizer } from "karute-ink";
import { inkOf } from "../support/samples.mjs";

const lexicon = readFileSync(new URL("../fixtures/version-2.lexicon", import.meta.url));
const recognizer = await createRecognizer({ lexicon });

test("the document type orders the completions of a beginning", async () => {
  const [{ characters }] = (await recognizer.recognize(inkOf("急性胃炎"))).candidates;
  const beginning = inkOf("急性胃炎").slice(0, characters[2].strokes[0]);
  const first = async (documentType) =>
    (await recognizer.recognize(beginning, { documentType })).candidates[0].text;
  assert.deepEqual([await first("fast"), await first("slow")], ["急性胃炎", "急性中耳炎"]);
});

test("a problem is given, or inferred from neighbouring texts and inks", async () => {
  const narrowing = async (options) =>
    (await recognizer.recognize(inkOf("糖尿病"), options)).narrowing;
  assert.equal(await narrowing({ problem: null, neighbours: [] }), undefined);
  const { problems, fellBack } = await narrowing({ problem: "heart" });
  assert.deepEqual([problems, fellBack], [["heart"], true]);
  assert.equal((await narrowing({ neighbours: ["くしゃみ、目がかゆい"] })).problems[0], "allergy");
  assert.equal((await narrowing({ neighbours: [inkOf("高血圧症")] })).problems[0], "heart");
});

test("an unknown name and malformed neighbours are refused", async () => {
  for (const [options, message] of [
    [{ documentType: "x" }, /unknown document type "x": the lexicon has fast, slow/],
    [{ problem: 3 }, /option problem/],
    [{ neighbours: "fever" }, /option neighbours/],
    [{ neighbours: [3] }, /option neighbours/],
    [{ neighbours: Array(101).fill("a") }, /more than 100/],
  ]) {
    await assert.rejects(recognizer.recognize([], options), { kind: "invalid-options", message });
  }
});

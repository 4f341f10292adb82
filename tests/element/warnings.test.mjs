// Numbers, and all else that a candidate must own up to.

import assert from "node:assert/strict";
import { test } from "node:test";
import { createRecognizer } from "karute-ink";
import { audit } from "../support/axe.mjs";
import { answerWith, eventsOf, fieldWith, formData, get, part, recognized, set, show, submit, useHost } from "../support/host.mjs";
import { write } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";
import { importSource } from "../support/source.mjs";

const open = useHost();
const chartInk = (label) => inkOf(label, "chart.jsonl");
const first = (field) => field.getByRole("option").first();
const setAttributes = (field, attributes) =>
  field.evaluate((element, all) => Object.entries(all).forEach((pair) => element.setAttribute(...pair)), attributes);
const faults = (field) =>
  field.evaluate(({ validity }) => ["rangeUnderflow", "rangeOverflow", "stepMismatch", "patternMismatch"].filter((name) => validity[name]));

/** Opens a field whose every answer is this recognition, so that the test is of what the field does with it. */
async function openAnswering(attributes, verdict, candidate) {
  const { page, field } = await open(fieldWith(attributes));
  await get(field, "ready");
  await answerWith(page, verdict, candidate);
  await show(field, [[[10, 10], [50, 50]]]);
  return { page, field };
}

test("a number is written, picked and submitted", async () => {
  const { page, field } = await open(fieldWith(`mode="number" min="30" max="45" step="0.1"`));
  assert.equal(await part(field, "hint").innerText(), "ここに数値を書いてください");
  await write(field, chartInk("36.8"));
  await recognized(field);
  await first(field).click();
  assert.deepEqual([await submit(page), (await get(field, "entry")).values], [{ diagnosis: "36.8" }, [36.8]]);
  assert.deepEqual(page.problems, []);
});

test("a number past a limit is kept as written, flagged in both languages, and invalid", async () => {
  const { page, field } = await open(fieldWith(`mode="number" auto-accept pattern="#/#" max="120"`));
  await show(field, chartInk("128/76"));
  assert.match(await first(field).innerText(), /^128\/76\s+要確認\s+上限を超えています/);
  assert.equal(await get(field, "value"), "");
  await first(field).click();
  assert.deepEqual([await formData(page), await submit(page), await faults(field)], [{ diagnosis: "128/76" }, null, ["rangeOverflow"]]);
  assert.equal(await field.getByRole("status").innerText(), "128/76：上限を超えています（120）");
  await audit(page);

  await setAttributes(field, { lang: "en", max: "300", min: "80", step: "5" });
  assert.deepEqual(await faults(field), ["rangeUnderflow", "stepMismatch"]);
  assert.equal(await get(field, "validationMessage"), "Below the minimum (80). Not a whole number of steps (5)");
  await setAttributes(field, { min: "", step: "any" });
  assert.deepEqual(await submit(page), { diagnosis: "128/76" });
});

test("a number that is typed or set is held to the same limits", async () => {
  const { field } = await open(fieldWith(`mode="number" pattern="#" max="45"`));
  await part(field, "keyboard").click();
  await field.getByRole("searchbox").fill("３６８");
  await first(field).click();
  assert.deepEqual([await get(field, "value"), await faults(field)], ["368", ["rangeOverflow"]]);
  for (const text of ["36..8", "3 6", "高熱"]) {
    await set(field, "value", text);
    assert.deepEqual(await faults(field), ["patternMismatch"], text);
  }
});

test("the field's check of a text agrees with the core's check of its ink", async () => {
  const [{ checkNumber }, recognizer] = await Promise.all([importSource("meaning.ts"), createRecognizer()]);
  const limits = [{}, { pattern: "#" }, { pattern: "date" }, { pattern: "#.#|#/#", min: 30, max: 100, step: 4 }];
  const seen = new Set();
  for (const label of ["36.8", "128/76", "12/24"]) {
    for (const options of limits) {
      const [{ text, values, flags = [] }] = (await recognizer.recognize(chartInk(label), { mode: "number", ...options })).candidates;
      assert.deepEqual(checkNumber(text, options), { values, flags: flags.filter((flag) => flag !== "number-in-doubt") }, label);
      for (const flag of flags) seen.add(flag);
    }
  }
  assert.ok(["below-min", "above-max", "off-step", "off-pattern"].every((flag) => seen.has(flag)));
  const isDate = (text) => checkNumber(text, { pattern: "date" }).flags.length === 0;
  assert.deepEqual(["2/29", "令和7年10月7日", "2025/2/29", "R7.2.29", "13/1"].map(isDate), [true, true, false, false, false]);
  assert.deepEqual(["令和7年", "平成元年3月", "大正14年3月9日", "ｔ１４．３．９", "大正16年"].map(isDate), [true, true, true, true, false]);
  assert.deepEqual(["S35.2.29", "令和元年5月1日", "H32.1.1", "202/1/7"].map(isDate), [true, true, false, false]);
});

test("attached to a number input, it reads a number within that input's limits", async () => {
  const { page, field } = await open(`<label>体温 <input name="heat" type="number" min="30" max="45" step="0.1"></label>`);
  await page.evaluate(async () => void (await import("./element.js")).attachPad(document.querySelector("input")));
  await page.locator("[name=heat]").focus();
  await show(field, chartInk("128/76"));
  await first(field).click();
  assert.deepEqual([await submit(page), await eventsOf(page, "change")], [null, [{ value: "", entry: null }]]);
  await show(field, chartInk("36.8"));
  await first(field).click();
  assert.deepEqual(await submit(page), { heat: "36.8" });
});

test("a strength that the list lacks comes first as written, and is not entered by itself", async () => {
  const routes = { "drugs.csv": "名称,コード\nレボレード錠25mg,1\nレボレード錠12.5mg,2\n" };
  const { field } = await open(fieldWith(`auto-accept lexicon="drugs.csv"`), { routes });
  await show(field, chartInk("レボレード錠2.5mg"));
  assert.match(await first(field).innerText(), /^レボレード錠2\.5mg[^]*この数値のものは辞書にありません/);
  assert.equal(await get(field, "value"), "");
  await show(field, chartInk("レボレード錠25mg"));
  assert.equal(await get(field, "value"), "レボレード錠25mg");
});

test("every flag is said in both languages, and keeps even a sure answer from being entered", async () => {
  const flags = ["unlisted-number", "head-word-code", "number-in-doubt", "prevention", "changes-meaning", "below-min", "above-max", "off-step", "off-pattern"];
  flags.push("comparator", "grade", "arrow", "dose-or-daily", "incomplete-order", "inconsistent-order", "several-products");
  const { field } = await openAnswering("auto-accept", "sure", { text: "食道悪性腫瘍", flags });
  assert.equal(await get(field, "value"), "");
  for (const [lang, script] of [["ja", /^[^a-z]+$/], ["en", /^[ -~]+$/]]) {
    await set(field, "lang", lang);
    const notes = await part(field, "note").allTextContents();
    assert.equal(new Set(notes.filter((note) => script.test(note))).size, flags.length);
  }
});

test("every difference from the ink is marked and told, and so are strokes that were not read", async () => {
  const differences = [
    { kind: "wrong", index: 0, written: "急", expected: "慢" },
    { kind: "extra", index: 2, written: "左", expected: "" },
    { kind: "omitted", index: 2, written: "", expected: "中" },
  ];
  const { field } = await openAnswering("", "unsure", { text: "慢性中耳炎", differences, unread: [0] });
  assert.equal(await part(field, "name").textContent(), "慢性中耳炎");
  assert.deepEqual(await part(field, "difference").allTextContents(), ["慢", "", "中"]);
  assert.equal(await part(field, "note").count(), 4);
});

test("in a note, words under 0.8 are marked by more than colour, and an unsure name says so", async () => {
  const word = (text, index, confidence) => ({ text, index, confidence, characters: [], alternatives: [] });
  const words = [word("右", 0, 0.8), word("皮質下", 1, 0.79), word("出血", 4, 0.99), word("あり", 6, 0.3)];
  const diagnoses = [{ text: "皮質下出血", index: 1, name: "出血", codes: { icd10: "R58" }, verdict: "unsure", flags: ["head-word-code"] }];
  const { page, field } = await openAnswering(`mode="text"`, "unsure", { text: "右皮質下出血あり", match: "free", words, diagnoses });
  const marked = part(first(field), "doubtful");
  assert.deepEqual([await marked.allTextContents(), await part(field, "diagnosis").allTextContents()], [["皮質下", "あり"], ["皮質下出血"]]);
  const look = (element) => [getComputedStyle(element).textDecorationStyle, getComputedStyle(element, "::after").content];
  assert.deepEqual(await marked.first().evaluate(look), ["wavy", '"?"']);
  assert.equal(await field.getByRole("button", { name: /読みが不確か/ }).count(), 2);
  assert.match(await first(field).innerText(), /R58（要確認）[^]*コードは基本の病名のもの/);
  await audit(page);
});

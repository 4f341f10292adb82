// Entries that are more than a name or a number: orders, lab results and lines of several names.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { PHONE } from "../support/browser.mjs";
import * as host from "../support/host.mjs";
import { draw, fit } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";

const { answerWith, eventsOf, fieldWith, get, part, recognized, set, show, submit } = host;
const open = host.useHost();
const chartInk = (label) => inkOf(label, "consultation.jsonl");
const STROKE = [[[10, 10], [50, 50]]];
const first = (field) => field.getByRole("option").first();
const texts = async (locator) => (await locator.allTextContents()).map((text) => text.trim());

async function openAnswering(attributes, ...candidates) {
  const { page, field } = await open(fieldWith(`entry-name="coded" ${attributes}`), { viewport: PHONE });
  await get(field, "ready");
  await answerWith(page, "unsure", ...candidates);
  await show(field, STROKE);
  return { page, field };
}

const calonal = (dose) => ({
  text: `カロナール錠２００ 1回${dose}錠 1日3回 (1日${3 * dose}錠) 毎食後 5日分`,
  codes: { receipt: "1" },
  flags: ["dose-or-daily"],
  order: { dose, daily: 3 * dose, unit: "錠", times: 3, timing: "毎食後", days: 5 },
  characters: [{ text: "カ", strokes: [0] }],
});

test("both readings of an order are whole and in view on a phone, with the dose and the day's amount", async () => {
  const { page, field } = await openAnswering(`mode="order"`, calonal(1), calonal(3));
  assert.deepEqual(await page.evaluate(() => window.asked.map(({ input }) => input.options.mode)), ["order"]);
  assert.deepEqual(await texts(part(field, "amount")), ["1回量 1錠", "1日量 3錠", "1回量 3錠", "1日量 9錠"]);
  const list = await field.getByRole("listbox").boundingBox();
  for (const shown of await field.locator("[part~=name], [part~=amount]").all()) {
    const { x, y, width, height } = await shown.boundingBox();
    assert.ok(x + width <= list.x + list.width && y + height <= list.y + list.height, await shown.innerText());
  }
  await audit(page);

  await field.getByRole("option").last().click();
  const { coded } = await submit(page);
  await field.evaluate((element, entry) => (element.reset(), element.restore({ entry })), coded);
  const { order, codes } = await get(field, "entry");
  assert.deepEqual([order, codes, await texts(part(field, "amount"))], [calonal(3).order, { receipt: "1" }, ["1回量 3錠", "1日量 9錠"]]);
});

const MUCOSTA = "ムコスタ100 3T 分3 毎食後 7日分";
const openOrders = () =>
  open(fieldWith(`mode="order" lexicon="drugs.csv"`), { routes: { "drugs.csv": "名称,コード\nムコスタ錠100mg,1\nカロナール錠200,2\n" } });

test("an order that goes on in a second row is one entry, and the keyboard mends it", async () => {
  const { page, field } = await openOrders();
  const ink = chartInk(MUCOSTA);
  const [{ characters }] = (await show(field, ink)).candidates;
  const cut = characters.find(({ text }) => text === "毎").strokes[0];
  const back = ink[cut][0][0] - ink[0][0][0];
  const rows = [...ink.slice(0, cut), ...ink.slice(cut).map((stroke) => stroke.map(([x, y]) => [x - back, y + 130]))];
  await part(field, "clear").click();
  await draw(page, fit(rows, await field.locator("canvas").boundingBox()));
  await recognized(field);
  await first(field).click();
  const written = await get(field, "entry");
  const order = { daily: 3, dose: 1, unit: "錠", times: 3, timing: "毎食後", days: 7 };
  assert.deepEqual([Object.values(written.codes), written.order], [["1"], order]);

  await part(field, "keyboard").click();
  assert.equal(await field.getByRole("searchbox").inputValue(), written.text);
  for (let count = 0; count < 3; count++) await page.keyboard.press("Backspace");
  await page.keyboard.insertText("14日分");
  await field.getByRole("option", { name: /14日分/ }).first().click();
  const typed = await get(field, "entry");
  assert.deepEqual([typed.codes, typed.order, page.problems], [written.codes, { ...order, days: 14 }, []]);
});

test("a typed order that may mean a dose or a day's amount offers both", async () => {
  const { field } = await openOrders();
  await part(field, "keyboard").click();
  await field.getByRole("searchbox").fill("カロナール200 3T ×3 5日分");
  await first(field).waitFor();
  assert.deepEqual((await texts(part(field, "amount"))).slice(0, 4), ["1回量 1錠", "1日量 3錠", "1回量 3錠", "1日量 9錠"]);
  assert.match(await first(field).innerText(), /1回量とも1日量とも読めます/);
});

const RESULTS = {
  "<0.1": { comparator: "<", bound: 0.1, flags: ["comparator"] },
  "2+": { grade: "2+", flags: ["grade"] },
  "7.2↑": { values: [7.2], arrow: "↑", flags: ["arrow"] },
};

test("a lab result, written or typed, keeps what it says, is valid, and is never entered by itself", async () => {
  const { page, field } = await open(fieldWith(`mode="number" auto-accept`));
  const members = () => field.evaluate(({ entry: { values, comparator, bound, grade, arrow, flags } }) => JSON.stringify({ values, comparator, bound, grade, arrow, flags }));
  for (const [text, expected] of Object.entries(RESULTS)) {
    await show(field, chartInk(text));
    assert.deepEqual([await get(field, "value"), await part(first(field), "note").count()], ["", 1], text);
    await first(field).click();
    assert.deepEqual([JSON.parse(await members()), await submit(page)], [expected, { diagnosis: text }]);

    await field.evaluate((element) => element.reset());
    await part(field, "keyboard").click();
    await field.getByRole("searchbox").fill(text);
    await first(field).click();
    assert.deepEqual([JSON.parse(await members()), await submit(page)], [expected, { diagnosis: text }]);
  }
});

test("a decimal point that was stored as one position twice is drawn", async () => {
  const { field } = await open(fieldWith("ink-only"));
  await set(field, "strokes", [[[40, 40], [40, 40]]]);
  assert.ok(await field.locator("canvas").evaluate((canvas) => canvas.getContext("2d").getImageData(38, 38, 4, 4).data.some(Boolean)));
});

test("a pattern refuses a comparator or a grade, and a number input never gets the bare bound", async () => {
  const { page, field } = await open(`${fieldWith(`mode="number" pattern="#"`)}<input id="crp" type="number" step="any"><karute-ink for="crp" mode="number"></karute-ink>`);
  for (const [text, refused] of [["<0.1", true], ["2+", true], ["7.2↑", false]]) {
    await set(field, "value", text);
    assert.equal(await field.evaluate(({ validity }) => validity.patternMismatch), refused, text);
  }
  const filler = page.locator("[for=crp]");
  await show(filler, chartInk("<0.1"));
  await first(filler).click();
  assert.deepEqual([await page.locator("#crp").inputValue(), await submit(page)], ["", null]);
});

test("several names, written or typed, come first with their codes", async () => {
  const { field } = await open();
  const line = "#1 高血圧症 #2 急性胃炎";
  await show(field, chartInk(line));
  assert.deepEqual(await texts(part(first(field), "member")), ["高血圧症 I10", "急性胃炎 K291"]);
  await part(field, "keyboard").click();
  await field.getByRole("searchbox").fill("急性胃炎、高血圧症");
  await field.getByRole("option", { name: /^急性胃炎/ }).first().waitFor();
  await first(field).click();
  assert.deepEqual((await get(field, "entry")).diagnoses.map(({ codes }) => codes.icd10), ["K291", "I10"]);
});

test("a character of an order is reached by a touch on its ink", async () => {
  const { page, field } = await openAnswering(`mode="order"`, calonal(1));
  const { x, y } = await field.locator("canvas").boundingBox();
  await draw(page, [[[x + 30, y + 30]]]);
  await part(field, "rewrite").click();
  assert.deepEqual([await get(field, "strokes"), await part(field, "frame").isVisible()], [[], true]);
});

test("an amount that a regular medicine leaves open is said to be so, and one that does not apply is not", async () => {
  const orders = [{ daily: 1.5, unit: "g" }, { dose: 1 / 3, unit: "錠", asNeeded: true }, { total: 2, totalUnit: "本", method: "塗布" }, { dose: 2, unit: "錠", intermittent: true }];
  const { field } = await openAnswering(`mode="order" lang="en"`, ...orders.map((order, at) => ({ text: `薬${at}`, order })));
  assert.deepEqual(await texts(part(field, "amount")), ["Dose not known", "A day 1.5g", "Dose 0.333333錠", "Total 2本", "Dose 2錠"]);
});

test("a line of several names shows each with its code, and one tap enters them all", async () => {
  const modifiers = [{ text: "右", position: "prefix", codes: {} }, { text: "の疑い", position: "suffix", codes: {} }];
  const diagnoses = [
    { text: "HT", index: 0, name: "高血圧症", codes: { icd10: "I10" } },
    { text: "肺炎", index: 4, name: "肺炎", codes: { icd10: "J189" }, modifiers },
    { text: "ほか", index: 8, name: "ほか", codes: {} },
  ];
  const { page, field } = await openAnswering("compact", { text: "HT 右肺炎? ほか", match: "free", flags: ["several-names"], diagnoses });
  await field.focus();
  assert.deepEqual(await texts(part(field, "member")), ["高血圧症 I10", "右肺炎の疑い J189", "ほか 辞書外・コードなし"]);
  assert.deepEqual(await texts(part(first(field), "tag")), ["3件の病名"]);
  await audit(page);
  await first(field).click();
  assert.deepEqual([(await get(field, "entry")).diagnoses, JSON.parse((await submit(page)).coded).diagnoses], [diagnoses, diagnoses]);
  assert.deepEqual(await texts(part(part(field, "line"), "code")), ["I10 J189"]);
});

test("a stored order or result of the wrong shape is refused", async () => {
  const { field } = await open();
  const malformed = [{ order: { dose: "2" } }, { order: null }, { comparator: "≒" }, { bound: "0.1" }, { grade: 2 }, { arrow: "→" }];
  for (const members of malformed) await assert.rejects(set(field, "entry", { text: "a", ...members }), /has a malformed/);
});

test("enter() replaces the ink and the value as one step of undo, and tells the host", async () => {
  const { page, field } = await open(fieldWith(`mode="number" max="45"`));
  const ink = inkOf("36.8", "chart.jsonl");
  await show(field, ink);
  await field.evaluate((element) => element.enter({ text: "47.2", values: [47.2] }));
  const [{ value, entry }] = await eventsOf(page, "change");
  assert.deepEqual([value, entry.values, await get(field, "strokes"), await submit(page)], ["47.2", [47.2], [], null]);
  await part(field, "undo").click();
  assert.deepEqual([await get(field, "value"), (await get(field, "strokes")).length], ["", ink.length]);
});

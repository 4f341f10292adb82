// From one line of a prescription to its row and its MedicationRequest.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { LANDSCAPE } from "../support/browser.mjs";
import * as app from "./app.mjs";
import { DRUGS, exportAs, FHIR, orders, typeLine, undo, useFiles } from "./charting.mjs";
import { file } from "./masters.mjs";

const { press } = app;
const launch = app.useApp();
const MERIT9 = "http://jpfhir.jp/fhir/core/mhlw/CodeSystem/MedicationUnitMERIT9Code";
const tablets = (value) => ({ value, unit: "錠", system: MERIT9, code: "TAB" });
const days = (value) => ({ value, unit: "日", system: "http://unitsofmeasure.org", code: "d" });
const usageOf = async (row) => (await row.locator(".usage").textContent()).trim();

async function open(...files) {
  const { page } = await launch({ viewport: LANDSCAPE });
  if (files.length > 0) await useFiles(page, ...files);
  await page.getByLabel("患者ID").fill("42");
  return page;
}

/** Waits until the dialog has closed, or has said why it stays. */
async function done(page) {
  await press(page, "決定");
  await page.waitForFunction(() => !document.querySelector("dialog") || document.querySelector("dialog .notice"));
}

async function edit(page, parts) {
  await orders(page).last().getByRole("button", { name: /の用法を直す$/ }).click();
  for (const [label, value] of Object.entries(parts)) await page.getByRole("dialog").getByLabel(label, { exact: true }).fill(value);
  await done(page);
}

test("each kind of line keeps its codes, and is exported with a structured dosage", async () => {
  const page = await open(DRUGS);
  const lines = [
    ["カロナール200 6T 分3 毎食後 5日分", "1回2錠 1日6錠 1日3回 毎食後 5日分"],
    ["アムロジピン(5) 1/2T 1x 朝食後 28TD", "1回0.5錠 1日0.5錠 1日1回 朝食後 28日分"],
    ["ロキソニン60 1T 疼痛時 10回分", "頓用 1回1錠 疼痛時 10回分"],
    ["ヒルドイドソフト軟膏 25g 1日2回 両手 塗布", "1日2回 両手 塗布 全量25g"],
    ["ムコスタ100 do", "前回どおり（do）"],
  ];
  for (const [line] of lines) await typeLine(page, "drug", line);
  const usages = lines.map(([, usage]) => usage);
  assert.deepEqual(await Promise.all((await orders(page).all()).map(usageOf)), usages);
  await audit(page);

  const { said, records } = await exportAs(page, FHIR);
  assert.match(said, /確認してください\s+ムコスタ錠１００ｍｇ: 前回の処方は/);
  assert.deepEqual(
    records.map((it) => [it.identifier[0].value, it.medicationCodeableConcept.coding[0].code, it.status, it.dosageInstruction[0].text]),
    [3, 0, 5, 7, 2].map((row, at) => [String(at + 1), `61990000${row}`, at < 4 ? "active" : "draft", usages[at]]),
  );
  const [regular, half, asNeeded, applied, asBefore] = records.map(({ dosageInstruction: [dosage], dispenseRequest }) => ({ ...dosage, dispenseRequest }));
  const [{ type, doseQuantity, rateRatio }] = regular.doseAndRate;
  assert.deepEqual([type.coding[0].display, doseQuantity, rateRatio], ["製剤量", tablets(2), { numerator: tablets(6), denominator: days(1) }]);
  assert.deepEqual(regular.timing, { repeat: { frequency: 3, period: 1, periodUnit: "d" }, code: { text: "毎食後" } });
  assert.deepEqual([regular.extension[0].valueDuration, regular.dispenseRequest], [days(5), { expectedSupplyDuration: days(5) }]);
  assert.deepEqual(half.doseAndRate[0].doseQuantity, tablets(0.5));
  assert.deepEqual([asNeeded.asNeededBoolean, asNeeded.timing, asNeeded.doseAndRate[0].rateRatio], [true, { code: { text: "疼痛時" } }, undefined]);
  assert.equal(asNeeded.dispenseRequest.extension[0].valueInteger, 10);
  assert.deepEqual([applied.site, applied.method, applied.doseAndRate], [{ text: "両手" }, { text: "塗布" }, undefined]);
  assert.deepEqual(applied.dispenseRequest, { quantity: { value: 25, unit: "g", system: MERIT9, code: "G" } });
  assert.deepEqual(asBefore, { text: "前回どおり（do）", dispenseRequest: undefined });
});

test("an open part is shown and never guessed, and a person fills it in by one step that must add up", async () => {
  const page = await open(DRUGS);
  await typeLine(page, "drug", "ムコスタ100");
  assert.equal(await usageOf(orders(page)), "1回? 1日? 1日?回 ?日分");
  const draft = await exportAs(page, FHIR);
  assert.match(draft.said, /1回量、1日量、1日の回数、日数が未記入のため、下書き/);
  assert.deepEqual([draft.records[0].status, Object.keys(draft.records[0].dosageInstruction[0])], ["draft", ["text"]]);

  await edit(page, { "1回量": "2", "1日の回数": "3", 日数: "5" });
  assert.equal(await usageOf(orders(page)), "1回2（単位?） 1日6（単位?） 1日3回 5日分");
  await edit(page, { "1日量": "3" });
  await page.getByText("1日量と合いません").waitFor();
  await audit(page, "the editor");
  await page.getByLabel("1回量", { exact: true }).fill("1");
  await page.getByRole("combobox", { name: /^単位/ }).selectOption("錠");
  await done(page);
  const { said, records: [whole] } = await exportAs(page, FHIR);
  assert.deepEqual([said, whole.status, whole.dosageInstruction[0].text], ["", "active", "1回1錠 1日3錠 1日3回 5日分"]);
  await undo(page);
  assert.match(await usageOf(orders(page)), /^1回2（単位/);
});

test("a weekly drug is never exported as a daily one, and a remark is kept", async () => {
  const page = await open(DRUGS);
  await typeLine(page, "drug", "ムコスタ100 1回2T 週1回 4日分 一包化");
  await edit(page, { "1日の回数": "1" });
  const [{ status, dosageInstruction: [{ timing, doseAndRate, patientInstruction }] }] = (await exportAs(page, FHIR)).records;
  assert.deepEqual([status, timing, doseAndRate[0].rateRatio, patientInstruction], ["active", { code: { text: "週1回" } }, undefined, "一包化"]);
});

test("a timing that a person types is held against the rest of the order", async () => {
  const page = await open(DRUGS);
  await typeLine(page, "drug", "ムコスタ100 3T 分3 毎食後 4日分");
  await edit(page, { 服用時点: "朝夕食後" });
  await page.getByText("服用時点は1日2回ですが").waitFor();
  await page.getByLabel("服用時点").fill("週1回 毎食後");
  await done(page);
  assert.ok(await page.getByLabel("毎日ではない").isChecked());
  await done(page);
  const [{ timing, doseAndRate }] = (await exportAs(page, FHIR)).records[0].dosageInstruction;
  assert.deepEqual([timing, doseAndRate[0].rateRatio], [{ code: { text: "週1回 毎食後" } }, undefined]);
});

test("a line with unplaced words is a draft until it is checked, and one without a drug is left out", async () => {
  const page = await open(DRUGS);
  await typeLine(page, "drug", "ムコスタ100 3T 分3 5日分 ほか");
  await typeLine(page, "drug", "2T 分2 5日分");
  const { said, records } = await exportAs(page, FHIR);
  assert.match(said, /薬剤名がありません.*備考を要確認/s);
  assert.deepEqual(records.map(({ status }) => status), ["draft"]);
  await edit(page, { 薬剤名: "院内製剤" });
  assert.equal((await exportAs(page, FHIR)).records[1].medicationCodeableConcept.text, "院内製剤");
});

test("×3 is listed as the reading that was picked, and is named until a person has checked it", async () => {
  const page = await open(DRUGS);
  await typeLine(page, "drug", "カロナール200 3T×3 5日分", /1日\s*9/);
  assert.equal(await usageOf(orders(page)), "1回3錠 1日9錠 1日3回 5日分");
  assert.match((await exportAs(page, FHIR)).said, /1回量か1日量か要確認/);
  await edit(page, {});
  assert.equal((await exportAs(page, FHIR)).said, "");
});

test("a double tap on × removes one drug, which Undo or its own row brings back", async () => {
  const page = await open(DRUGS);
  for (const name of ["ムコスタ100", "ロキソニン60"]) await typeLine(page, "drug", `${name} 3T 分3 5日分`);
  const exported = async () => (await exportAs(page, FHIR)).records.map((it) => it.medicationCodeableConcept.coding[0].code);
  for (const bringBack of [() => undo(page), () => press(page, "復元")]) {
    const { x, y } = await orders(page).first().getByRole("button", { name: /を削除$/ }).boundingBox();
    for (let tap = 0; tap < 2; tap++) await page.touchscreen.tap(x + 20, y + 20);
    assert.deepEqual(await exported(), ["619900005"]);
    await bringBack();
    assert.deepEqual(await exported(), ["619900002", "619900005"]);
  }
  await typeLine(page, "drug", "ムコスタ100 2T 分2 5日分");
  assert.match((await exportAs(page, FHIR)).said, /ムコスタ錠１００ｍｇ: 同じ薬がほかの行にもあります/);
});

test("without a drug master a line keeps its dosage and has no code, and a generic entry has its own", async () => {
  const page = await open();
  await typeLine(page, "drug", "カロナール200 3T 分3 5日分");
  const { said, records: [{ medicationCodeableConcept, dosageInstruction }] } = await exportAs(page, FHIR);
  assert.match(said, /コードなしで、名前だけを書き出します/);
  assert.deepEqual([medicationCodeableConcept, dosageInstruction[0].doseAndRate[0].doseQuantity], [{ text: "カロナール200" }, tablets(1)]);

  await useFiles(page, file("generic.csv", "一般名コード,一般名処方の標準的な記載\n9999001F1ZZZ,【般】アムロジピン錠５ｍｇ\n"));
  await typeLine(page, "drug", "アムロジピン(5) 1T 1x 朝食後 28TD");
  const [{ system, code }] = (await exportAs(page, FHIR)).records[1].medicationCodeableConcept.coding;
  assert.deepEqual([system.split("/").at(-1), code], ["MedicationGeneralOrderCode", "9999001F1ZZZ"]);
});

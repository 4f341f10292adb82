// From what is entered on the chart to what each file says, and what is said of it first.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { LANDSCAPE } from "../support/browser.mjs";
import { part } from "../support/host.mjs";
import * as app from "./app.mjs";
import * as charting from "./charting.mjs";
import { file } from "./masters.mjs";

const { CLINS, exportAs, exportedNames, extensionOf, FHIR, MASTERS, openRow, RECEIPT, typeDiagnosis, typeValue, undo } = charting;
const { chartField, press, rows } = app;
const launch = app.useApp();

async function open(...files) {
  const { page } = await launch({ viewport: LANDSCAPE });
  if (files.length > 0) await charting.useFiles(page, ...files);
  await page.getByLabel("患者ID").fill("42");
  await page.getByLabel("記録日").fill("2026-04-10");
  return page;
}

test("a past or prevented disease is billed with its modifier, and both FHIR exports say why they leave it out", async () => {
  const page = await open(...MASTERS);
  for (const name of ["胃癌の既往", "インフルエンザの予防", "急性胃炎"]) await typeDiagnosis(page, name);
  assert.match(await rows(page).first().innerText(), /既往・レセプトのみ/);
  assert.deepEqual(await exportAs(page, RECEIPT), {
    said: "",
    records: ["SY,9900001,20260410,1,8142,,,", "SY,9900002,20260410,1,8076,,,", "SY,9900000,20260410,1,,,,"],
  });
  for (const format of [FHIR, CLINS]) {
    const { said, records } = await exportAs(page, format);
    assert.match(said, /書き出されないもの\s+胃癌の既往 は.+\s+インフルエンザの予防 は.+/, format);
    assert.deepEqual(records.map(({ code }) => code.text), ["急性胃炎"], format);
  }
});

test("a typed denial or family history is in no export, coded or not, and no empty file is saved", async () => {
  const page = await open(...MASTERS);
  await typeDiagnosis(page, "糖尿病なし");
  await typeDiagnosis(page, "胃癌家族歴");
  await typeDiagnosis(page, "父 胃癌", "胃癌");
  for (const format of [FHIR, RECEIPT, CLINS]) {
    const { said, records } = await exportAs(page, format);
    assert.match(said, /書き出せる内容がありません.*糖尿病なし は否定.*胃癌家族歴 は家族歴.*胃癌 は家族歴/s, format);
    assert.deepEqual(records, [], format);
  }
});

test("a person sets and clears each flag, and the exports follow", async () => {
  const page = await open(...MASTERS);
  await typeDiagnosis(page, "父 胃癌", "胃癌");
  const row = await openRow(rows(page));
  const box = (name) => row.getByLabel(name, { exact: true });
  await box("家族歴").uncheck();
  assert.deepEqual(await exportedNames(page), ["胃癌"]);
  for (const flag of ["否定", "既往", "家族歴", "予防"]) {
    await box(flag).check();
    assert.match(await row.innerText(), new RegExp(`${flag}・書き出しません`));
    for (const format of [FHIR, RECEIPT]) assert.deepEqual((await exportAs(page, format)).records, [], `${flag} ${format}`);
    await undo(page);
  }

  await box("疑い").check();
  const [{ code, verificationStatus }] = (await exportAs(page, CLINS)).records;
  assert.deepEqual([code.text, verificationStatus.coding[0].code], ["胃癌の疑い", "unconfirmed"]);
  assert.deepEqual((await exportAs(page, RECEIPT)).records, ["SY,9900001,20260410,1,8002,,,"]);

  await typeDiagnosis(page, "中耳炎の疑い");
  await (await openRow(rows(page).last())).getByLabel("疑い", { exact: true }).uncheck();
  const last = (await exportAs(page, FHIR)).records.at(-1);
  assert.deepEqual([last.code.text, last.code.extension, last.verificationStatus.coding[0].code], ["中耳炎", undefined, "confirmed"]);
});

test("the FHIR file has the 主病名 and tells a death from a discontinuation; JP-CLINS says that it cannot", async () => {
  const page = await open(...MASTERS);
  for (const [name, outcome] of [["胃癌", "died"], ["中耳炎", "discontinued"]]) {
    await typeDiagnosis(page, name);
    await (await openRow(rows(page).last())).getByRole("combobox").selectOption(outcome);
  }
  await rows(page).first().getByLabel("主病名").check();
  const codesOf = (resource) => ["DiseaseOutcome", "DiagnosisType"].map((name) => extensionOf(resource, name)?.coding[0].code);
  assert.deepEqual((await exportAs(page, FHIR)).records.map(codesOf), [["3", "principal"], ["4", undefined]]);

  await charting.openHandover(page);
  await page.getByText("電子カルテ側で、患者情報とともに送信用の Bundle に包む必要があります").waitFor();
  const { said, records: [death] } = await exportAs(page, CLINS);
  assert.match(said, /胃癌: JP-CLINS では死亡を表せません/);
  assert.match(death.clinicalStatus.text, /死亡.*表せません/);
  assert.deepEqual(death.code.coding.map(({ code }) => code), ["20000001", "AB01", "9900001"]);
});

test("the receipt warns of a name that cannot be claimed or needs a modifier, and names one that it cannot hold", async () => {
  const page = await open(...MASTERS);
  for (const name of ["健康診断", "骨折", "𠮟責後の不眠"]) await typeDiagnosis(page, name);
  await charting.openHandover(page);
  await press(page, RECEIPT);
  await audit(page, "the review");
  await press(page.getByRole("alertdialog"), "キャンセル");
  await page.getByRole("alertdialog").waitFor({ state: "detached" });
  const { said, records } = await exportAs(page, RECEIPT);
  assert.match(said, /𠮟責後の不眠: 文字「𠮟」は.*健康診断 は保険請求の対象外.*骨折 は単独では使えません/s);
  assert.doesNotMatch(said, /0000999/);
  assert.equal(records.length, 2);
});

test("the receipt warns when every row is 0000999", async () => {
  const page = await open();
  await typeDiagnosis(page, "急性胃炎");
  const { said, records } = await exportAs(page, RECEIPT);
  assert.match(said, /すべての病名が未コード化傷病名（0000999）/);
  assert.deepEqual(records, ["SY,0000999,20260410,1,,急性胃炎,,"]);
});

test("a vital sign has JP Core's category, and 80/120 is no blood pressure", async () => {
  const page = await open();
  await typeValue(page, "temperature", "36.8");
  await typeValue(page, "pressure", "80/120");
  assert.match(await part(chartField(page, "pressure"), "line").innerText(), /要確認/);
  const { said, records: [heat, pressure] } = await exportAs(page, FHIR);
  assert.match(said, /80\/120: 上の血圧が下の血圧以下です/);
  assert.deepEqual([pressure.component, pressure.valueString], [undefined, "80/120"]);
  assert.deepEqual(heat.category.map(({ coding: [{ system, code }] }) => `${system}#${code}`), [
    "http://terminology.hl7.org/CodeSystem/observation-category#vital-signs",
    "http://jpfhir.jp/fhir/core/CodeSystem/JP_SimpleObservationCategory_CS#vital-signs",
  ]);
  await typeValue(page, "pressure", "120/80");
  assert.equal((await exportAs(page, FHIR)).said, "");
});

test("each field reads against its own kind, so that a drug is no diagnosis and a disease no drug", async () => {
  const page = await open(...MASTERS, file("drugs.csv", "薬品名,医薬品コード\n胃炎散,610000001\n"));
  const offered = async (name) => {
    await chartField(page, name).focus();
    await page.keyboard.press("Enter");
    await page.keyboard.insertText("胃炎");
    await page.getByRole("option", { name: /コードなし/ }).waitFor();
    return part(page.locator("[role=option]:not([data-match=free])"), "name").allTextContents();
  };
  const diagnoses = await offered("diagnosis");
  assert.deepEqual([diagnoses.includes("急性胃炎"), diagnoses.includes("胃炎散")], [true, false]);
  await part(page.locator(".chart"), "clear").click();
  const drugs = await offered("drug");
  assert.deepEqual([drugs.includes("急性胃炎"), drugs.includes("胃炎散")], [false, true]);

  await chartField(page, "drug").getByRole("searchbox").fill("胃炎散なし");
  await page.locator("[role=option]:not([data-match=free])").filter({ hasText: "否定されています" }).first().click();
  const { said, records } = await exportAs(page, FHIR);
  assert.deepEqual([/胃炎散 は、否定/.test(said), records], [true, []]);
});

test("a lab result keeps its comparator, grade, arrow and unit, and <0.1 is never 0.1", async () => {
  const page = await open();
  const results = [
    ["CRP", "<0.1", { valueQuantity: { value: 0.1, comparator: "<" } }],
    ["BS", ">600mg/dL", { valueQuantity: { value: 600, comparator: ">", unit: "mg/dL" } }],
    ["尿蛋白", "2+", { valueCodeableConcept: { text: "2+" } }],
    ["尿糖", "(-)", { valueCodeableConcept: { text: "(-)" } }],
    ["尿潜血", "(±)", { valueCodeableConcept: { text: "(±)" } }],
    ["HbA1c", "7.2↑", { valueQuantity: { value: 7.2 } }, "H"],
    ["Hb", "9.8↓", { valueQuantity: { value: 9.8 } }, "L"],
    ["尿赤血球", "1-4", { valueString: "1-4" }],
  ];
  const last = (name) => page.locator(`.lab karute-ink[name=${name}]`).last();
  for (const [at, [name, result]] of results.entries()) {
    await charting.typeLine(page, last("test"), name);
    await charting.typeLine(page, page.locator(".lab karute-ink[name=result]").nth(at), result);
  }
  await charting.typeLine(page, last("test"), "Cr");
  await charting.typeLine(page, "saturation", "<90");
  const { said, records: [saturation, ...labs] } = await exportAs(page, FHIR);
  const valueOf = (resource) => Object.fromEntries(Object.entries(resource).filter(([key]) => key.startsWith("value")));
  assert.deepEqual(
    labs.map((it) => [it.code.text, valueOf(it), it.interpretation?.[0].coding[0].code, it.category[0].coding[0].code]),
    results.map(([name, , value, interpretation]) => [name, value, interpretation, "laboratory"]),
  );
  assert.match(said, /Cr には結果がありません/);
  assert.equal(saturation.valueString ?? saturation.valueQuantity.comparator + saturation.valueQuantity.value, "<90");

  await press(page, "検査の1行目を消す");
  assert.equal((await exportAs(page, FHIR)).records[1].code.text, "BS");
  await undo(page);
  assert.equal((await exportAs(page, FHIR)).records[1].valueQuantity.comparator, "<");
});

test("one pick lists each name of a line with its own codes, modifiers and flags, and one undo takes all back", async () => {
  const page = await open(...MASTERS);
  await typeDiagnosis(page, "高血圧症");
  await charting.typeLine(page, "diagnosis", "#1 高血圧症 #2 2型糖尿病 #3 右中耳炎の疑い #4 胃癌の既往");
  assert.deepEqual(await app.listed(page), ["高血圧症", "２型糖尿病", "右中耳炎の疑い", "胃癌の既往"]);
  await page.getByText("高血圧症は入力済みです").waitFor();
  const codes = (await exportAs(page, RECEIPT)).records.map((record) => record.split(",")).map((it) => `${it[1]} ${it[4]}`);
  assert.deepEqual(codes, ["9900004 ", "9900005 ", "9900006 20568002", "9900001 8142"]);
  const statuses = (await exportAs(page, FHIR)).records.map(({ verificationStatus }) => verificationStatus.coding[0].code);
  assert.deepEqual(statuses, ["confirmed", "confirmed", "unconfirmed"]);
  await undo(page);
  assert.deepEqual(await app.listed(page), ["高血圧症"]);
});

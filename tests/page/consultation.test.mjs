// A whole consultation by pen, with every tap counted by the page itself.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LANDSCAPE } from "../support/browser.mjs";
import { get, part, recognized } from "../support/host.mjs";
import { pointer, write } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";
import * as app from "./app.mjs";
import { DRUGS, exportAs, FHIR, MASTERS, ofType, useFiles } from "./charting.mjs";

const open = app.useApp();
const MOST_TAPS = 8;
const VITALS = { temperature: "36.8", pressure: "142/88", pulse: "72", breathing: "16", saturation: "98", weight: "64.5" };
const NOTE = "S) 昨夜から胃の痛みがある\n嘔吐や下痢はない\nO) 心窩部に軽い圧痛あり\nA) 急性胃炎と考える\nP) 内服で経過をみる\n1週間後に再診";

/** Every press that is not on the paper. */
function countTaps() {
  window.taps = 0;
  addEventListener("pointerdown", (event) => (window.taps += event.composedPath()[0].localName === "canvas" ? 0 : 1), true);
}

test(`six vital signs, two diagnoses, two drugs and a six-line note are all right in at most ${MOST_TAPS} taps`, async (t) => {
  const { page } = await open({ viewport: LANDSCAPE });
  await useFiles(page, ...MASTERS, DRUGS);
  await app.padReady(page);
  await page.evaluate(countTaps);
  const hasPad = { has: page.locator("canvas") };
  const current = page.locator(".chart karute-ink").filter(hasPad);
  const writeLine = async (label, field = current) => {
    await get(field, "ready");
    await write(field, inkOf(label, "consultation.jsonl"));
    return recognized(field);
  };
  // With the pen, as a finger that lands just after a stroke is taken for the palm.
  const pen = await pointer(page);
  const tap = async (control) => {
    const { x, y, width, height } = await control.boundingBox();
    for (const act of [pen.down, pen.up]) await act([x + width / 2, y + height / 2]);
  };
  const pickFirst = () => tap(current.getByRole("option").first());

  await writeLine("#1 高血圧症 #2 急性胃炎");
  await pickFirst();
  for (const [name, text] of Object.entries(VITALS)) {
    await app.chartField(page, name).filter(hasPad).waitFor({ state: "attached" });
    if ((await writeLine(text, app.chartField(page, name))).verdict !== "sure") await pickFirst();
  }
  await app.chartField(page, "drug").filter(hasPad).waitFor({ state: "attached" });
  for (const line of ["Rp) アムロジピン(5) 1T 1x 朝食後 28TD", "ムコスタ100 3T 分3 毎食後 7日分"]) {
    await writeLine(line);
    await pickFirst();
  }
  await tap(part(current, "next"));
  await tap(part(current, "enlarge"));
  await writeLine(NOTE);
  await pickFirst();
  const taps = await page.evaluate(() => window.taps);
  t.diagnostic(`${taps} taps`);

  await page.getByLabel("患者ID").fill("42");
  const { said, records } = await exportAs(page, FHIR);
  assert.equal(said, "");
  assert.deepEqual(ofType(records, "Condition").map(({ code }) => [code.text, code.coding[2].code]), [["高血圧症", "9900004"], ["急性胃炎", "9900000"]]);
  const numbersOf = (resource) => (resource.component ?? [resource]).map(({ valueQuantity }) => valueQuantity.value).join("/");
  assert.deepEqual(ofType(records, "Observation").map(numbersOf), Object.values(VITALS));
  assert.deepEqual(
    ofType(records, "MedicationRequest").map((it) => [it.medicationCodeableConcept.coding[0].code, it.dosageInstruction[0].text]),
    [["619900000", "1回1錠 1日1錠 1日1回 朝食後 28日分"], ["619900002", "1回1錠 1日3錠 1日3回 毎食後 7日分"]],
  );
  const [{ content }] = ofType(records, "DocumentReference");
  // Text mode puts no space between a sign and Japanese.
  assert.equal(Buffer.from(content[0].attachment.data, "base64").toString(), NOTE.replaceAll(") ", ")"));
  assert.ok(taps <= MOST_TAPS, `${taps} taps`);
  assert.deepEqual(page.problems, []);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { LANDSCAPE, PHONE } from "../support/browser.mjs";
import { get, part, show } from "../support/host.mjs";
import { inkOf } from "../support/samples.mjs";
import * as app from "./app.mjs";
import { endConsultation, exportAs, FHIR, orders, typeLine, typeValue, undo } from "./charting.mjs";

const open = app.useApp();
const note = (page) => page.getByRole("textbox", { name: "所見・メモ" });

async function openPad(page) {
  await note(page).click();
  const pad = page.locator(".notes karute-ink");
  await get(pad, "ready");
  return pad;
}

async function enter(pad, label, file = "notes.jsonl") {
  await show(pad, inkOf(label, file));
  await pad.getByRole("option").first().click();
}

test("picked readings gather in the note, which is exported and ends with the consultation", async () => {
  const { page } = await open();
  const pad = await openPad(page);
  await enter(pad, "体温38.5℃");
  await part(pad, "newline").click();
  await enter(pad, "アムロジピン5mgを開始");
  assert.deepEqual(await get(pad, "strokes"), []);

  await page.getByLabel("患者ID").fill("42");
  const [{ resource }] = JSON.parse((await app.saveWith(page, "FHIR で書き出す")).buffer).entry;
  assert.equal(resource.resourceType, "DocumentReference");
  const text = Buffer.from(resource.content[0].attachment.data, "base64").toString();
  assert.equal(text, "体温38.5℃\nアムロジピン5mgを開始");

  await app.press(page, "診療を終了");
  await app.confirm(page, "消去して終了");
  assert.equal(await note(page).inputValue(), "");
});

const FINDINGS = "BT 37.2 BP 128/76\n#1 気管支喘息\n#2 肺炎の疑い";

async function offer(page) {
  await page.locator(".offer[aria-busy=false]").waitFor({ state: "attached" });
  return page.locator(".offer li").allTextContents();
}

const vitalsOf = (page) => Promise.all(["temperature", "pressure"].map((name) => get(app.chartField(page, name), "value")));

test("a note's vitals and # diagnoses go on the chart by one tap, and replace a value only by a tap of their own", async () => {
  const { page } = await open();
  await typeValue(page, "pressure", "150/90");
  await enter(await openPad(page), FINDINGS, "consultation.jsonl");
  const state = async () => [await offer(page), await vitalsOf(page), await app.listed(page)];
  const offered = [["体温 37.2", "気管支喘息", "肺炎の疑い"], ["", "150/90"], []];
  assert.deepEqual(await state(), offered);
  await audit(page);

  await page.getByRole("button", { name: "カルテに入れる" }).click();
  const taken = [["血圧 150/90 → 128/76"], ["37.2", "150/90"], ["気管支喘息", "肺炎の疑い"]];
  assert.deepEqual(await state(), taken);
  await app.press(page, "置き換える");
  assert.deepEqual(await vitalsOf(page), taken[1]);
  await app.confirm(page, "置き換える");
  assert.deepEqual(await state(), [[], ["37.2", "128/76"], taken[2]]);
  await page.getByLabel("患者ID").fill("42");
  const { records } = await exportAs(page, FHIR);
  const summary = (it) => it.verificationStatus?.coding[0].code ?? (it.component?.[1] ?? it).valueQuantity?.value;
  assert.deepEqual(records.slice(0, 4).map(summary), ["confirmed", "unconfirmed", 37.2, 76]);

  await undo(page);
  for (const before of [taken, offered]) {
    await undo(page);
    assert.deepEqual(await state(), before);
  }
  await app.press(page, "カルテに入れない");
  assert.deepEqual(await state(), [taken[0], ["", "150/90"], []]);
});

test("only what the note still says of the patient is offered, and the pad stays in its dock", async () => {
  const { page } = await open({ viewport: LANDSCAPE });
  const pad = await openPad(page);
  await enter(pad, FINDINGS, "consultation.jsonl");
  assert.deepEqual(await part(pad, "panel").boundingBox(), await page.locator("#pad-dock").boundingBox());
  const text = await note(page).inputValue();
  const all = ["体温 37.2", "血圧 128/76", "気管支喘息", "肺炎の疑い"];
  for (const [changed, offered] of [
    [text.replace("37.2", "37.7").replace("喘息", "喘息 なし"), ["体温 37.7", all[1], all[3]]],
    [`母 ${text}`, []],
    [`目標 ${text}`, all.slice(2)],
    [`家族歴\n${text}`, []],
    [`家族歴:\n父 胃癌\n${text}`, []],
    [`既往歴\n${text}`, []],
    [`S)父 胃癌\nO)${text}`, all],
    [`嘔吐なし\n${text}`, all],
  ]) {
    await note(page).fill(changed);
    assert.deepEqual(await offer(page), offered, changed);
  }
});

test("typed and corrected values are offered, and one that was taken or declined does not come back", async () => {
  const { page } = await open();
  await note(page).fill("ＢＴ　３７．２\n①高血圧症\n②胃癌（父）");
  assert.deepEqual(await offer(page), ["体温 37.2", "高血圧症"]);
  await app.press(page, "カルテに入れる");
  await typeValue(page, "temperature", "36.9");
  await note(page).fill("咳あり\nBT 37.2 P 88\n①高血圧症");
  assert.deepEqual([await offer(page), await app.listed(page)], [["脈拍 88"], ["高血圧症"]]);
  await app.press(page, "カルテに入れない");
  await note(page).fill("BT 38.2 P 88");
  assert.deepEqual(await offer(page), ["体温 36.9 → 38.2"]);

  await endConsultation(page);
  assert.deepEqual(await offer(page), []);
  await note(page).fill("P 88");
  assert.deepEqual([await offer(page), page.problems], [["脈拍 88"], []]);
});

test("a press on an offer that the note has just taken back enters only what still stands", async () => {
  const { page } = await open();
  await note(page).fill("BT 37.2 BP 128/76");
  assert.equal((await offer(page)).length, 2);
  await note(page).evaluate((control) => {
    control.value = "BT 37.2 BP 128/76未満";
    control.dispatchEvent(new Event("input"));
    document.querySelector(".offer button").click();
  });
  assert.deepEqual([await offer(page), await vitalsOf(page)], [[], ["37.2", ""]]);
});

test("on a phone, the offer and a new drug's row stand above the pad", async () => {
  const { page } = await open({ viewport: PHONE });
  const isAbovePad = async (locator) => {
    const [own, panel] = await Promise.all([locator, part(page, "panel")].map((it) => it.boundingBox()));
    return own.y >= 0 && own.y + own.height <= panel.y + 1;
  };
  await typeLine(page, "drug", "ムコスタ100 3T 分3 5日分");
  assert.ok(await isAbovePad(orders(page)));
  await part(page, "next").click();
  await enter(page.locator(".notes karute-ink"), FINDINGS, "consultation.jsonl");
  assert.equal((await offer(page)).length, 4);
  assert.ok(await isAbovePad(page.locator(".offer")));
});

test("a pick goes in at the caret", async () => {
  const { page } = await open();
  await note(page).fill("発熱あり。\n再診");
  const pad = await openPad(page);
  await note(page).evaluate((control) => control.setSelectionRange(5, 5));
  await enter(pad, "体温38.5℃");
  assert.equal(await note(page).inputValue(), "発熱あり。体温38.5℃\n再診");
});

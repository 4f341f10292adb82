import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { LANDSCAPE, PHONE } from "../support/browser.mjs";
import { addStroke, NOTHING, part, remains, show } from "../support/host.mjs";
import { inkOf } from "../support/samples.mjs";
import * as app from "./app.mjs";
import { MASTERS, typeDiagnosis, useFiles } from "./charting.mjs";

const { chartField, press } = app;
const open = app.useApp();
const EXPORT = "FHIR で書き出す";

async function enter(page, name, label) {
  const field = chartField(page, name);
  await field.focus();
  await show(field, inkOf(label, "chart.jsonl"));
  await field.getByRole("option").first().click();
}

async function type(page, name, text) {
  await chartField(page, name).focus();
  await page.keyboard.type(text);
  await page.getByRole("option", { name: new RegExp(`^${text}`) }).click();
}

const resourcesOf = ({ buffer }) => JSON.parse(buffer).entry.map(({ resource }) => resource);

test("on a 1024 x 768 tablet the whole chart is in view, and one still pad goes through it", async () => {
  const { page } = await open({ viewport: LANDSCAPE });
  await app.addWriter(page, "内科");
  await app.goTo(page, "record");
  const pad = await page.locator(".chart canvas").boundingBox();
  await app.pick(page, "高血圧症");
  await app.pick(page, "急性胃炎");
  const titles = [];
  for (const next = part(page, "next"); ; await next.click()) {
    titles.push(await part(page, "title").innerText());
    assert.deepEqual(await page.locator(".chart canvas").boundingBox(), pad);
    if (!(await next.isEnabled())) break;
  }
  assert.deepEqual([titles.length, titles[1], titles.at(-1)], [11, "体温 (℃)", "結果"]);
  for (const language of ["English", "日本語"]) {
    await press(page, language);
    const { x, y, width, height } = await page.locator(".chart").boundingBox();
    assert.ok(x >= 0 && y >= 0 && x + width <= LANDSCAPE.width && y + height <= LANDSCAPE.height, language);
  }
  await audit(page);
  assert.deepEqual(page.problems, []);
});

/** Whether all of an element is on the screen, and in no part that is scrolled away or covered. */
function isWhollySeen(locator) {
  return locator.evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const hits = [top + 1, bottom - 1].map((y) => element.getRootNode().elementFromPoint((left + right) / 2, y));
    return hits.every((hit) => element.contains(hit));
  });
}

test("six diagnoses with their names, two rows of candidates and the repair row are in view, upright too", async () => {
  const { page } = await open({ viewport: LANDSCAPE });
  await useFiles(page, ...MASTERS);
  const names = ["びまん性大細胞型Ｂ細胞性リンパ腫の疑い", "ヘリコバクター・ピロリ感染胃炎", "右大腿骨頚部内側骨折", "２型糖尿病", "うっ血性心不全", "胃癌の既往"];
  for (const name of names) await typeDiagnosis(page, name);
  assert.deepEqual(await app.listed(page), names);
  assert.match(await app.rows(page).nth(3).innerText(), /^２型糖尿病\s+ICD-10\s+K205\s(?!.*9900005)/s, "one code, and the others on request");
  const pad = app.pad(page);
  for (const viewport of [LANDSCAPE, { width: 768, height: 1024 }]) {
    await page.setViewportSize(viewport);
    await page.waitForFunction(() => {
      const [panel, dock] = [document.querySelector("karute-ink").shadowRoot.querySelector("[part~=panel]"), document.querySelector("#pad-dock")];
      return JSON.stringify(panel.getBoundingClientRect()) === JSON.stringify(dock.getBoundingClientRect());
    });
    const { y, height } = await page.locator(".chart").boundingBox();
    assert.ok(y >= 0 && y + height <= viewport.height, `the chart ends at ${y + height}`);
    for (const row of await app.rows(page).all()) assert.ok(await isWhollySeen(row), await row.innerText());

    await show(pad, inkOf("洞頻脈"));
    const options = await pad.getByRole("option").all();
    const tops = await Promise.all(options.map(async (option) => (await option.boundingBox()).y));
    const [, second] = new Set(tops);
    assert.ok(second, "there are two rows of candidates");
    for (const [at, option] of options.entries()) assert.ok(tops[at] > second || (await isWhollySeen(option)), await option.innerText());
    await part(pad, "character").first().click();
    await part(pad, "alternative").first().waitFor();
    for (const name of ["character", "alternative", "rewrite"]) assert.ok(await isWhollySeen(part(pad, name).first()), name);
  }
  await app.rows(page).first().getByRole("button", { name: /の詳細$/ }).click();
  await audit(page);
});

test("on a phone the pad comes to a field far below, and goes back to its dock", async () => {
  const { page } = await open({ viewport: PHONE });
  await chartField(page, "drug").focus();
  const [line, panel] = await Promise.all([part(chartField(page, "drug"), "line"), part(page, "panel")].map((one) => one.boundingBox()));
  assert.ok(line.y >= 0 && line.y + line.height <= panel.y && panel.y + panel.height <= PHONE.height);
  await part(page, "close").click();
  await press(page, "病名を書く");
  assert.deepEqual(await part(page, "panel").boundingBox(), await page.locator("#pad-dock").boundingBox());
});

test("the dock is labelled while the pad floats, and the label brings the pad back", async () => {
  const { page } = await open({ viewport: PHONE });
  const label = page.locator("#pad-dock").getByText("病名を書く");
  await chartField(page, "drug").focus();
  await page.evaluate(() => scrollTo(0, 0));
  assert.equal(await part(page, "panel").getAttribute("data-place"), "bottom");
  assert.ok(await label.isVisible());
  await label.tap();
  await part(app.pad(page), "panel").waitFor();
  assert.deepEqual(await part(page, "panel").boundingBox(), await page.locator("#pad-dock").boundingBox());
  const covered = await page.locator("#pad-dock button").evaluate((button) => {
    const { x, y, width, height } = button.getBoundingClientRect();
    return [document.elementFromPoint(x + width / 2, y + height / 2).localName, button.tabIndex, button.ariaHidden];
  });
  assert.deepEqual(covered, ["karute-ink", -1, "true"]);
});

test("vitals are exported as written, and all fields end with the consultation", async () => {
  const { page } = await open({ viewport: LANDSCAPE });
  await page.getByLabel("患者ID").fill("42");
  await enter(page, "temperature", "36.8");
  await enter(page, "pressure", "128/76");
  const [heat, pressure] = resourcesOf(await app.saveWith(page, EXPORT));
  assert.deepEqual([heat.code.coding[0].code, heat.valueQuantity.value, heat.valueQuantity.code], ["8310-5", 36.8, "Cel"]);
  const pair = pressure.component.map(({ code, valueQuantity }) => [code.coding[0].code, valueQuantity.value]);
  assert.deepEqual(pair, [["8480-6", 128], ["8462-4", 76]]);

  await enter(page, "drug", "ワーファリン1.5mg");
  await type(page, "result", "5");
  await page.locator("#note").click();
  await addStroke(page.locator(".notes karute-ink"));
  await press(page, "診療を終了");
  await app.confirm(page, "消去して終了");
  for (const field of await page.locator(".chart karute-ink").all()) assert.deepEqual(await remains(field), NOTHING);
  assert.deepEqual([await page.locator(".orders > li").count(), await page.locator(".lab").count()], [0, 1]);
  assert.equal(await page.getByRole("button", { name: "診療を終了" }).isDisabled(), true);
});

test("an export stops at unpicked ink, and an odd number needs the writer's word", async () => {
  const { page } = await open({ viewport: LANDSCAPE });
  await page.getByLabel("患者ID").fill("42");
  await type(page, "temperature", "368");
  await enter(page, "pulse", "128/76");
  await part(page, "next").click();
  await addStroke(chartField(page, "breathing"));
  await part(page, "next").click();
  await press(page, EXPORT);
  await page.getByText("呼吸数 (/min): 未確定の手書きがあります").waitFor();
  await app.confirm(page, "キャンセル");
  await part(chartField(page, "breathing"), "clear").click();

  await press(page, EXPORT);
  assert.match(await page.getByRole("alertdialog").innerText(), /体温 \(℃\) 368: 上限を超えています（43）/);
  const [heat, pulse] = resourcesOf(await app.saveWith(page, "このまま書き出す"));
  assert.deepEqual([heat.valueQuantity.value, pulse.valueString, pulse.valueQuantity], [368, "128/76", undefined]);
});

test("a relative's disease is listed as such and is not exported, but the patient's own is", async () => {
  const { page } = await open({ viewport: LANDSCAPE });
  await page.getByLabel("患者ID").fill("42");
  const pad = app.pad(page);
  await pad.focus();
  await show(pad, inkOf("父胃癌", "chart.jsonl"));
  await pad.getByRole("option").filter({ hasText: "家族のものです" }).first().click();
  assert.match(await app.rows(page).innerText(), /胃癌.*書き出しません/s);
  await enter(page, "temperature", "36.8");
  const exported = async () => {
    await press(page, EXPORT);
    assert.match(await page.getByRole("alertdialog").innerText(), /書き出されないもの\s+父胃癌 は家族歴/);
    return resourcesOf(await app.saveWith(page, "このまま書き出す")).map((it) => it.resourceType);
  };
  assert.deepEqual(await exported(), ["Observation"]);

  await press(page, "次の病名");
  await app.typeName(page, "胃癌");
  await pad.getByRole("option").first().click();
  assert.deepEqual(await exported(), ["Condition", "Observation"]);
});

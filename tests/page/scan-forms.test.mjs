// A clinic's own forms: setting one up, keeping it and carrying it to another device.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { option } from "../support/host.mjs";
import { draw, write } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";
import * as app from "./app.mjs";
import { file as listOf } from "./masters.mjs";
import { addQuestionnaire, addWord, byName, choose, exported, field, fixture, idle, readSample, tabs, texts, unfolded, upload } from "./scanning.mjs";

const { goTo, press } = app;
const open = app.useApp();

const editor = (page) => page.locator(".form-editor");
const ownRows = (page) => page.locator(".scan-templates.own li");
const nameBox = (page) => editor(page).getByRole("textbox", { name: "欄の名前" });
const typeBox = (page) => editor(page).locator('select[name="content"]');
const selectField = async (page, text) => {
  const list = editor(page).getByLabel("選択中の欄");
  await list.selectOption(await list.locator("option", { hasText: text }).first().getAttribute("value"));
};

async function openBlank(page, file) {
  await goTo(page, "scan");
  await choose(page, "自院の用紙を追加", [file]);
  await page.locator(".form-sheet").waitFor();
}

/** Drags between two points of the blank, given in its pixels. */
async function drag(page, from, to, type) {
  await page.locator(".form-board").scrollIntoViewIfNeeded();
  const { x, y, width } = await page.locator(".form-sheet").boundingBox();
  const at = (share) => [x, y].map((origin, axis) => origin + ((from[axis] + share * (to[axis] - from[axis])) * width) / 1240);
  await draw(page, [[0, 0.25, 0.5, 0.75, 1].map(at)], { type });
}

async function assertBox(page, expected, slack = 4) {
  const box = await editor(page).locator('[name^="place-"]').evaluateAll((inputs) => inputs.map((it) => it.valueAsNumber));
  assert.ok(box.length === 4 && box.every((value, at) => Math.abs(value - expected[at]) <= slack), `${box} for ${expected}`);
  return box;
}

async function save(page) {
  await press(page, "用紙を保存");
  await editor(page).waitFor({ state: "hidden" });
}

test("a new form is set up, outlasts a restart and reads a filled copy, and every correction is in the saved file", async () => {
  const { page } = await open();
  await openBlank(page, await fixture("予診票.png", "own-form.png"));
  assert.equal(await page.locator(".form-box").count(), 8);
  for (const heading of ["氏名", "記入日", "診断名", "家族歴", "なし", "あり", "体温"]) {
    await selectField(page, heading);
    await press(page, `「${heading}」を名前にする`);
  }
  await editor(page).getByLabel("上限").fill("43");
  await selectField(page, "なし");
  await editor(page).getByRole("checkbox", { name: "あり" }).check();
  await selectField(page, "家族歴");
  assert.equal(await editor(page).getByLabel("ここに書かれる病名は").inputValue(), "family");
  const copy = await fixture("copy.png", "own-form-filled.png");
  await choose(page, "記入済みの用紙で試す", [copy]);
  await field(page, "診断名").waitFor();
  assert.deepEqual(await texts(field(page, "診断名")), ["急性胃炎"]);
  await audit(page, "the editor");
  await save(page);

  await page.reload();
  await ownRows(page).filter({ hasText: "予診票" }).waitFor();
  await choose(page, "画像を選ぶ", [copy, await upload("other.jpg", "forms/filled-sample.jpg")]);
  await tabs(page).nth(1).waitFor();
  const type = (name, text) => field(page, name).getByRole("textbox").first().fill(text);
  await type("診断名", "慢性胃炎");
  await press(field(page, "診断名"), "注記");
  await field(page, "診断名").getByLabel("過去のもの").check();
  await addWord(page, "診断名", "高血圧症");
  await field(page, "家族歴").getByRole("button", { name: /^選ぶ: 胃癌/ }).first().click();
  await field(page, "家族歴").getByLabel("家族のもの").first().uncheck();
  await addWord(page, "家族歴", "糖尿病");
  await type("記入日", "令和7年10月8日");
  await type("体温", "368");
  await field(page, "体温").getByText("上限を超えています").waitFor();
  await addWord(page, "氏名", "見本 花子");
  await (await unfolded(page, "あり")).getByRole("checkbox").check();
  await field(page, "なし").getByText("同時には選べないもの").waitFor();
  await field(page, "なし").getByRole("checkbox").uncheck();
  await field(page, "outside-1").getByRole("button", { name: /ペニシリン禁/ }).first().click();

  await tabs(page).nth(1).click();
  await field(page, "diagnosis").waitFor();
  await tabs(page).first().click();
  assert.equal(await field(page, "家族歴").getByLabel("家族のもの").first().isChecked(), false);
  assert.ok(await field(page, "診断名").getByLabel("過去のもの").first().isChecked());
  assert.deepEqual(await texts(field(page, "氏名")), ["見本 花子"]);
  await audit(page, "the corrected page");

  const check = async () => {
    const [saved] = (await exported(page)).pages;
    const fields = byName(saved);
    const entries = (name) => fields[name].entries.map(({ text, status, codes, flags }) => [text, status, codes.icd10, flags]);
    assert.equal(saved.form, "予診票");
    assert.deepEqual(entries("診断名"), [["慢性胃炎", "corrected", undefined, ["past"]], ["高血圧症", "corrected", "I10", undefined]]);
    assert.deepEqual(entries("家族歴"), [["胃癌", "corrected", "C169", undefined], ["糖尿病", "corrected", undefined, ["family"]]]);
    assert.deepEqual([fields.記入日.status, fields.記入日.date], ["corrected", "2025-10-08"]);
    assert.deepEqual([fields.なし, fields.あり].map((it) => [it.checked, it.status]), [[false, "corrected"], [true, "corrected"]]);
    assert.deepEqual(entries("outside-1"), [["ペニシリン禁", "confirmed", undefined, undefined]]);
    return { saved, entries };
  };
  const before = await check();
  assert.deepEqual(before.entries("体温"), [["368", "unconfirmed", undefined, ["above-max"]]]);
  assert.deepEqual(before.entries("氏名"), [["見本 花子", "corrected", undefined, undefined]]);

  // Changing the form reads its pages again, and loses no correction.
  await press(ownRows(page), "編集");
  await selectField(page, "体温");
  await editor(page).getByLabel("上限").fill("400");
  await selectField(page, "氏名");
  await press(page, "この欄を削除");
  await save(page);
  await page.locator(".scan-earlier").getByText("見本 花子").waitFor();
  const after = await check();
  assert.deepEqual(after.entries("体温"), [["368", "corrected", undefined, undefined]]);
  assert.equal(after.saved.earlier[0].entries[0].text, "見本 花子");
  assert.deepEqual(page.problems, []);
});

test("fields are drawn, moved, resized and named by pen, finger, mouse and keyboard", async () => {
  const { page } = await open();
  await openBlank(page, await fixture("own.png", "own-form.png"));
  for (const type of ["pen", "touch", "mouse"]) {
    if (type !== "mouse") await press(page, "欄を描く");
    await drag(page, [100, 60], [400, 160], type);
    await assertBox(page, [100, 60, 300, 100]);
    await drag(page, [250, 110], [290, 130], type);
    await assertBox(page, [140, 80, 300, 100]);
    await drag(page, [455, 195], [515, 215], type);
    await assertBox(page, [140, 80, 360, 120]);
    for (let step = 0; step < 3; step++) await press(page, "元に戻す");
    assert.equal(await page.locator(".form-box").count(), 8, type);
  }

  await press(page, "やり直す");
  await page.keyboard.press("Tab");
  await editor(page).getByRole("button", { name: /^cell-11/ }).focus();
  const [x, y, width, height] = await assertBox(page, [100, 60, 300, 100]);
  for (const key of ["ArrowRight", "Shift+ArrowDown"]) await page.keyboard.press(key);
  await assertBox(page, [x + 2, y, width, height + 2], 0);
  await page.keyboard.press("Enter");
  await page.keyboard.insertText("受付");
  assert.equal(await nameBox(page).inputValue(), "受付");
  await page.keyboard.press("Enter");
  assert.equal(await nameBox(page).inputValue(), "", "Enter goes on to the next field");

  await press(page, "名前を手書きで入力");
  await nameBox(page).click();
  const pad = page.locator("karute-ink[attached]").last();
  await write(pad, inkOf("高血圧症"));
  await option(pad, "高血圧症").first().click();
  await editor(page).getByRole("button", { name: /^高血圧症/ }).first().waitFor();
  await press(page, "名前を手書きで入力");

  // A choice takes over the tick boxes that it is drawn around, and more can be drawn.
  await press(page, "欄を描く");
  await drag(page, [300, 790], [700, 870], "pen");
  await typeBox(page).selectOption("choice");
  await nameBox(page).fill("アレルギー");
  await press(page, "選択肢を囲む");
  await drag(page, [740, 810], [800, 850], "pen");
  await press(page, "用紙を保存");
  await page.getByText("すべての選択肢に名前を付けてください").waitFor();
  await editor(page).getByLabel("選択肢 3").fill("不明");
  await save(page);
  const [{ fields }] = (await exported(page, "自院の用紙を書き出す")).forms;
  const choice = byName(fields).アレルギー;
  assert.deepEqual([choice.content, choice.options.map(({ value }) => value)], ["choice", ["なし", "あり", "不明"]]);

  // 家族歴 was left without a name.
  await choose(page, "画像を選ぶ", [await fixture("own-form-filled.png")]);
  await page.getByText("名前のない欄です").first().waitFor();
  const read = (await exported(page)).pages[0].fields.filter(({ read }) => ["急性胃炎", "胃癌"].includes(read));
  assert.deepEqual(read.map(({ status, entries }) => [status, entries[0].codes]), [["unconfirmed", {}], ["unconfirmed", {}]]);
});

test("a blank that has been filled in is stored only after a warning, and unsaved changes are not lost unasked", async () => {
  const { page } = await open({ viewport: { width: 360, height: 740 } });
  await openBlank(page, await upload("used.jpg", "forms/filled-sample.jpg"));
  await page.getByText("この白紙には記入があるようです").waitFor();
  await press(page, "次へ");
  await audit(page, "the editor on a phone");
  // A closed loop of the writing was proposed as a cell within 主病名.
  await selectField(page, "cell-19");
  await press(page, "この欄を削除");
  await press(page, "次へ");
  await press(page, "用紙を保存");
  await app.confirm(page, "キャンセル");
  await nameBox(page).fill("氏名");
  await press(editor(page), "閉じる");
  await app.confirm(page, "保存せずに閉じる");
  assert.equal(await ownRows(page).count(), 0);
});

test("forms are exported, listed under Privacy, deleted and imported, and a bad file changes nothing", async () => {
  const { page } = await open();
  await goTo(page, "scan");
  await addQuestionnaire(page);
  const file = await app.saveWith(page, "自院の用紙を書き出す");
  const saved = JSON.parse(file.buffer);
  assert.deepEqual([saved.format, saved.version, saved.forms[0].fields.title], ["karute-ink-forms", 1, "問診票"]);
  await goTo(page, "privacy");
  await press(page.locator(".scan-templates.stored li", { hasText: "questionnaire" }), "削除");
  await app.confirm(page, "削除");
  await page.getByText("保存した用紙はありません").waitFor();

  await goTo(page, "scan");
  await choose(page, "画像を選ぶ", [await fixture("questionnaire.png")]);
  await page.getByText("登録されたどの用紙とも一致しません").waitFor();
  const bring = (buffer) => choose(page, "書き出した用紙を読み込む", [{ name: "forms.json", mimeType: "", buffer: Buffer.from(buffer) }]);
  for (const [text, told] of [
    [file.buffer.subarray(0, 900), "途中で切れている"],
    [JSON.stringify({ ...saved, version: 2 }), "バージョン 2"],
    [JSON.stringify({ ...saved, forms: [{ name: "a", image: "AAAA" }] }), "画像として読めません"],
  ]) {
    await bring(text);
    await page.getByRole("alert").filter({ hasText: told }).waitFor();
  }
  assert.equal(await ownRows(page).count(), 0);
  await bring(Buffer.from(`\uFEFF${file.buffer.toString().replaceAll("\n", "\r\n")}`, "utf16le"));
  await field(page, "sex").waitFor();
  await idle(page);
  assert.equal((await exported(page)).pages[0].form, "questionnaire");
});

test("a name sets whose names a field holds, twins are refused, and a renamed form has one name", async () => {
  const { page } = await open({ viewport: { width: 768, height: 1024 } });
  await openBlank(page, await fixture("予診票.png", "own-form.png"));
  assert.ok((await editor(page).getByLabel("選択中の欄").boundingBox()).width > 200);
  const whose = editor(page).getByLabel("ここに書かれる病名は");
  await selectField(page, "診断名");
  for (const [name, expected] of [["ご家族の病気", "family"], ["既往歴", "past"], ["familyHistory", "family"], ["母指の所見", ""], ["父の病名", "family"]]) {
    await nameBox(page).fill(name);
    assert.equal(await whose.inputValue(), expected, name);
  }
  await whose.selectOption("");
  await nameBox(page).fill("父の病気");
  assert.equal(await whose.inputValue(), "", "a person's choice stands");
  await page.getByText("この設定は違います").waitFor();

  await press(page, "欄を描く");
  await drag(page, [100, 60], [400, 160], "pen");
  await nameBox(page).fill("父の病気");
  await press(page, "用紙を保存");
  await page.getByText("同じ名前の欄がほかにあります").waitFor();
  await nameBox(page).fill("母の病気");
  await press(page, "欄を描く");
  await drag(page, [150, 70], [450, 170], "pen");
  await press(page, "用紙を保存");
  await page.getByText("と大きく重なっています").waitFor();
  await press(page, "元に戻す");
  await save(page);

  await choose(page, "画像を選ぶ", [await fixture("own-form-filled.png")]);
  await field(page, "父の病気").getByRole("textbox").first().fill("慢性胃炎");
  await press(ownRows(page), "編集");
  await editor(page).getByLabel("用紙の名前").fill("初診票");
  await save(page);
  await idle(page);
  assert.deepEqual(await ownRows(page).locator("> :first-child").allTextContents(), ["初診票"]);
  const [read] = (await exported(page)).pages;
  assert.deepEqual([read.form, byName(read).父の病気.entries[0].text], ["初診票", "慢性胃炎"]);
  const fields = byName((await exported(page, "自院の用紙を書き出す")).forms[0].fields);
  assert.deepEqual([fields.母の病気.mentions, fields.父の病気.mentions], ["family", undefined]);
});

test("what was accepted outlasts saving its form, and is listed once it has another fault", async () => {
  const { page } = await open();
  await readSample(page);
  await (await unfolded(page, "drugAllergy")).getByRole("checkbox").check();
  await addWord(page, "born", "13月45日");
  const names = ["noAllergy", "drugAllergy", "born"];
  for (const name of names) await press(field(page, name), "このままでよい");
  const resave = async (form, change) => {
    await press(page.locator(".scan-templates li", { hasText: form }).first(), "編集");
    await change();
    await save(page);
    await idle(page);
    return (await exported(page)).pages;
  };
  const [same] = await resave("初診記録", () => editor(page).getByLabel("用紙の名前").fill("当院の初診記録"));
  assert.deepEqual([names.map((name) => byName(same)[name].status), same.earlier], [["confirmed", "corrected", "corrected"], undefined]);
  await ownRows(page).filter({ hasText: "当院の初診記録" }).waitFor();

  await choose(page, "画像を選ぶ", [await upload("run.png", "forms/templates/ambulance-report.png")]);
  await field(page, "oxygen").waitFor({ state: "attached" });
  await press(await addWord(page, "oxygen", "900"), "このままでよい");
  const [, kept] = await resave("救急活動記録", async () => {});
  assert.deepEqual([byName(kept).oxygen.status, kept.earlier], ["corrected", undefined]);
  const [, changed] = await resave("救急活動記録", async () => {
    await selectField(page, "SpO2");
    await editor(page).getByLabel("上限").fill("999");
    await editor(page).getByLabel("下限").fill("950");
  });
  assert.deepEqual([byName(changed).oxygen.status, changed.earlier.map(({ name }) => name)], ["unconfirmed", ["oxygen"]]);
  await page.locator(".scan-earlier").getByText("900").waitFor();
});

test("pages that were read, and their corrections, follow a change of dictionary", async () => {
  const { page } = await open();
  await readSample(page);
  const added = field(page, "secondDiagnosis");
  // With this in the new list too, the field reads alike and its correction is carried over.
  const [second] = await texts(added);
  await added.getByRole("textbox").first().fill("慢性胃");
  await added.getByRole("button", { name: /^選ぶ: 慢性胃炎/ }).first().click();
  const codes = async () => {
    await idle(page);
    const [{ fields, earlier = [] }] = (await exported(page)).pages;
    return [...fields, ...earlier].flatMap(({ entries = [] }) => entries.flatMap((it) => it.codes.icd10 ?? []));
  };
  assert.ok((await codes()).includes("I500") && (await codes()).includes("K295"));
  const [name] = await texts(field(page, "diagnosis"));
  await app.importFiles(page, listOf("ours.csv", `病名,ICD10\n${name},I509\n${second},R69\n慢性胃炎,K294\n`));
  await goTo(page, "scan");
  const now = await codes();
  assert.deepEqual(["I500", "K295", "I509", "K294"].map((code) => now.includes(code)), [false, false, true, true]);
});

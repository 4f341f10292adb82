// Corrections are checked as writing is, and the summary hides nothing that is left to do.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as app from "./app.mjs";
import { addWord, byName, choose, exported, field, fixture, idle, readSample, summary, tabs, unfolded, upload } from "./scanning.mjs";

const { goTo, press } = app;
const open = app.useApp();

/** A TIFF of pages that are one white row each, and so are quick to read. */
function tiffOf(count) {
  const [width, pageBytes] = [600, 2 + 6 * 12 + 4];
  const buffer = Buffer.alloc(8 + width + count * pageBytes, 255);
  buffer.write("II*\0", 0, "latin1");
  buffer.writeUInt32LE(8 + width, 4);
  for (let page = 0, at = 8 + width; page < count; page++) {
    at = buffer.writeUInt16LE(6, at);
    for (const [tag, value] of [[256, width], [257, 1], [258, 8], [262, 1], [273, 8], [279, width]]) {
      for (const word of [tag + (4 << 16), 1, value]) at = buffer.writeUInt32LE(word, at);
    }
    at = buffer.writeUInt32LE(page + 1 < count ? at + 4 : 0, at);
  }
  return { name: "long.tif", mimeType: "image/tiff", buffer };
}

test("a wrong date, a number past its limit and an allergy beside none are saved as unconfirmed until accepted", async () => {
  const { page } = await open();
  await readSample(page);
  const diagnosis = field(page, "diagnosis").getByRole("textbox");
  await diagnosis.press("End");
  await diagnosis.press("a");
  await diagnosis.press("Backspace");
  await addWord(page, "born", "13月45日");
  await (await unfolded(page, "drugAllergy")).getByRole("checkbox").check();
  await choose(page, "画像を選ぶ", [await upload("run.png", "forms/templates/ambulance-report.png")]);
  await field(page, "oxygen").waitFor({ state: "attached" });
  const oxygen = await addWord(page, "oxygen", "900");

  const [first, second] = (await exported(page)).pages.map(byName);
  assert.deepEqual([first.diagnosis.status, first.diagnosis.entries[0].codes.icd10], ["sure", "I500"]);
  assert.deepEqual([first.born.status, first.born.date, first.born.entries[0].flags], ["unconfirmed", undefined, ["off-pattern"]]);
  for (const box of [first.noAllergy, first.drugAllergy]) assert.deepEqual([box.checked, box.status, box.doubt], [true, "unconfirmed", "conflict"]);
  assert.deepEqual([second.oxygen.status, second.oxygen.entries[0].flags], ["unconfirmed", ["above-max"]]);

  await press(oxygen, "このままでよい");
  const accepted = byName((await exported(page)).pages[1]).oxygen;
  assert.deepEqual([accepted.status, accepted.entries[0].flags], ["corrected", ["above-max"]]);
  await oxygen.getByRole("textbox").fill("90");
  const [{ values, flags }] = byName((await exported(page)).pages[1]).oxygen.entries;
  assert.deepEqual([values, flags], [[90], undefined]);
});

test("a match can be rejected, a page removed, and the same file is not taken twice", async () => {
  const { page } = await open();
  await readSample(page);
  await field(page, "diagnosis").getByRole("textbox").fill("胃癌");
  await press(page, "この用紙ではない");
  await page.getByText("登録されたどの用紙とも一致しません").waitFor();
  assert.match(await summary(page).innerText(), /用紙が不明 1 枚/);
  assert.doesNotMatch(await summary(page).innerText(), /ありません/);
  await press(page, "用紙の除外を取り消す");
  await field(page, "diagnosis").waitFor();
  assert.equal(byName((await exported(page)).pages[0]).diagnosis.entries[0].codes.icd10, "C169");

  const pdf = await fixture("two-pages.pdf");
  await choose(page, "画像を選ぶ", [await upload("renamed.jpg", "forms/filled-sample.jpg"), pdf]);
  await page.getByText("renamed.jpg: 同じ内容のページは取り込み済みです").waitFor();
  await tabs(page).nth(2).click();
  await press(page, "このページを外す");
  const held = async () => (await exported(page)).pages.map(({ file, page }) => `${file} ${page}`);
  assert.deepEqual(await held(), ["filled-sample.jpg 1", "two-pages.pdf 1"]);
  await choose(page, "画像を選ぶ", [pdf]);
  await tabs(page).nth(2).waitFor();
  await idle(page);
  assert.deepEqual(await held(), ["filled-sample.jpg 1", "two-pages.pdf 1", "two-pages.pdf 2"]);
});

test("pages that were cancelled, or lie past the hundredth, are counted and can still be read", async () => {
  const { page } = await open();
  await goTo(page, "scan");
  await choose(page, "画像を選ぶ", [tiffOf(102)]);
  await tabs(page).nth(1).waitFor({ state: "attached" });
  await page.locator(".scan-progress button").dispatchEvent("click");
  assert.match(await summary(page).innerText(), /未読み取り \d+ 件/);
  await press(page, "続きを読み取る");
  await page.getByText("一度に扱えるのは 100 枚までです").waitFor();
  const { pages, unread } = await exported(page, "保存して続きを読み取る");
  assert.deepEqual([pages.length, unread.map(({ page, reason }) => [page, reason])], [100, [[101, "waiting"], [102, "waiting"]]]);
  await tabs(page).filter({ hasText: "p.102" }).waitFor();
  assert.deepEqual((await exported(page)).pages.map(({ page }) => page), [101, 102]);
});

test("a line of several names is saved as one entry for each, and a lab result keeps its sign", async () => {
  const { page } = await open();
  await readSample(page);
  await field(page, "diagnosis").getByRole("textbox").fill("#1 高血圧症 #2 肺炎の疑い #3 胃癌の既往");
  await field(page, "diagnosis").locator(".chips").filter({ hasText: /胃癌.*過去のもの/ }).waitFor();
  await choose(page, "画像を選ぶ", [await upload("run.png", "forms/templates/ambulance-report.png")]);
  await field(page, "oxygen").waitFor({ state: "attached" });
  const oxygen = await addWord(page, "oxygen", "<80");
  // The field asks for a plain number.
  await press(oxygen, "このままでよい");

  const [first, second] = (await exported(page)).pages.map(byName);
  assert.deepEqual(
    first.diagnosis.entries.map(({ text, codes, modifiers, flags }) => [text, codes.icd10, modifiers.length, flags]),
    [["高血圧症", "I10", 0, undefined], ["肺炎の疑い", "J189", 1, undefined], ["胃癌の既往", undefined, 0, ["past"]]],
  );
  const [{ comparator, bound, values = [], flags }] = second.oxygen.entries;
  assert.deepEqual([comparator, bound, values, flags], ["<", 80, [], ["off-pattern", "comparator"]]);
  await oxygen.getByRole("textbox").fill("88↓");
  const [low] = byName((await exported(page)).pages[1]).oxygen.entries;
  assert.deepEqual([low.values, low.arrow, low.flags], [[88], "↓", ["arrow"]]);
});

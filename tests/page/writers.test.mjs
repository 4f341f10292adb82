import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { get, option, recognized, set } from "../support/host.mjs";
import { write } from "../support/pen.mjs";
import { ofAnotherModel, signInk } from "../support/profiles.mjs";
import { inkOf } from "../support/samples.mjs";
import { importSource } from "../support/source.mjs";
import * as app from "./app.mjs";
import { file } from "./masters.mjs";

const { addWriter, goTo, pad, press, view } = app;
const open = app.useApp();
const NAME = "急性胃炎";
const activity = (page) => page.locator(".activity");

/** Waits until the card shows these numbers of characters, picks and signs. */
function holds(page, ...figures) {
  const shown = (wanted) => [...document.querySelectorAll(".writers .figures dd")].map((it) => it.textContent).join() === wanted;
  return page.waitForFunction(shown, figures.join());
}

async function writeAndPick(page) {
  await goTo(page, "record");
  await write(pad(page), inkOf(NAME));
  await recognized(pad(page));
  await option(pad(page), NAME).click();
}

async function importProfile(page, buffer, name = "a.writer") {
  const chooser = page.waitForEvent("filechooser");
  await press(view(page, "practice"), "読み込む");
  await (await chooser).setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(buffer) });
}

test("the chart teaches the chosen writer, who is stored only on request", async () => {
  const { page } = await open();
  const name = "<b>内科</b>";
  await addWriter(page, name);
  await writeAndPick(page);
  await holds(page, 4, 1, 0);
  await app.rows(page).getByRole("button", { name: /削除/ }).click();
  await holds(page, 0, 0, 0);
  await pad(page).evaluate((element) => element.reset());
  await writeAndPick(page);
  await press(page, "次の病名");
  await holds(page, 4, 1, 0);
  const stores = () => page.evaluate(async () => [...(await indexedDB.databases()).map((it) => it.name), ...Object.keys(localStorage)]);
  assert.deepEqual(await stores(), [`${app.STORAGE_PREFIX}data`, `${app.STORAGE_PREFIX}forms`]);

  await goTo(page, "practice");
  await app.storeWriter(page);
  await page.reload();
  await holds(page, 4, 1, 0);
  await goTo(page, "record");
  const choice = view(page, "record").getByLabel("書き手");
  assert.equal(await choice.inputValue(), name);
  const fields = () => view(page, "record").locator("karute-ink").evaluateAll((all) => [...new Set(all.map((it) => it.writer?.name ?? null))]);
  assert.deepEqual(await fields(), [name]);
  await audit(page, "the chart");
  await choice.selectOption("");
  assert.deepEqual(await fields(), [null]);

  await goTo(page, "privacy");
  assert.equal(await view(page, "privacy").locator(".profile h3").innerText(), name);
  await audit(page, "privacy");
  await press(view(page, "privacy"), "この書き手を消去");
  await app.confirm(page, "消去する");
  await page.getByText("書き手のデータを消去しました。").waitFor();
  await page.reload();
  await view(page, "privacy").getByText("ありません。", { exact: true }).waitFor();
  assert.deepEqual(page.problems, []);
});

test("a profile is exported, imported, refused when damaged and migrated when old", async () => {
  const { page } = await open();
  await addWriter(page, "a");
  await writeAndPick(page);
  await holds(page, 4, 1, 0);
  await goTo(page, "practice");
  const { name, buffer } = await app.saveWith(page, "書き出す");
  assert.match(name, /^karute-ink-a-[\d-]+\.writer$/);

  await addWriter(page, "b");
  await holds(page, 0, 0, 0);
  await importProfile(page, buffer.subarray(0, 100));
  await page.getByText("書き手のデータが途中で切れているか、壊れています").waitFor();
  await importProfile(page, buffer);
  await holds(page, 4, 1, 0);
  await importProfile(page, ofAnotherModel(buffer));
  await app.confirm(page, "置き換える");
  await holds(page, 0, 1, 0);
  assert.deepEqual((await app.saveWith(page, "元のデータを書き出す")).buffer, Buffer.from(ofAnotherModel(buffer)));
  await press(page, "元のデータを捨てる");
  await page.getByText("別の認識モデルで作られた").waitFor({ state: "detached" });
});

/** Counts the page's requests that the browser keep its storage. */
function countPersisting(page) {
  return page.addInitScript(() => {
    window.persisting = 0;
    StorageManager.prototype.persist = () => Promise.resolve(++window.persisting > 0);
  });
}

test("on a new tablet, a file brings its writer, who is stored and survives a tap at the start", async () => {
  const first = (await open({ prepare: countPersisting })).page;
  await addWriter(first, "佐藤/内科");
  await writeAndPick(first);
  await holds(first, 4, 1, 0);
  await goTo(first, "practice");
  assert.equal(await first.evaluate(() => window.persisting), 0);
  await app.storeWriter(first);
  await first.waitForFunction(() => window.persisting === 1);
  const { name, buffer } = await app.saveWith(first, "書き出す");
  assert.match(name, /^karute-ink-佐藤_内科-[\d-]+\.writer$/);

  const { page } = await open({ prepare: countPersisting });
  const names = () => page.locator(".writers option:not([value=''])").allTextContents();
  await goTo(page, "practice");
  await importProfile(page, buffer.subarray(0, 100), name);
  await page.getByText("書き手のデータが途中で切れているか").waitFor();
  assert.deepEqual(await names(), []);
  await importProfile(page, buffer, name.replace(".writer", " (1).writer"));
  await page.getByText("読み込みました。").waitFor();
  assert.equal(await page.evaluate(() => window.persisting), 1);
  await view(page, "practice").getByText("この端末に保存しています。").waitFor();

  // A tap gives the window the focus, before the profiles have been listed.
  await page.addInitScript(() => addEventListener("DOMContentLoaded", () => ["focus", "hashchange"].map((type) => dispatchEvent(new Event(type)))));
  await page.reload();
  await holds(page, 4, 1, 0);
  assert.equal(await pad(page).evaluate((element) => element.writer.name), "佐藤_内科");

  await page.locator(".writers select").selectOption("");
  await page.getByLabel("新しい書き手の名前").fill("鈴木");
  await importProfile(page, buffer, name);
  await page.getByText("読み込みました。").waitFor();
  await page.waitForFunction(() => document.querySelector(".writers select").value === "鈴木");
  assert.deepEqual(await names(), ["佐藤_内科", "鈴木"]);
});

test("with a master, which has no order of frequency, the prompts are common names and numbers", async () => {
  const starter = (await readFile(new URL("../../lexicons/diseases.tsv", import.meta.url), "utf8")).split("\n").map((row) => row.split("\t")[0]);
  const everyday = starter.slice(1, 401);
  const rare = Array.from({ length: 600 }, (_, index) => `${[..."サフランシンカキュウ"][index % 10]}心下急${index}`);
  const { page } = await open();
  await app.importFiles(page, file("ours.txt", [...rare, ...everyday.toReversed()].join("\n")));
  await addWriter(page, "a");
  await press(page, "5分で字を覚えさせる");
  const prompts = [];
  for (let left = 33; left > 0; left--) {
    await activity(page).getByText(`0 / ${left}`, { exact: true }).waitFor();
    prompts.push(await activity(page).locator(".prompt").innerText());
    await press(page, "この名称を飛ばす");
  }
  const numbers = prompts.filter((prompt) => !everyday.includes(prompt));
  assert.equal([...new Set(numbers.join(""))].sort().join(""), "./0123456789");
  assert.equal(numbers.length, 6);
  for (const name of [/糖尿病/, /高血圧/]) assert.match(prompts.join(), name);
});

test("the enrolment scores each name before it learns it", async () => {
  const names = [NAME, "洞頻脈", "高血圧症"];
  const { page } = await open();
  await app.importFiles(page, file("ours.txt", names.join("\n")));
  await addWriter(page, "a");
  await page.evaluate(() => {
    window.calls = [];
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (request) {
      const { name, input } = request;
      if (name === "teach") window.calls.push(input.undo ? "unlearn" : "learn");
      if (name === "recognize") window.calls.push(input.writer ? "with" : "without");
      postMessage.call(this, request);
    };
  });
  await press(page, "5分で字を覚えさせる");
  async function answer(done, ink) {
    await activity(page).getByText(`${done} / 9`).waitFor();
    const name = await activity(page).locator(".prompt").innerText();
    await set(activity(page).locator("karute-ink"), "strokes", ink ?? inkOf(name));
    await press(page, "覚えさせて次へ");
  }
  await answer(0);
  await answer(1, inkOf("ありがとう"));
  await activity(page).getByText("覚えませんでした").waitFor();
  await audit(page, "the enrolment");
  await press(page, "1つ前をやり直す");
  await answer(1);
  await answer(2);
  await answer(3, inkOf("128/76", "chart.jsonl"));
  await activity(page).getByText("4 / 9").waitFor();
  await press(page, "ここで終える");
  await activity(page).getByText("学習の結果").waitFor();
  await holds(page, 17, 0, 0);
  const cells = await activity(page).locator("td").allInnerTexts();
  assert.deepEqual(cells.slice(0, 2), ["100% 3/3", "100% 3/3"]);
  for (const cell of cells.slice(2, 4)) assert.match(cell, /^\d+% \d+\/11$/);
  assert.deepEqual(cells.slice(4), ["100% 1/1", "100% 1/1"]);
  const round = ["without", "without", "with", "with", "learn"];
  assert.deepEqual((await page.evaluate(() => window.calls)).slice(-19), [...round, "unlearn", ...round, ...round, "without", "with", "learn"]);
  await audit(page, "its result");
  assert.deepEqual(page.problems, []);
});

test("the prompts cover the characters of common names that are not yet taught", async () => {
  const { planEnrolment } = await importSource("../page/writer/cover.ts");
  const names = ["急性胃炎", "急性腸炎", "慢性胃炎", "高血圧", "胃炎", "丹毒"];
  assert.deepEqual(planEnrolment(names, "", 2, 1), { teaching: ["急性胃炎", "高血圧"], checking: ["急性腸炎"] });
  assert.deepEqual(planEnrolment(names, "急性胃炎", 1, 0).teaching, ["高血圧"]);
  assert.deepEqual(planEnrolment(["丹毒"], "", 24, 6), { teaching: ["丹毒"], checking: [] });
});

test("a sign is taught, offered in the chart, and forgotten", async () => {
  const { page } = await open();
  await addWriter(page, "a");
  await press(page, "サインを登録");
  await page.getByLabel("サインで表す名称").fill("高血圧");
  await press(page, "探す");
  await press(activity(page), "高血圧症");
  const signPad = activity(page).locator("karute-ink");
  await write(signPad, signInk());
  await press(page, "このサインを覚えさせる");
  await holds(page, 0, 0, 1);
  await activity(page).getByText("サインとして覚えました").waitFor();
  assert.deepEqual(await get(signPad, "strokes"), []);
  await audit(page, "a sign");

  await goTo(page, "record");
  await write(pad(page), signInk());
  await option(pad(page), "高血圧症").getByText("登録したサインに似ています").waitFor();
  await goTo(page, "practice");
  await press(page, "高血圧症のサインを削除");
  await holds(page, 0, 0, 0);
});

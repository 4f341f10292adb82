import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { test } from "node:test";
import { promisify } from "node:util";
import { buildCommand } from "../../scripts/lib/core.mjs";
import { get, set } from "../support/host.mjs";
import { write } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";
import * as app from "./app.mjs";
import { file } from "./masters.mjs";

const { goTo, press } = app;
const open = app.useApp();
const pad = (page) => app.pad(page, "practice");
const prompt = (page) => page.locator(".prompt:not(:empty)").innerText();

test("practice prompts the active lexicon's names and saves ink that `evaluate` reads", async () => {
  const names = ["急性胃炎", "洞頻脈", "高血圧症"];
  const list = file("ours.txt", names.join("\n"));
  const { page } = await open();
  await app.importFiles(page, list);
  await goTo(page, "practice");

  const prompted = [];
  while (prompted.length < names.length) {
    prompted.push(await prompt(page));
    assert.ok(await page.getByRole("button", { name: "記録して次へ" }).isDisabled());
    await write(pad(page), inkOf(prompted.at(-1)));
    await press(page, "記録して次へ");
  }
  assert.deepEqual(prompted.toSorted(), names.toSorted(), "each name once before any repeats");
  await press(page, `${prompted.pop()}を削除`);

  const saved = await app.saveWith(page, "ファイルに保存");
  assert.match(saved.name, /^practice-[\d-]+\.jsonl$/);
  const lines = saved.buffer.toString().trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual(
    lines.map(({ version, label, strokes }) => [version, label, strokes.length, strokes[0][0][2]]),
    prompted.map((label) => [1, label, inkOf(label).length, 0]),
  );

  const listPath = `${saved.path}.txt`;
  await writeFile(listPath, list.buffer);
  const args = ["evaluate", "--json", "--lexicon", listPath, saved.path];
  const { stdout } = await promisify(execFile)(await buildCommand(), args);
  const { count, correct } = JSON.parse(stdout);
  assert.deepEqual({ count, correct }, { count: 2, correct: 2 });
});

test("the bundled list gives varied prompts, and ink keeps its name through an import", async () => {
  const { page } = await open();
  await goTo(page, "practice");
  const prompted = new Set();
  for (let turn = 0; turn < 5; turn++) {
    prompted.add(await prompt(page));
    await press(page, "別の名称にする");
  }
  assert.equal(prompted.size, 5);

  const current = await prompt(page);
  await set(pad(page), "strokes", inkOf("洞頻脈"));
  // No character of this name is among those that the prompter tries first.
  await app.importFiles(page, file("rare.txt", "丹毒\n"));
  await goTo(page, "practice");
  assert.equal(await prompt(page), current);
  assert.equal((await get(pad(page), "strokes")).length, inkOf("洞頻脈").length);
  await press(page, "別の名称にする");
  assert.equal(await prompt(page), "丹毒");
});

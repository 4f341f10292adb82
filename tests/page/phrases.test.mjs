// Set phrases: the clinic's, the device's and a writer's.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { get, option, show } from "../support/host.mjs";
import { inkOf } from "../support/samples.mjs";
import { importSource } from "../support/source.mjs";
import * as app from "./app.mjs";

const { goTo, press, view } = app;
const open = app.useApp();
const KEY = `${app.STORAGE_PREFIX}phrases`;
const [CLINIC, SHARED, OWN] = ["転倒に注意するよう説明した。", "<b>再診</b>\n2週間後", "転倒による外傷なし"];
const prepare = (_, { routes }) => (routes["clinic/clinic.json"] = JSON.stringify({ version: 1, phrases: [CLINIC] }));
const card = (page) => page.locator(".set-phrases");
const notePad = (page) => view(page, "record").locator('karute-ink[for="note"]');
const stored = (page) => page.evaluate((key) => localStorage.getItem(key), KEY);
const offers = (page, ...phrases) =>
  page.waitForFunction((wanted) => JSON.stringify(document.querySelector('karute-ink[for="note"]').phrases) === wanted, JSON.stringify(phrases));

async function add(page, phrase) {
  await card(page).getByLabel("新しい定型文").fill(phrase);
  await press(card(page), "登録");
}

test("a note offers the writer's, the device's and the clinic's phrases, and a wiped writer's go", async () => {
  const { page } = await open({ prepare });
  await goTo(page, "practice");
  await add(page, SHARED);
  await app.addWriter(page, "内科");
  await card(page).getByText("先にこの書き手をこの端末に保存してください").waitFor();
  await app.storeWriter(page);
  await add(page, ` ${OWN} `);
  await audit(page, "set phrases");
  await page.reload();
  await offers(page, OWN, SHARED, CLINIC);

  await goTo(page, "record");
  await page.locator("#note").click();
  await get(notePad(page), "ready");
  await show(notePad(page), inkOf("転倒に", "short-forms.jsonl"));
  await option(notePad(page), CLINIC).click();
  assert.equal(await get(page.locator("#note"), "value"), CLINIC);

  await goTo(page, "privacy");
  await view(page, "privacy").getByText("内科の定型文").click();
  await view(page, "privacy").getByText(OWN).waitFor();
  await press(view(page, "privacy"), "この書き手を消去");
  await app.confirm(page, "消去する");
  await offers(page, SHARED, CLINIC);
  assert.deepEqual(JSON.parse(await stored(page)), { version: 1, lists: [{ writer: "", phrases: [SHARED] }] });
  await press(view(page, "privacy"), "この定型文を消去");
  await app.confirm(page, "消去する");
  await offers(page, CLINIC);
  assert.equal(await stored(page), null);
});

test("a removal can be undone, a long phrase is refused and kept in the box, and a newer store is left alone", async () => {
  const { page } = await open();
  await goTo(page, "practice");
  await add(page, OWN);
  await press(card(page), `削除 ${OWN}`);
  await offers(page);
  await press(card(page), "元に戻す");
  await offers(page, OWN);
  await add(page, "あ".repeat(201));
  await card(page).getByRole("alert").getByText("200 文字までです").waitFor();
  assert.equal(await card(page).getByLabel("新しい定型文").inputValue(), "あ".repeat(201));

  const newer = '{"version":2}';
  await page.evaluate(([key, value]) => localStorage.setItem(key, value), [KEY, newer]);
  await add(page, SHARED);
  await card(page).getByRole("alert").getByText("バージョン 2").waitFor();
  await page.reload();
  await card(page).getByText("保存されている定型文を読み込めません").waitFor();
  assert.equal(await stored(page), newer);
});

test("stored lists come back whole, and damaged ones are refused with a cause", async () => {
  const { parseLists, printLists, withPhrase } = await importSource("../page/writer/phrase-lists.ts");
  const version1 = '{"version":1,"lists":[{"writer":"","phrases":["a\\nb"]},{"writer":"__proto__","phrases":["𠮷","c"]}]}';
  assert.deepEqual([...parseLists(version1)], [["", ["a\nb"]], ["__proto__", ["𠮷", "c"]]]);
  assert.equal(printLists(parseLists(version1)), version1);
  assert.throws(() => withPhrase(Array.from({ length: 250 }, (_, at) => `${at}`), "a"), { kind: "too-many-entries" });
  let seed = 9;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  for (let round = 0; round < 500; round++) {
    const damaged = [...version1].toSpliced(random(version1.length), random(4), '" ,[]{}2\\'[random(9)]).join("");
    let lists;
    try {
      lists = parseLists(damaged);
    } catch (error) {
      assert.match(error.kind, /^(invalid-source|unsupported-version)$/, damaged);
    }
    for (const phrase of [...(lists?.values() ?? [])].flat()) assert.match(phrase, /\S/, damaged);
  }
});

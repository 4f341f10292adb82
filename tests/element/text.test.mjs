import assert from "node:assert/strict";
import { test } from "node:test";
import { formData, get, part, recognized, set, show, useHost } from "../support/host.mjs";
import { inkOf } from "../support/samples.mjs";

const NOTE = "高血圧症と糖尿病で通院中\n胸部に異常を認めない";
const FIELD = `<karute-ink name="note" mode="text" aria-label="所見"></karute-ink>`;
const ink = inkOf(NOTE, "notes.jsonl");
const open = useHost();
const packRequests = (server) => server.requests.filter((path) => path.endsWith(".pack")).length;

test("the pack is loaded only for text mode, and once for all fields", async () => {
  const { page, field, server } = await open("<karute-ink></karute-ink>".repeat(2));
  assert.equal((await show(field, inkOf("新幹線"))).verdict, "unknown");
  assert.equal(packRequests(server), 0);
  for (const each of await page.locator("karute-ink").all()) {
    await set(each, "mode", "text");
    await get(each, "ready");
  }
  assert.equal((await recognized(field)).candidates[0].words[0].text, "新幹線");
  assert.equal(packRequests(server), 1);
});

test("two lines are read, their diseases marked, and a word exchanged for its alternative", async () => {
  const { page, field } = await open(FIELD);
  const [{ text, words }] = (await show(field, ink)).candidates;
  assert.equal(text, NOTE);
  const first = field.getByRole("option").first();
  assert.deepEqual(await part(first, "diagnosis").allTextContents(), ["高血圧症", "糖尿病"]);
  assert.match(await first.textContent(), /高血圧症 I10/);
  await first.click();
  assert.deepEqual(await formData(page), { note: NOTE });

  const at = words.findIndex((word) => word.characters.length > 1 && word.alternatives.length > 0);
  await part(field, "character").nth(at).click();
  await part(field, "alternative").first().click();
  const [changed] = (await recognized(field)).candidates;
  assert.ok(changed.text.slice(words[at].index).startsWith(words[at].alternatives[0].text));
  assert.equal(await get(field, "value"), "");
});

test("a pack that fails to load is an error that keeps the ink, and Retry recovers", async () => {
  const { field, server } = await open(FIELD, { routes: { "japanese.pack": "KINKLANG" } });
  await set(field, "strokes", ink);
  await part(field, "error").getByText("文章用辞書が途中で切れているか、壊れています").waitFor();
  delete server.routes["japanese.pack"];
  await field.evaluate((element) => element.retry());
  assert.equal((await recognized(field)).candidates[0].text, NOTE);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { PHONE } from "../support/browser.mjs";
import { answerWith, formData, get, part, recognized, set, show, submit, useHost } from "../support/host.mjs";
import { draw } from "../support/pen.mjs";
import { composed, inkOf } from "../support/samples.mjs";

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

/** A point of a character's ink, in the viewport, by its shares of the character's width and height. */
async function pointOf(field, { strokes }, shares = [0.5, 0.5]) {
  const [all, pad] = [await get(field, "strokes"), await field.locator("canvas").boundingBox()];
  return [pad.x, pad.y].map((origin, axis) => {
    const values = strokes.flatMap((stroke) => all[stroke].map((point) => point[axis]));
    return origin + Math.min(...values) * (1 - shares[axis]) + Math.max(...values) * shares[axis];
  });
}

const opened = (field) => field.locator("[part~=word][aria-expanded=true]").allTextContents();

test("a touch on a word's ink opens its readings and leaves no mark, unless it was meant as a dot", async () => {
  const { page, field } = await open(FIELD);
  const [{ words }] = (await show(field, ink)).candidates;
  const [first, last] = [words[0], words.at(-1)];
  const tap = async (word, options) => draw(page, [[await pointOf(field, word.characters[0])]], options);
  await tap(first);
  assert.deepEqual([await opened(field), (await get(field, "strokes")).length], [[first.text], ink.length]);
  await tap(first);
  assert.deepEqual(await opened(field), []);

  // Since the pen was seen, a finger does not write.
  await tap(last, { type: "touch" });
  assert.deepEqual([await opened(field), await part(field, "dot").count()], [[last.text], 0]);
  await tap(first);
  await part(field, "dot").click();
  assert.equal((await get(field, "strokes")).length, ink.length + 1);
});

test("a tap amid the writing, or at the foot of a digit, is ink", async () => {
  const { page, field } = await open(FIELD, { prepare: (page) => page.clock.install() });
  const fever = inkOf("体温38.5℃", "notes.jsonl");
  const [{ characters }] = (await show(field, fever)).candidates;
  const [foot, middle] = [await pointOf(field, characters[2], [0.9, 0.95]), await pointOf(field, characters[0])];
  await page.clock.pauseAt(Date.now() + 3_600_000);
  for (const point of [foot, middle]) {
    await draw(page, [[point]]);
    // Long enough to be read, and too short to end the writing.
    await page.clock.runFor(300);
    await recognized(field);
  }
  assert.deepEqual([await opened(field), (await get(field, "strokes")).length], [[], fever.length + 2]);
});

test("the note stands as running text, whose words are one stop for Tab and are reached by arrow keys", async () => {
  const { page, field } = await open(FIELD, { viewport: PHONE });
  const [{ words }] = (await show(field, ink)).candidates;
  const text = field.getByRole("toolbar", { name: "1語ずつ直す" });
  assert.ok((await text.textContent()).endsWith(NOTE));
  const boxOf = (word) => text.getByRole("button", { name: `「${word}」` }).boundingBox();
  const [start, second] = [await boxOf(words[0].text), await boxOf("胸部")];
  assert.ok(second.x === start.x && second.y > start.y);

  await field.getByRole("option").first().focus();
  for (const key of ["Tab", "End", "ArrowLeft", "Enter"]) await page.keyboard.press(key);
  assert.deepEqual(await opened(field), [words.at(-2).text]);
  await page.keyboard.press("Tab");
  assert.equal(await part(field, "rewrite").evaluate((button) => button.matches(":focus")), true);
  await audit(page);
});

test("the keyboard opens on the text that was read, which counts as typed once it is edited", async () => {
  const { page, field } = await open(FIELD);
  await show(field, ink);
  await field.getByRole("option").first().click();
  await part(field, "keyboard").click();
  assert.deepEqual([await part(field, "search").inputValue(), await submit(page)], [NOTE, { note: NOTE }]);
  await page.keyboard.press("Enter");
  await page.keyboard.insertText("再診");
  assert.equal(await submit(page), null);
  await field.getByRole("option", { name: /再診/ }).click();
  assert.deepEqual(await submit(page), { note: `${NOTE}\n再診` });
});

test("set phrases go to the recognizer, and what it offers is in view beside what was written", async () => {
  const { page, field } = await open(FIELD, { viewport: PHONE });
  await get(field, "ready");
  const head = "仙骨部に発赤があり、本日からじょくそうとして";
  const reading = (text, match) => ({ text, match, words: [{ text, index: 0, confidence: 1, characters: [], alternatives: [] }] });
  const texts = [`${head}経過か`, `${head}経過観察`, `${head.replace("じょくそう", "褥瘡")}経過か`];
  await answerWith(page, "unsure", reading(texts[0], "free"), reading(texts[1], "completion"), reading(texts[2], "corrected"));
  await show(field, ink);
  await set(field, "phrases", ["経過観察とする"]);
  await recognized(field);
  await set(field, "phrases", ["経過観察とする"]);
  await recognized(field);
  assert.deepEqual(await page.evaluate(() => window.asked.map(({ input }) => input.options.phrases)), [undefined, ["経過観察とする"]]);

  assert.deepEqual([await part(field, "name").allTextContents(), await part(field, "tag").allInnerTexts()], [texts, ["補完", "変換"]]);
  const list = await field.getByRole("listbox").boundingBox();
  for (const [at, option] of (await field.getByRole("option").all()).entries()) {
    const { y, height } = await option.boundingBox();
    assert.ok(y + height <= list.y + list.height, texts[at]);
    await option.click();
    assert.equal(await get(field, "value"), texts[at]);
  }
});

test("a set phrase that the ink begins is offered after what was written", async () => {
  const { field } = await open(FIELD);
  await set(field, "phrases", ["気管支喘息の発作はない"]);
  await show(field, composed("気管支"));
  assert.equal(await part(field, "name").first().textContent(), "気管支");
  await field.getByRole("option", { name: /発作はない/ }).click();
  assert.equal(await get(field, "value"), "気管支喘息の発作はない");
});

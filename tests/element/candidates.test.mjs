import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { PHONE } from "../support/browser.mjs";
import { eventsOf, FIELD, get, option, part, recognized, show, useHost } from "../support/host.mjs";
import { inkOf } from "../support/samples.mjs";

const open = useHost();

function openWith(list, options) {
  const routes = { "list.csv": list };
  return open(`<karute-ink lexicon="list.csv"></karute-ink>`, { routes, ...options });
}

test("a candidate shows its codes and modifiers, under the verdict", async () => {
  const { field } = await open();
  const { verdict, candidates } = await show(field, inkOf("右急性中耳炎の疑い"));
  const shown = option(field, "右急性中耳炎の疑い");
  assert.ok((await shown.textContent()).includes(`ICD-10 ${candidates[0].codes.icd10}`));
  const modifiers = await part(shown, "modifier").allTextContents();
  assert.match(modifiers[0], /^接頭語 右/);
  assert.match(modifiers.at(-1), /^接尾語 の疑い/);
  const said = { sure: /読み取れました/, unsure: /確かではありません/ }[verdict];
  assert.match(await field.getByRole("status").textContent(), said);
});

test("a synonym shows its standard name", async () => {
  const { field } = await openWith("病名,ICD10,標準病名\n高血圧症,I10,本態性高血圧症\n");
  await show(field, inkOf("高血圧症"));
  const standard = await part(option(field, "高血圧症"), "standard").textContent();
  assert.equal(standard.trim(), "標準病名 本態性高血圧症");
});

test("a correction is marked with its difference, and a completion as one", async () => {
  const { field } = await openWith("病名\nうっ血型心不全\n急性胃炎後症候群\n");
  await show(field, inkOf("うっ血性心不全"));
  const corrected = option(field, "うっ血型心不全");
  assert.match(await part(corrected, "tag").textContent(), /補正/);
  assert.equal(await part(corrected, "difference").textContent(), "型");
  assert.match(await part(corrected, "note").textContent(), /「性」を「型」に/);
  await show(field, inkOf("急性胃炎"));
  assert.match(await part(option(field, "急性胃炎後症候群"), "tag").textContent(), /補完/);
});

test("a word that is not in the dictionary is said to be so, and offered as free text", async () => {
  const { page, field } = await openWith("病名,ICD10\n糖尿病,E14\n気管支喘息,J459\n");
  assert.equal((await show(field, inkOf("急性胃炎"))).verdict, "unknown");
  assert.equal(await field.getByRole("status").textContent(), "辞書にありません");
  const literal = field.getByRole("option").first();
  assert.match(await part(literal, "tag").textContent(), /辞書外/);
  await literal.click();
  const { text, match, codes } = await get(field, "entry");
  assert.deepEqual({ text, match, codes }, { text: "急性胃炎", match: "free", codes: {} });
  await audit(page);
});

test("candidates work by keyboard, and moving among them picks nothing", async () => {
  const { page, field } = await open();
  const { candidates } = await show(field, inkOf("急性胃炎").slice(0, -4));
  await part(field, "clear").focus();
  for (const key of ["Tab", "End", "Home", "ArrowDown"]) await page.keyboard.press(key);
  assert.equal(await get(field, "value"), "");
  await page.keyboard.press("Enter");
  assert.equal(await get(field, "value"), candidates[1].text);
  const selected = field.getByRole("option", { selected: true });
  assert.equal(await part(selected, "name").textContent(), candidates[1].text);
  assert.equal(await selected.evaluate((element) => element.matches(":focus")), true);
  assert.equal(await field.getByRole("status").textContent(), `入力済み：${candidates[1].text}`);
});

test("the keyboard searches the same lexicon, and its pick replaces the ink", async () => {
  const { page, field } = await openWith("病名,ICD10\n急性胃炎,K291\n当院式腰痛,M545\n");
  await show(field, inkOf("急性胃炎"));
  await part(field, "keyboard").press("Enter");
  await page.keyboard.insertText("腰痛");
  await option(field, "当院式腰痛").waitFor();
  assert.deepEqual(await eventsOf(page, "input"), []);
  await audit(page);

  await field.getByRole("searchbox").dispatchEvent("keydown", { key: "Enter", isComposing: true });
  assert.equal(await field.getByRole("searchbox").evaluate((e) => e.matches(":focus")), true);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Space");
  assert.deepEqual((await get(field, "entry")).codes, { icd10: "M545" });
  assert.deepEqual(await get(field, "strokes"), []);
  await page.keyboard.press("Control+z");
  assert.equal((await recognized(field)).candidates[0].text, "急性胃炎");
  assert.equal(await get(field, "value"), "");
});

test("markup in a lexicon is shown as text", async () => {
  const { field } = await openWith("病名,ICD10\n胃炎<img src=x>,<b>K</b>\n");
  await part(field, "keyboard").click();
  await field.getByRole("searchbox").fill("胃炎");
  await field.getByRole("option").first().click();
  assert.equal(await part(field, "name").textContent(), "胃炎<img src=x>");
  assert.equal(await field.locator("img").count(), 0);
});

test("axe finds nothing on a phone, empty or with everything open, and nothing overflows", async () => {
  const { page, field } = await open(FIELD, { viewport: PHONE });
  await get(field, "ready");
  await audit(page);
  await show(field, inkOf("右急性中耳炎の疑い"));
  await field.getByRole("option").first().click();
  await part(field, "character").first().click();
  await part(field, "alternative").first().waitFor();
  await audit(page);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
});

test("it follows the nearest lang, live", async () => {
  const { page, field } = await open();
  await show(field, inkOf("急性胃炎"));
  await page.evaluate(() => (document.documentElement.lang = "en-GB"));
  await field.getByRole("listbox", { name: "Candidates" }).waitFor();
  assert.equal(await part(field, "undo").textContent(), "Undo");
  await field.evaluate((element) => (element.lang = "ja"));
  assert.equal(await part(field, "undo").textContent(), "戻す");
});

test("custom properties and parts theme it, the ink already written included", async () => {
  const theme = `karute-ink { --karute-ink: #f00; --karute-pad-height: 300px }
    karute-ink::part(candidate) { background: rgb(1, 2, 3) }`;
  const { page, field, server } = await open(FIELD, { routes: { "theme.css": theme } });
  await show(field, inkOf("急性胃炎"));
  await page.addStyleTag({ url: `${server.url}theme.css` });
  const canvas = field.locator("canvas");
  assert.equal((await canvas.boundingBox()).height, 300);
  const background = (element) => getComputedStyle(element).backgroundColor;
  assert.equal(await field.getByRole("option").first().evaluate(background), "rgb(1, 2, 3)");
  const hasRedInk = (element) => {
    const { data } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
    return new Uint32Array(data.buffer).includes(0xff0000ff);
  };
  await page.waitForFunction(hasRedInk, await canvas.elementHandle());
});

test("warming up shows nothing, and the page hears nothing of it", async () => {
  const watch = () => {
    window.heard = [];
    for (const type of ["pointerdown", "pointermove"]) {
      addEventListener(type, () => window.heard.push(type), true);
    }
    const { remove } = Element.prototype;
    Element.prototype.remove = function () {
      // The last of the parts that it lays out.
      if (this.querySelector("[part~=character]")) window.warmedUp = true;
      remove.call(this);
    };
  };
  const { page, field } = await open(FIELD, { prepare: (page) => page.addInitScript(watch) });
  await get(field, "ready");
  await page.waitForFunction(() => window.warmedUp);
  assert.deepEqual(await page.evaluate(() => [...window.heard, ...window.events]), []);
  assert.equal(await field.locator("[role=option], [part~=character]").count(), 0);
  assert.deepEqual([await get(field, "strokes"), await get(field, "recognition")], [[], null]);
  assert.deepEqual(page.problems, []);
});

// Going on to the next field, and a pad that keeps still while it does.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { LANDSCAPE, PHONE } from "../support/browser.mjs";
import * as host from "../support/host.mjs";
import { draw, pointer } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";

const { answerWith, formData, get, part, recognized, show } = host;
const open = host.useHost();
const DOCK = `<div id="dock"></div>`;
const css = "#dock { height: 460px } p { margin: 4px }";
/** As wide as two digits. */
const NUMBER = [[[20, 40], [20, 100]], [[50, 40], [80, 100]]];
const LONG_REST = 5000;

const line = (name, attributes) =>
  `<p><label for="${name}">${name}</label> <karute-ink id="${name}" name="${name}" mode="number" advance ${attributes}></karute-ink></p>`;
const title = (page) => part(page, "title").innerText();
const padBox = (page) => page.locator("canvas").boundingBox();
const strokeCounts = (page) => page.locator("karute-ink").evaluateAll((all) => all.map(({ strokes }) => strokes.length));

/** Fields that read all ink as a sure 12, on a page whose clock stands still. */
async function openStill(body, options) {
  const opened = await open(body, { css, prepare: (page) => page.clock.install(), ...options });
  const { page, field } = opened;
  for (const each of await page.locator("karute-ink").all()) await get(each, "ready");
  await answerWith(page, "sure", { text: "12", match: "free", values: [12] });
  await page.clock.pauseAt(Date.now() + 3_600_000);
  // The stand-in's answers wait on the clock too.
  const write = async (strokes) => {
    const { x, y } = await page.locator("canvas").first().boundingBox();
    await draw(page, strokes.map((stroke) => stroke.map(([px, py]) => [x + px, y + py])));
    while (await page.locator("karute-ink").evaluateAll((all) => all.some((one) => one.strokes.length > 0 && !one.recognition))) await page.clock.runFor(1);
  };
  await field.focus();
  return { ...opened, write };
}

const vitals = (attributes = `compact dock="dock" auto-accept`) => ["a", "b", "c"].map((name) => line(name, attributes)).join("") + DOCK;

test("a pick goes on to the next empty field, which says what was entered", async () => {
  const fields = [["体温", ""], ["済", `value="72"`], ["不可", "readonly"], ["血圧", ""]];
  const { page, field } = await open(fields.map(([name, more]) => line(name, `compact dock="dock" ${more}`)).join("") + DOCK, { css });
  await field.focus();
  const pad = await padBox(page);
  await show(field, inkOf("36.8", "chart.jsonl"));
  await field.getByRole("option").first().click();
  assert.deepEqual([await title(page), await padBox(page), await page.getByRole("status").innerText()], ["血圧", pad, "入力済み：体温 36.8"]);
  assert.equal(await page.evaluate(() => document.activeElement.id), "血圧");
  await audit(page);

  const last = page.locator("karute-ink").last();
  await show(last, inkOf("128/76", "chart.jsonl"));
  await last.getByRole("option").first().click();
  assert.deepEqual([await title(page), await formData(page), page.problems], ["血圧", { 体温: "36.8", 済: "72", 不可: "", 血圧: "128/76" }, []]);
});

test("a sure answer goes on only once the pen has rested, and never under it", async () => {
  const { page, write } = await openStill(vitals());
  await write(NUMBER.slice(0, 1));
  await page.clock.runFor(800);
  await write(NUMBER.slice(1));
  await page.clock.runFor(800);
  assert.equal(await title(page), "a");

  const [pen, { x, y }] = [await pointer(page), await padBox(page)];
  await pen.down([x + 100, y + 40]);
  await page.clock.runFor(LONG_REST);
  await pen.up([x + 100, y + 100]);
  await write([]);
  assert.equal(await title(page), "a");
  await page.clock.runFor(LONG_REST);
  assert.deepEqual([await title(page), await strokeCounts(page), await formData(page)], ["b", [3, 0, 0], { a: "12", b: "", c: "" }]);
});

test("a stroke that goes on with the number as the pad leaves takes the pad back; one that begins anew stays", async () => {
  const { page, write } = await openStill(vitals());
  await write(NUMBER);
  await page.clock.runFor(1100);
  assert.equal(await title(page), "b");
  await write([[[100, 40], [100, 100]]]);
  assert.deepEqual([await title(page), await strokeCounts(page)], ["a", [3, 0, 0]]);

  await page.clock.runFor(1100);
  await write(NUMBER);
  assert.deepEqual([await title(page), await strokeCounts(page)], ["b", [3, 2, 0]]);
  // By now the writer has seen the empty pad, and may begin anywhere on it.
  await page.clock.runFor(LONG_REST);
  await write([[[100, 40], [100, 100]]]);
  assert.deepEqual([await title(page), await strokeCounts(page)], ["c", [3, 2, 1]]);
});

test("a decimal point rejoins its number, however long the pen has rested", async () => {
  const { page, write } = await openStill(vitals());
  await write(NUMBER);
  await page.clock.runFor(LONG_REST);
  assert.equal(await title(page), "b");
  await write([[[100, 96], [102, 98]]]);
  assert.deepEqual([await title(page), await strokeCounts(page)], ["a", [3, 0, 0]]);
});

test("the pad stays with a field that the writer comes back to, by Previous or by Undo", async () => {
  const { page, field, write } = await openStill(vitals());
  await write(NUMBER);
  await page.clock.runFor(LONG_REST);
  await part(page, "previous").click();
  await field.evaluate((element) => void element.retry());
  await page.clock.runFor(LONG_REST);
  assert.equal(await title(page), "a");
  await part(page, "undo").click();
  await write([]);
  await page.clock.runFor(LONG_REST);
  assert.deepEqual([await title(page), await get(field, "value")], ["a", "12"]);
  await field.getByRole("option").click();
  assert.equal(await title(page), "b");
});

test("it stays at a value with a fault, at an unsure answer, and when the host cancels", async () => {
  const { page, field, write } = await openStill(vitals(`compact dock="dock" auto-accept max="10"`));
  await write(NUMBER);
  await field.getByRole("option").click();
  await page.clock.runFor(LONG_REST);
  assert.equal(await title(page), "a");

  await answerWith(page, "unsure", { text: "7", match: "free" });
  await write(NUMBER);
  await page.clock.runFor(LONG_REST);
  await field.evaluate((element) => element.addEventListener("karute-advance", (event) => event.preventDefault(), { once: true }));
  await field.getByRole("option").click();
  assert.deepEqual([await title(page), await get(field, "value")], ["a", "7"]);
  await field.getByRole("option").click();
  assert.equal(await title(page), "b");
});

test("going on by itself, it does not take the focus from someone who types", async () => {
  const { page, write } = await openStill(`${vitals()}<input aria-label="備考">`);
  await write(NUMBER);
  await page.getByLabel("備考").focus();
  await page.clock.runFor(LONG_REST);
  assert.deepEqual([await title(page), await page.evaluate(() => document.activeElement.localName)], ["b", "input"]);
});

for (const placement of ["compact", `compact="beside"`, `compact dock="dock"`]) {
  test(`on a phone the pad of ${placement} moves 0 px, though the next field is far below`, async () => {
    const body = `${line("a", `${placement} auto-accept`)}${DOCK}<div id="far"></div>${line("b", placement)}`;
    const { page, write } = await openStill(body, { viewport: PHONE, css: `${css} #far { height: 1500px }` });
    const pad = await padBox(page);
    await write(NUMBER);
    await page.clock.runFor(LONG_REST);
    assert.deepEqual([await title(page), await padBox(page)], ["b", pad]);
  });
}

test("a dock that the page moves takes the pad along only when the pen has rested", async () => {
  const { page, write } = await openStill(vitals(`compact dock="dock"`));
  const pad = await padBox(page);
  await write(NUMBER);
  await page.evaluate(() => {
    document.querySelector("#dock").style.marginTop = "50px";
    return new Promise((resolve) => new ResizeObserver(() => resolve()).observe(document.body));
  });
  assert.deepEqual(await padBox(page), pad);
  await page.clock.runFor(LONG_REST);
  assert.deepEqual(await part(page, "panel").boundingBox(), await page.locator("#dock").boundingBox());
});

test("a field with a pad of its own passes the focus on", async () => {
  const { page, field, write } = await openStill(vitals(""));
  await write(NUMBER);
  await field.getByRole("option").click();
  assert.equal(await page.evaluate(() => document.activeElement.id), "b");
});

test("a framework that assigns `advance` sets the attribute, and the method of that name still works", async () => {
  const { field } = await open(host.fieldWith(`value="喘息"`));
  const outcome = await field.evaluate((element) => {
    const attributes = [true, false, "", undefined].map((on) => Object.assign(element, { advance: on }).hasAttribute("advance"));
    element.advance();
    return [attributes, element.value];
  });
  assert.deepEqual(outcome, [[true, false, true, false], ""]);
});

for (const [device, viewport] of Object.entries({ tablet: LANDSCAPE, phone: PHONE })) {
  test(`on a ${device} a note's pad is enlarged beside its field, and goes back to its dock with the ink`, async () => {
    const body = `<textarea id="note" aria-label="所見"></textarea><karute-ink compact dock="dock" for="note" mode="text" insert></karute-ink>${DOCK}`;
    const { page, field } = await open(body, { css, viewport });
    await page.locator("#note").focus();
    const small = await padBox(page);
    await part(field, "enlarge").click();
    const [large, panel, note] = [await padBox(page), await part(page, "panel").boundingBox(), await page.locator("#note").boundingBox()];
    assert.ok(large.height > 1.8 * small.height && panel.y >= note.y + note.height, JSON.stringify([small, large, panel, note]));
    await host.addStroke(field);
    await recognized(field);
    assert.deepEqual(await padBox(page), large);
    await page.keyboard.press("Escape");
    assert.deepEqual([await padBox(page), await strokeCounts(page)], [small, [1]]);
  });
}

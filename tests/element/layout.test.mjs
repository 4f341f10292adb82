// The field where record systems put it: in dialogs, in frames, on long pages and on paper.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, TABLET } from "../support/browser.mjs";
import { FIELD, fieldWith, get, option, part, pickSample, recognized, set, show, useHost } from "../support/host.mjs";
import { draw, finger, fit, pointer, write } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";

const open = useHost();
const GASTRITIS = "急性胃炎";
const TEXT = "<p>経過は良好で、症状の訴えはない。</p>".repeat(60);

async function openDialog(options) {
  const opened = await open(`<dialog>${FIELD}</dialog>`, options);
  await opened.page.locator("dialog").evaluate((dialog) => dialog.showModal());
  return opened;
}

/** Gathers in `window.boxes` every place that the pad and the field have in any frame or event. */
function watchBoxes(field) {
  return field.evaluate((element) => {
    const canvas = element.shadowRoot.querySelector("canvas");
    window.boxes = new Set();
    const note = () => window.boxes.add(JSON.stringify([canvas, element].map((box) => box.getBoundingClientRect())));
    const everyFrame = () => note() && requestAnimationFrame(everyFrame);
    for (const type of ["karute-recognition", "karute-error", "change"]) element.addEventListener(type, note);
    everyFrame();
  });
}

const LAYOUTS = {
  "a centred dialog on a tablet": () => openDialog({ viewport: TABLET }),
  "a centred dialog on a phone": () => openDialog({ viewport: PHONE }),
  "a sheet at the foot of the screen": () => open(FIELD, { css: "form { position: fixed; inset: auto 0 0 }" }),
  "a centred table cell": () =>
    open(`<table><tr><td>${FIELD}</table>`, { css: "table { height: 90vh; margin: auto }" }),
};

for (const [layout, openIn] of Object.entries(LAYOUTS)) {
  test(`in ${layout} the pad moves 0 px, whatever the field shows`, async () => {
    const { page, field } = await openIn();
    await watchBoxes(field);
    // Placed once, as a hand would, with an answer shown after the first strokes.
    const ink = fit(inkOf(GASTRITIS), await field.locator("canvas").boundingBox());
    for (const strokes of [ink.slice(0, 1), ink.slice(1, 9), ink.slice(9)]) {
      await draw(page, strokes);
      await recognized(field);
    }
    assert.deepEqual([(await recognized(field)).candidates[0].text, await get(field, "value")], [GASTRITIS, ""]);
    await option(field, GASTRITIS).click();
    await part(field, "character").first().click();
    await part(field, "alternative").first().waitFor();
    await part(field, "keyboard").click();
    await set(field, "lexicon", "absent.txt");
    await field.getByRole("alert").waitFor();
    await set(field, "value", "とても長い病名".repeat(20));
    await field.evaluate((element) => element.clear());
    assert.equal(await page.evaluate(() => window.boxes.size), 1);
  });
}

test("a stroke that lands on a candidate does not pick it, but a tap of the pen does", async () => {
  const { page, field } = await open();
  await show(field, inkOf(GASTRITIS));
  const { x, y } = await option(field, GASTRITIS).boundingBox();
  await draw(page, [[[x + 20, y + 20], [x + 50, y + 22], [x + 80, y + 24]]]);
  assert.equal(await get(field, "value"), "");
  await draw(page, [[[x + 20, y + 20], [x + 23, y + 22]]]);
  assert.equal(await get(field, "value"), GASTRITIS);
});

test("an Escape that closes something of the field's goes no further; the next one does", async () => {
  const { page, field } = await openDialog();
  await page.evaluate(() => {
    window.heard = 0;
    for (const type of ["keydown", "keyup"]) document.addEventListener(type, () => window.heard++, true);
  });
  const outcome = () => page.evaluate(() => [document.querySelector("dialog").open, window.heard]);
  await show(field, inkOf(GASTRITIS));
  for (const [opener, opened] of [["keyboard", "search"], ["character", "alternatives"]]) {
    await part(field, opener).first().click();
    await page.keyboard.press("Escape");
    assert.equal(await part(field, opened).isVisible(), false);
    assert.deepEqual(await outcome(), [true, 0]);
  }
  await page.keyboard.press("Escape");
  assert.deepEqual(await outcome(), [false, 2]);
});

for (const [what, css, scrolled] of [
  ["the page", undefined, () => scrollY],
  ["the box around it", "form { height: 600px; overflow: auto }", () => document.forms[0].scrollTop],
]) {
  test(`once a pen was seen, a finger on the pad scrolls ${what}, and a palm does not`, async () => {
    const { page, field } = await open(`<karute-ink ink-only></karute-ink>${TEXT}`, { css });
    const { x, y } = await field.locator("canvas").boundingBox();
    const swipe = [200, 170, 140, 100].map((down) => [x + 300, y + down]);
    const slide = async (touch) => {
      for (const at of swipe.slice(1)) await touch.move(at);
      await touch.up();
    };
    const [pen, wide, resting] = [await pointer(page), await finger(page, { radius: 70 }), await finger(page)];
    await pen.hover([x + 20, y + 20]);
    await wide.down(swipe[0]);
    await slide(wide);
    await resting.down(swipe[0]);
    await draw(page, [[[x + 20, y + 20], [x + 60, y + 20]]]);
    await slide(resting);
    assert.equal(await page.evaluate(scrolled), 0);

    await draw(page, [swipe], { type: "touch" });
    assert.deepEqual([await page.evaluate(scrolled), (await get(field, "strokes")).length], [100, 1]);
  });
}

test("moved into a frame, it keeps its styles and its value, and goes on working", async () => {
  const routes = { "frame.html": `<!doctype html><html lang="en"><form></form>` };
  const { page, field } = await open(`${FIELD}<iframe src="frame.html" width="700" height="600"></iframe>`, { routes });
  await pickSample(field, "高血圧症");
  await field.evaluate((element) => frames[0].document.forms[0].append(element));
  const moved = page.frameLocator("iframe").locator("karute-ink");
  assert.equal((await moved.locator("canvas").boundingBox()).height, 220);
  assert.equal(await moved.getByRole("status").textContent(), "Entered: 高血圧症");
  await part(moved, "clear").click();
  await write(moved, inkOf(GASTRITIS));
  await recognized(moved);
  await moved.getByRole("option").first().click();
  assert.equal(await moved.evaluate(({ form }) => new FormData(form).get("diagnosis")), GASTRITIS);
  assert.deepEqual(page.problems, []);
});

test("no row line crosses the hint", async () => {
  // Two rows, so that the line between them is at the hint's height.
  const css = "karute-ink { --karute-pad-height: 168px; } .plain::part(pad) { background-image: none; }";
  for (const attributes of ["mode=order", "mode=order placeholder=薬と用法", "mode=order readonly"]) {
    const { page, field } = await open(fieldWith(attributes), { css });
    const text = await part(field, "hint").evaluate((hint) => {
      const range = new Range();
      range.selectNodeContents(hint);
      return range.getBoundingClientRect().toJSON();
    });
    const look = async () => [await page.screenshot({ clip: text }), await page.screenshot({ clip: { ...text, x: text.x - 60, width: 20 } })];
    const ruled = await look();
    await field.evaluate((element) => element.classList.add("plain"));
    const plain = await look();
    assert.deepEqual([ruled[0].equals(plain[0]), ruled[1].equals(plain[1])], [true, false], `${attributes}: the line is beside the text only`);
  }
});

test("print shows the ink and the value, and no button, candidate or hint", async () => {
  const { page, field } = await open(`${FIELD}<karute-ink></karute-ink><karute-ink compact value="喘息"></karute-ink>`);
  await pickSample(field, GASTRITIS);
  await page.locator("[compact]").focus();
  await page.emulateMedia({ media: "print" });
  const shown = await page.locator("karute-ink :is(button, [role=option], [part~=hint]):visible").allInnerTexts();
  assert.deepEqual(shown.map((text) => text.trim()), ["喘息"]);
  assert.equal(await field.locator("canvas").isVisible(), true);
  assert.equal(await field.getByRole("status").innerText(), `入力済み：${GASTRITIS}`);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { LANDSCAPE, PHONE } from "../support/browser.mjs";
import * as host from "../support/host.mjs";
import { finger, pointer, write } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";

const { addStroke, formData, get, option, part, pickSample, recognized, set, show, submit } = host;
const open = host.useHost();
const GASTRITIS = "急性胃炎";

const line = (n, attributes = "compact") =>
  `<p><label for="d${n}">病名${n}</label> <karute-ink id="d${n}" name="d${n}" ${attributes}></karute-ink></p>`;
const chart = (count, attributes) => Array.from({ length: count }, (_, n) => line(n, attributes)).join("");
const panel = (page) => part(page, "panel");
const titles = (page) => part(page, "title").allTextContents();

async function assertInViewAndApart(page, face) {
  const [a, b, { width, height }] = [await panel(page).boundingBox(), await face.boundingBox(), page.viewportSize()];
  for (const box of [a, b]) {
    assert.ok(box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height, JSON.stringify(box));
  }
  const apart = a.y >= b.y + b.height || b.y >= a.y + a.height || a.x >= b.x + b.width || b.x >= a.x + a.width;
  assert.ok(apart, JSON.stringify([a, b]));
}

test("twenty fields are a line each, and share one pad that the focus opens", async () => {
  const css = "form { columns: 2 } p { margin: 0 0 4px; break-inside: avoid }";
  const { page, field } = await open(chart(20), { css, viewport: LANDSCAPE });
  const boxes = () => page.locator("karute-ink").evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  const before = await boxes();
  assert.ok(before.every(({ height, bottom }) => height === 44 && bottom < LANDSCAPE.height));
  assert.equal(await page.locator("canvas").count(), 0);

  await page.getByText("病名0").click();
  const pad = await field.locator("canvas").boundingBox();
  await write(field, inkOf(GASTRITIS));
  await recognized(field);
  await option(field, GASTRITIS).click();
  await field.getByRole("button", { name: "病名0 急性胃炎 K291", exact: true }).waitFor();
  await audit(page);

  await part(page, "next").click();
  assert.deepEqual([await titles(page), await page.locator("canvas").boundingBox()], [["病名1"], pad]);
  await pickSample(page.locator("#d1"), "高血圧症");
  await part(page, "previous").click();
  assert.equal((await get(field, "strokes")).length, inkOf(GASTRITIS).length);
  assert.equal(await option(field, GASTRITIS).getAttribute("aria-selected"), "true");
  const { d0, d1, d2 } = await formData(page);
  assert.deepEqual([d0, d1, d2], [GASTRITIS, "高血圧症", ""]);
  assert.deepEqual([await boxes(), page.workers().length, page.problems], [before, 1, []]);
});

for (const [device, viewport] of Object.entries({ tablet: LANDSCAPE, phone: PHONE })) {
  for (const placement of ["compact", `compact="beside"`]) {
    test(`on a ${device}, the pad of ${placement} never covers its field, down to the last`, async () => {
      const { page } = await open(chart(16, placement), { viewport });
      for (const n of [0, 7, 15]) {
        const face = part(page.locator(`#d${n}`), "line");
        await face.tap();
        await assertInViewAndApart(page, face);
        await part(page, "close").tap();
        await panel(page).waitFor({ state: "detached" });
      }
    });
  }
}

test("next passes over what cannot be written, and Tab and typing work as in an input", async () => {
  const skipped = ["disabled", "readonly", "hidden"].map((state, n) => line(n + 1, `compact ${state}`));
  const { page } = await open([line(0), ...skipped, line(4), line(5), `<input aria-label="備考">`].join(""));
  await page.locator("#d2").focus();
  assert.deepEqual(await titles(page), []);
  await page.locator("#d0").focus();
  assert.equal(await part(page, "previous").getAttribute("aria-disabled"), "true");
  await part(page, "next").click();
  assert.deepEqual(await titles(page), ["病名4"]);
  await page.keyboard.press("Tab");
  assert.deepEqual(await titles(page), ["病名5"]);

  await page.keyboard.type("K291");
  assert.equal(await page.getByRole("searchbox").inputValue(), "K291");
  await option(page.locator("#d5"), GASTRITIS).press("Enter");
  assert.equal((await formData(page)).d5, GASTRITIS);
  await page.getByLabel("備考").click();
  assert.deepEqual(await titles(page), []);
});

test("in a modal that clips, the pad is whole, keeps to that modal, and takes the first Escape", async () => {
  const css = "dialog { overflow: hidden; transform: translateY(-200px) }";
  const { page } = await open(`<dialog aria-label="追加">${line(0)}</dialog>${line(1)}`, { css });
  await get(page.locator("#d0"), "ready");
  await page.locator("dialog").evaluate((dialog) => dialog.showModal());
  await assertInViewAndApart(page, part(page.locator("#d0"), "line"));
  assert.equal(await part(page, "next").getAttribute("aria-disabled"), "true");
  await pickSample(page.locator("#d0"), GASTRITIS);
  await page.keyboard.press("Escape");
  assert.deepEqual([await titles(page), await get(page.locator("dialog"), "open")], [[], true]);
  await page.keyboard.press("Escape");
  assert.equal(await get(page.locator("dialog"), "open"), false);
});

test("a palm on another field leaves the pad where the pen is", async () => {
  const { page, field } = await open(chart(3));
  await field.focus();
  const [pad, other] = [await field.locator("canvas").boundingBox(), await page.locator("#d2").boundingBox()];
  const [pen, palm] = [await pointer(page), await finger(page)];
  await page.evaluate(() => void (window.clicked = new Promise((resolve) => addEventListener("click", resolve, true))));
  await pen.down([pad.x + 30, pad.y + 30]);
  await Promise.all([palm.down([other.x + 20, other.y + 20]), palm.up()]);
  await page.evaluate(async () => void (await window.clicked));
  await pen.up([pad.x + 90, pad.y + 30]);
  assert.deepEqual([await titles(page), (await get(field, "strokes")).length], [["病名0"], 1]);
});

test("ink left unpicked is marked on its line, and a submission brings the pad back to it", async () => {
  const { page, field } = await open(chart(2));
  await field.focus();
  await addStroke(field);
  await part(page, "next").click();
  assert.equal(await part(part(field, "line"), "tag").innerText(), "未確定");
  assert.equal(await submit(page), null);
  assert.deepEqual(await titles(page), ["病名0"]);
});

test("in a dock of the page's own, the pad fills it and stays when the focus leaves", async () => {
  const body = `${chart(2, `compact dock="dock"`)}<input aria-label="備考"><div id="dock"></div>`;
  const { page, field } = await open(body, { css: "#dock { height: 460px; margin: 20px 40px }" });
  await field.evaluate((element) => element.showPad());
  await page.getByLabel("備考").click();
  assert.deepEqual(await panel(page).boundingBox(), await page.locator("#dock").boundingBox());
  await part(page, "next").click();
  assert.deepEqual([await titles(page), await panel(page).boundingBox()], [["病名1"], await page.locator("#dock").boundingBox()]);
});

const INPUTS = `<label>病名 <input name="text" value="前回"></label><label>所見 <textarea name="note">既往なし</textarea></label><p>末尾</p>`;

async function openAttached() {
  const { page, server } = await open(INPUTS);
  const boxes = () => page.locator("form > label, form > p").evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  const before = await boxes();
  await page.evaluate(async () => {
    const { attachPad } = await import("./element.js");
    attachPad(document.querySelector("input"), { "entry-name": "coded" });
    attachPad(document.querySelector("textarea"));
  });
  assert.deepEqual(await boxes(), before);
  const [input, name, note] = [page.locator("[name=text]"), ...(await page.locator("karute-ink").all())];
  return { page, server, input, name, note };
}

test("attached to a page's inputs, it fills an input and adds to a textarea", async () => {
  const { page, server, input, name, note } = await openAttached();
  await input.tap();
  assert.deepEqual([await titles(page), await input.getAttribute("inputmode")], [["病名"], "none"]);
  await assertInViewAndApart(page, input);
  await pickSample(name, GASTRITIS);
  await audit(page);
  assert.ok(!server.requests.some((path) => path.endsWith(".pack")), "the pack waits until it is needed");

  await part(page, "next").click();
  assert.deepEqual([await titles(page), await input.getAttribute("inputmode")], [["所見"], null]);
  await show(note, inkOf("昨夜から腹痛と下痢が続いている", "notes.jsonl"));
  await note.getByRole("option").first().click();
  assert.deepEqual(await host.remains(note), host.NOTHING);
  const { text, coded, note: written } = await submit(page);
  assert.deepEqual([text, JSON.parse(coded).codes.icd10], [GASTRITIS, "K291"]);
  assert.equal(written, "既往なし\n昨夜から腹痛と下痢が続いている");
  assert.deepEqual(page.problems, []);
});

test("an attached input shows its unpicked ink, loses it to the next record, and can be locked", async () => {
  const { page, input, name } = await openAttached();
  await input.focus();
  await addStroke(name);
  await page.keyboard.press("Escape");
  assert.equal(await part(part(name, "badge"), "tag").innerText(), "未確定");
  assert.equal(await submit(page), null);
  assert.deepEqual(await titles(page), ["病名"]);
  await set(input, "value", "喘息");
  assert.deepEqual([await host.remains(name), (await submit(page)).text], [host.NOTHING, "喘息"]);

  await page.keyboard.press("Escape");
  await set(input, "readOnly", true);
  await input.click();
  assert.deepEqual([await titles(page), page.problems], [[], []]);
});

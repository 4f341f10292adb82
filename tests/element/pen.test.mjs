import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE } from "../support/browser.mjs";
import { get, part, set, show, useHost } from "../support/host.mjs";
import { devtools, draw, finger, pointer } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";

const open = useHost();
const TEXT = "<p>経過は良好で、症状の訴えはない。</p>".repeat(40);
const PAD = `<karute-ink ink-only></karute-ink>${TEXT}`;
const LINE = [
  [40, 50],
  [80, 50],
  [120, 50],
  [160, 50],
];
const OTHER = [
  [40, 150],
  [100, 150],
  [160, 150],
];
/**
 * Where to measure a line's width. Moves that are not coalesced are painted one by one, and their
 * soft edges add up where they meet, halfway between two points.
 */
const BETWEEN_JOINTS = 110;

/** A bare pad, with helpers that speak in its own CSS pixels. */
async function openPad(options, body = PAD) {
  const { page, field } = await open(body, options);
  const canvas = field.locator("canvas");
  const place = async (stroke, scale = 1) => {
    const { x, y } = await canvas.boundingBox();
    return stroke.map(([px, py]) => [x + px * scale, y + py * scale]);
  };
  return {
    page,
    field,
    canvas,
    place,
    line: async (stroke, how = {}) => draw(page, [await place(stroke, how.scale)], how),
    ink: async () =>
      (await get(field, "strokes")).map((stroke) =>
        stroke.map(([x, y]) => [Math.round(x), Math.round(y)]),
      ),
    /** How many CSS pixels of ink a column holds within 10 of a point. */
    thickness: (at) =>
      canvas.evaluate((element, [x, y]) => {
        const ratio = element.width / element.clientWidth;
        const area = [x * ratio, (y - 10) * ratio, 1, 20 * ratio].map(Math.round);
        const { data } = element.getContext("2d").getImageData(...area);
        return (
          data.reduce((sum, value, index) => sum + (index % 4 === 3 ? value : 0), 0) / 255 / ratio
        );
      }, at),
  };
}

/** For what the DevTools protocol cannot send: the eraser end, and a pen that is cancelled. */
function dispatch(canvas, type, [clientX, clientY], init) {
  const event = { pointerId: 77, pointerType: "pen", clientX, clientY, ...init };
  return canvas.dispatchEvent(type, event);
}

function frames(page) {
  return page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
}

test("finger and mouse write until a pen is seen; a button turns the finger on again", async () => {
  const { field, line, ink } = await openPad();
  await line(LINE, { type: "touch" });
  await line(OTHER, { type: "mouse" });
  assert.deepEqual(await ink(), [LINE, OTHER]);
  assert.equal(await part(field, "finger").isVisible(), false);

  await line(LINE);
  await line(OTHER, { type: "touch" });
  assert.equal((await ink()).length, 3);
  await part(field, "finger").click();
  await line(LINE);
  await line(OTHER, { type: "touch" });
  assert.deepEqual((await ink()).slice(3), [LINE, OTHER]);
});

test("a palm that lands before the pen leaves no ink", async () => {
  const { page, place, line, ink, thickness } = await openPad();
  const [palm, smear] = [await finger(page, { radius: 20 }), await place(OTHER)];
  await palm.down(smear[0]);
  await palm.move(smear[1]);
  await palm.move(smear[2]);
  assert.ok((await thickness([60, 150])) > 0);
  await line(LINE);
  await palm.up();
  assert.deepEqual(await ink(), [LINE]);
  assert.equal(await thickness([60, 150]), 0);
});

test("a palm that bounces just before the pen, or is plainly too wide, leaves no ink", async () => {
  const { page, place, line, ink } = await openPad({ prepare: (page) => page.clock.install() });
  const palm = await finger(page, { radius: 70 });
  await palm.down((await place(OTHER))[0]);
  await palm.up();
  assert.deepEqual(await ink(), []);
  await page.clock.pauseAt(Date.now() + 3_600_000);
  await line([[300, 150]], { type: "touch" });
  assert.equal((await ink()).length, 1);
  await line(LINE);
  assert.deepEqual(await ink(), [LINE]);
});

test("a palm that lands during a pen stroke leaves no ink, even with the finger on", async () => {
  const { page, field, place, ink } = await openPad();
  await set(field, "fingerWriting", true);
  const [pen, palm] = [await pointer(page), await finger(page)];
  const [path, smear] = [await place(LINE), await place(OTHER)];
  await pen.down(path[0]);
  await pen.move(path[1]);
  await palm.down(smear[0]);
  await pen.move(path[2]);
  await palm.move(smear[1]);
  await palm.cancel();
  await pen.move(path[3]);
  await pen.up(path[3]);
  assert.deepEqual(await ink(), [LINE]);
});

test("a palm on a candidate does not pick it, but a finger does", async () => {
  const { page, field, place } = await openPad({}, "<karute-ink></karute-ink>");
  await show(field, inkOf("急性胃炎"));
  const candidate = field.getByRole("option").first();
  const { x, y } = await candidate.boundingBox();
  const [pen, palm, [at]] = [await pointer(page), await finger(page), await place([[600, 30]])];
  await field.evaluate((element) => {
    // The eraser leaves the ink, and so the list, as it is.
    const init = { pointerId: 77, pointerType: "pen", button: 5, buttons: 32, bubbles: true };
    const canvas = element.shadowRoot.querySelector("canvas");
    const dab = () =>
      ["pointerdown", "pointerup"].map((type) =>
        canvas.dispatchEvent(new PointerEvent(type, { ...init, composed: true })),
      );
    element.addEventListener("touchstart", dab, { once: true });
    window.clicked = new Promise((resolve) => addEventListener("click", resolve, true));
  });
  await pen.hover(at);
  await Promise.all([palm.down([x + 30, y + 20]), palm.up()]);
  await page.evaluate(async () => void (await window.clicked));
  assert.equal(await get(field, "value"), "");
  await page.waitForFunction(
    (start) => performance.now() > start + 200,
    await page.evaluate(() => performance.now()),
  );
  await candidate.tap();
  assert.equal(await get(field, "value"), "急性胃炎");
});

test("pointercancel drops a touch's ink and keeps a pen's, and the next stroke works", async () => {
  const { page, canvas, place, line, ink, thickness } = await openPad();
  const [palm, smear] = [await finger(page), await place(OTHER)];
  await palm.down(smear[0]);
  await palm.move(smear[1]);
  await palm.cancel();
  assert.deepEqual([await ink(), await thickness([50, 150])], [[], 0]);

  const [start, ...rest] = await place(LINE);
  await dispatch(canvas, "pointerdown", start, { buttons: 1 });
  for (const at of rest) await dispatch(canvas, "pointermove", at, { buttons: 1 });
  await dispatch(canvas, "pointercancel", [0, 0]);
  await line(OTHER);
  assert.deepEqual(await ink(), [LINE, OTHER]);
});

for (const [how, breakIt] of Object.entries({
  missing: () => delete PointerEvent.prototype.getCoalescedEvents,
  empty: () => (PointerEvent.prototype.getCoalescedEvents = () => []),
})) {
  test(`strokes are whole with getCoalescedEvents ${how}`, async () => {
    const { page, place, ink } = await openPad({ prepare: (page) => page.addInitScript(breakIt) });
    const [pen, [start, ...rest]] = [await pointer(page), await place(LINE)];
    await pen.down(start);
    for (const at of rest) await pen.move(at);
    await pen.up(rest.at(-1));
    assert.deepEqual(await ink(), [LINE]);
  });
}

test("twenty strokes 30 ms apart are all kept, while they are being recognized", async () => {
  const { page, place, ink } = await openPad({}, "<karute-ink></karute-ink>");
  const strokes = Array.from({ length: 20 }, (_, n) => [40, 70, 100].map((y) => [30 + 12 * n, y]));
  const sent = [];
  for (const stroke of await Promise.all(strokes.map((stroke) => place(stroke)))) {
    sent.push(draw(page, [stroke]));
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  await Promise.all(sent);
  assert.deepEqual(await ink(), strokes);
});

test("the page does not scroll, select or open a menu under the pen", async () => {
  const { page, canvas, place, line } = await openPad();
  await page.evaluate(() => scrollTo(0, 40));
  await line(
    [
      [100, 200],
      [100, 120],
      [100, 60],
      [100, 20],
    ],
    { type: "touch" },
  );
  await line([
    [100, 100],
    [200, 300],
    [300, 500],
  ]);
  await canvas.dblclick();
  const state = () => page.evaluate(() => [scrollY, String(getSelection())]);
  assert.deepEqual(await state(), [40, ""]);

  // Nor does a palm beside the pad scroll it while the pen is down.
  const [pen, palm, [at]] = [await pointer(page), await finger(page), await place(LINE)];
  await pen.down(at);
  await palm.down([300, 800]);
  for (const y of [750, 700, 600]) await palm.move([300, y]);
  await palm.up();
  await pen.up(at);
  assert.deepEqual(await state(), [40, ""]);

  // Cancelling the last two is the guard against iPad Scribble.
  const allowed = await canvas.evaluate((element) =>
    ["contextmenu", "selectstart", "touchstart", "touchmove"].filter((type) =>
      element.dispatchEvent(new Event(type, { bubbles: true, cancelable: true })),
    ),
  );
  assert.deepEqual(allowed, []);
});

for (const deviceScaleFactor of [1, 1.5, 2]) {
  test(`at pixel ratio ${deviceScaleFactor} ink is sharp and under the pen`, async () => {
    const { page, canvas, place, line, ink, thickness } = await openPad({ deviceScaleFactor });
    await line(LINE);
    const [pen, [start, ...rest]] = [await pointer(page), await place(OTHER)];
    await pen.down(start);
    for (const at of rest) await pen.move(at);
    await pen.up(rest.at(-1));
    assert.deepEqual(await ink(), [LINE, OTHER]);
    const ratio = await canvas.evaluate((element) => element.width / element.clientWidth);
    assert.ok(Math.abs(ratio - deviceScaleFactor) < 0.01, `ratio ${ratio}`);
    for (const y of [50, 150]) {
      const width = await thickness([BETWEEN_JOINTS, y]);
      assert.ok(Math.abs(width - 2.8) < 0.5, `${width} wide at ${y}`);
    }
  });
}

test("a change of pixel ratio mid-word keeps the ink", async () => {
  const { page, canvas, line, thickness } = await openPad();
  await line(LINE);
  const metrics = { width: 821, height: 1180, deviceScaleFactor: 2, mobile: false };
  await (await devtools(page)).send("Emulation.setDeviceMetricsOverride", metrics);
  await page.waitForFunction((element) => element.width > 1500, await canvas.elementHandle());
  assert.ok((await thickness([100, 50])) > 2);
});

test("CSS scaling and zoom mid-word keep ink under the pen", async () => {
  const { field, line, ink } = await openPad();
  const style = (rules) =>
    field.evaluate((element, css) => void (element.style.cssText = css), rules);
  await line(LINE);
  await style("transform: scale(0.5)");
  await line(OTHER, { scale: 0.5 });
  await style("zoom: 1.5");
  await line(LINE, { scale: 1.5 });
  assert.deepEqual(await ink(), [LINE, OTHER, LINE]);
});

test("scrolling between strokes or within one keeps ink under the pen", async () => {
  const { page, place, line, ink } = await openPad();
  await line(LINE);
  await page.evaluate(() => scrollTo(0, 30));
  const pen = await pointer(page);
  await pen.down((await place(OTHER))[0]);
  await page.evaluate(() => scrollTo(0, 90));
  const [, middle, end] = await place(OTHER);
  await pen.move(middle);
  await pen.up(end);
  assert.deepEqual(await ink(), [LINE, OTHER]);
});

test("resizing and rotating mid-word keep the ink, all of it in view", async () => {
  const { page, canvas, line, ink, thickness } = await openPad();
  const resize = async (size) => {
    await page.setViewportSize(size);
    await frames(page);
  };
  const far = [
    [600, 100],
    [650, 100],
    [700, 100],
  ];
  await line(LINE);
  await resize({ width: 1180, height: 820 });
  assert.ok((await thickness([100, 50])) > 2);
  await line(far);

  await resize(PHONE);
  const scale = (await canvas.boundingBox()).width / 700;
  assert.ok((await thickness([650 * scale, 100 * scale])) > 1);
  await line(OTHER, { scale });
  await resize({ width: 1180, height: 820 });
  assert.deepEqual(await ink(), [LINE, far, OTHER]);
  for (const at of [
    [100, 50],
    [650, 100],
    [100, 150],
  ])
    assert.ok((await thickness(at)) > 2);
});

test("the eraser end erases what it crosses, and one undo brings it all back", async () => {
  const { field, canvas, place, line, ink, thickness } = await openPad();
  const spared = [
    [300, 50],
    [300, 150],
  ];
  for (const stroke of [LINE, spared, OTHER]) await line(stroke);
  const [start, middle, end] = await place([
    [100, 20],
    [100, 100],
    [100, 190],
  ]);
  await dispatch(canvas, "pointerdown", start, { button: 5, buttons: 32 });
  for (const at of [middle, end]) await dispatch(canvas, "pointermove", at, { buttons: 32 });
  await dispatch(canvas, "pointerup", end, { button: 5 });
  assert.deepEqual([await ink(), await thickness([60, 50])], [[spared], 0]);
  await part(field, "undo").click();
  assert.deepEqual(await ink(), [LINE, spared, OTHER]);
});

test("ink follows pressure, has no gaps, and a tap leaves a dot", async () => {
  const { line, thickness } = await openPad();
  await line(LINE, { force: 0.1 });
  await line(OTHER, { force: 0.95 });
  await line([[300, 100]]);
  const light = await thickness([BETWEEN_JOINTS, 50]);
  const heavy = await thickness([BETWEEN_JOINTS, 150]);
  assert.ok(light > 1 && heavy > 2 * light, `${light} and ${heavy}`);
  for (let x = 41; x < 160; x += 13) assert.ok((await thickness([x, 150])) > 0.9 * heavy);
  assert.ok((await thickness([300, 100])) > 1);
});

test("a new stroke is drawn alone, without repainting the earlier ones", async () => {
  const { page, field, line } = await openPad();
  await set(field, "strokes", inkOf("右急性中耳炎の疑い"));
  await page.evaluate(() => {
    window.calls = [];
    for (const name of ["clearRect", "lineTo", "quadraticCurveTo"]) {
      const original = CanvasRenderingContext2D.prototype[name];
      CanvasRenderingContext2D.prototype[name] = function (...args) {
        window.calls.push(name);
        original.apply(this, args);
      };
    }
  });
  await line(LINE);
  const calls = await page.evaluate(() => window.calls);
  assert.ok(!calls.includes("clearRect"));
  assert.ok(
    calls.length >= LINE.length && calls.length <= 3 * LINE.length,
    `${calls.length} calls`,
  );
});

test("at the foot of a page, the pad stays still when the list under it gets shorter", async () => {
  const routes = {
    "list.txt": ["胃炎", "腎炎", "肝炎", "膵炎", "肺炎"].map((name) => `急性${name}`).join("\n"),
  };
  const body = `${TEXT}<karute-ink lexicon="list.txt"></karute-ink>`;
  const { page, field, canvas } = await openPad({ routes, viewport: PHONE }, body);
  await show(field, inkOf("急性胃炎").slice(0, 17));
  const count = await field.getByRole("option").count();
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  const before = await canvas.boundingBox();
  await set(field, "lexicon", "absent.txt");
  await field.getByRole("alert").waitFor();
  assert.ok(count > 1 && (await field.getByRole("option").count()) === 0);
  assert.deepEqual(await canvas.boundingBox(), before);
});

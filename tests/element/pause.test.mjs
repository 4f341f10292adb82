// A partial reading while the pen moves, and a full one when it rests. Only the full one is an answer.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as host from "../support/host.mjs";
import { draw, fit, pointer } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";
import { boxOf, scribble } from "./scribble.mjs";

const { eventsOf, FIELD, fieldWith, get, option, part, recognized } = host;
const open = host.useHost();
const GASTRITIS = "急性胃炎";
const REST = 300;

/** Notes in `window.asked` whether each reading was partial, and fails those that `window.fails` names. */
function watchReadings() {
  const { postMessage } = Worker.prototype;
  Object.assign(window, { asked: [], fails: [] });
  Worker.prototype.postMessage = function (request) {
    const kind = request.name === "recognize" && (request.input.options.partial ? "partial" : "full");
    if (kind) window.asked.push(kind);
    if (!window.fails.includes(kind)) return postMessage.call(this, request);
    const data = { id: request.id, error: { kind: "worker-failed", message: "broken" } };
    return queueMicrotask(() => this.dispatchEvent(new MessageEvent("message", { data })));
  };
}

/** The page's clock stands still, so the pen rests only when the test says so. */
async function openStill(body = FIELD, ink = inkOf(GASTRITIS)) {
  const { page, field } = await open(body, { prepare: (page) => page.clock.install() });
  await field.evaluate((element) => element.showPad());
  await get(field, "ready");
  await page.evaluate(watchReadings);
  await page.clock.pauseAt(Date.now() + 3_600_000);
  const strokes = fit(ink, await field.locator("canvas").boundingBox());
  const shows = (text) => part(field, "characters").filter({ hasText: text }).waitFor();
  const rest = async () => {
    await page.clock.runFor(REST);
    return recognized(field);
  };
  const kinds = () => page.evaluate(() => [...new Set(window.asked.splice(0))]);
  return { page, field, strokes, shows, rest, kinds };
}

const answerShown = (field) => Promise.all([field.getByRole("status").textContent(), field.getByRole("option").allTextContents()]);

test("the characters follow the pen, and the answer comes at the pause, as for the whole ink", async () => {
  const { page, field, strokes, shows, rest, kinds } = await openStill();
  await draw(page, strokes);
  await shows(GASTRITIS);
  assert.deepEqual([await kinds(), await get(field, "recognition"), await answerShown(field)], [["partial"], null, ["", []]]);
  assert.deepEqual([await page.evaluate(() => window.events), await host.submit(page)], [[], null]);
  const place = await part(field, "characters").boundingBox();

  const answer = await rest();
  assert.deepEqual([await kinds(), await eventsOf(page, "karute-recognition")], [["full"], [answer]]);
  assert.deepEqual(await part(field, "characters").boundingBox(), place);
  assert.equal(answer.verdict, "sure");
  assert.deepEqual(await host.show(field, await get(field, "strokes")), answer);
});

test("the verdict and the candidates hold still under the pen, however long its stroke", async () => {
  const { page, field, strokes, shows, rest, kinds } = await openStill();
  await draw(page, strokes.slice(0, 17));
  await rest();
  const [before, first] = [await answerShown(field), await field.getByRole("option").first().elementHandle()];
  await kinds();
  await draw(page, strokes.slice(17, -1));
  const [pen, last] = [await pointer(page), strokes.at(-1)];
  await pen.down(last[0]);
  await page.clock.runFor(10 * REST);
  for (const at of last.slice(1)) await pen.move(at);
  await pen.up(last.at(-1));
  await shows(GASTRITIS);
  assert.deepEqual([await kinds(), await answerShown(field), await first.evaluate((it) => it.isConnected)], [["partial"], before, true]);
  assert.equal((await rest()).candidates[0].text, GASTRITIS);
});

test("a tap before the pause picks from a full reading, and picks nothing that the ink no longer says", async () => {
  const { page, field, strokes, rest } = await openStill();
  await draw(page, strokes.slice(0, -1));
  await rest();
  await draw(page, strokes.slice(-1));
  await option(field, GASTRITIS).click();
  const { candidates } = await recognized(field);
  assert.deepEqual([await get(field, "entry"), candidates[0].text], [candidates[0], GASTRITIS]);

  await field.evaluate((element) => element.reset());
  const other = fit(inkOf("右急性中耳炎の疑い"), await field.locator("canvas").boundingBox());
  await draw(page, other.slice(0, 5));
  await rest();
  await draw(page, other.slice(5));
  await field.getByRole("option").first().click();
  assert.deepEqual([(await recognized(field)).candidates[0].text, await get(field, "value")], ["右急性中耳炎の疑い", ""]);
});

test("undo, a scribble, the keyboard, a retry and a pad that leaves wait for no pause", async () => {
  const { page, field, strokes, kinds } = await openStill(fieldWith("compact"));
  const actions = [
    () => field.evaluate((element) => element.undo()),
    () => draw(page, [scribble(boxOf(strokes.slice(0, 9)))]),
    () => part(field, "keyboard").click(),
    async () => assert.ok(await field.evaluate((element) => element.retry().then(() => element.recognition))),
    () => field.evaluate((element) => element.hidePad()),
  ];
  await draw(page, strokes.slice(0, -actions.length));
  for (const [at, action] of actions.entries()) {
    await draw(page, [strokes.at(at - actions.length)]);
    assert.equal(await get(field, "recognition"), null);
    await action();
    await recognized(field);
    assert.equal((await kinds()).at(-1), "full");
  }
});

for (const attributes of ["auto-accept", `mode="number"`, `mode="order"`]) {
  test(`a field with ${attributes} reads every stroke in full`, async () => {
    const { page, field, strokes, kinds } = await openStill(fieldWith(attributes));
    await draw(page, strokes);
    await recognized(field);
    assert.deepEqual([await kinds(), await get(field, "value")], [["full"], attributes === "auto-accept" ? GASTRITIS : ""]);
  });
}

test("a note's names stay marked while it goes on, and Return enters its full reading", async () => {
  const body = `<textarea id="note"></textarea>${fieldWith(`mode="text" for="note" insert`)}`;
  const { page, field, strokes, shows, rest } = await openStill(body, inkOf("#1 高血圧症 #2 急性胃炎", "consultation.jsonl"));
  const named = async () => (await field.locator(".named").allTextContents()).join("");
  await draw(page, strokes.slice(0, -34));
  await rest();
  await draw(page, strokes.slice(-34));
  await shows(GASTRITIS);
  assert.equal(await named(), "高血圧症");
  await part(field, "newline").click();
  while (!(await page.locator("#note").inputValue()).endsWith("\n")) await page.clock.runFor(0);
  const [{ entry }] = await eventsOf(page, "change");
  assert.deepEqual(entry.diagnoses.map(({ name }) => name), ["高血圧症", GASTRITIS]);
});

test("only a full reading's failure is reported, and the ink is kept", async () => {
  const { page, field, strokes, rest } = await openStill();
  await page.evaluate(() => (window.fails = ["partial"]));
  await draw(page, strokes.slice(0, -1));
  await page.waitForFunction(() => window.asked.length > 0);
  await rest();
  assert.deepEqual(await eventsOf(page, "karute-error"), []);

  await page.evaluate(() => (window.fails = ["partial", "full"]));
  await draw(page, strokes.slice(-1));
  await assert.rejects(rest());
  assert.deepEqual([(await eventsOf(page, "karute-error")).length, await part(field, "character").count()], [1, 0]);
  await page.evaluate(() => (window.fails = []));
  await part(field, "retry").click();
  assert.equal((await recognized(field)).candidates[0].text, GASTRITIS);
});

test("a reset before the pause leaves nothing of the writing", async () => {
  const { page, field, strokes, shows, kinds } = await openStill();
  await draw(page, strokes);
  await shows(GASTRITIS);
  await field.evaluate((element) => element.reset());
  await page.clock.runFor(REST);
  assert.deepEqual([await kinds(), await part(field, "character").count(), await host.remains(field)], [["partial"], 0, host.NOTHING]);
});

test("the form loses its value as the pen lifts, and the view follows in a later task, before any reading", async () => {
  const { page, field } = await openStill();
  await host.pickSample(field, GASTRITIS);
  await field.evaluate((element) => {
    Worker.prototype.postMessage = () => {};
    const look = () => [new FormData(element.form).get("diagnosis"), element.shadowRoot.querySelectorAll("[aria-selected=true]").length];
    element.addEventListener("karute-strokes", () => (window.atLift = look()));
  });
  await host.addStroke(field);
  await field.getByRole("option", { selected: true }).waitFor({ state: "detached" });
  assert.deepEqual(await page.evaluate(() => window.atLift), ["", 1]);
});

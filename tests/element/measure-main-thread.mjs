// node tests/element/measure-main-thread.mjs [THROTTLE]
// Writes the longest sample with a pen, picks, undoes and clears, under Chromium's CPU throttle, and
// prints the longest tasks of the page's main thread.

import { launch, newPage } from "../support/browser.mjs";
import { DIST, FIELD, get, hostPage, recognized } from "../support/host.mjs";
import { devtools, draw, fit } from "../support/pen.mjs";
import { samples } from "../support/samples.mjs";
import { serve } from "../support/server.mjs";

const rate = Number(process.argv[2] ?? 4);
const [{ label, strokes }] = samples().sort((a, b) => b.strokes.length - a.strokes.length);
const server = await serve(DIST, { routes: { "index.html": hostPage(FIELD) } });
const browser = await launch();
const page = await newPage(browser, { deviceScaleFactor: 2 });
await page.goto(server.url);
const field = page.locator("karute-ink");
await get(field, "ready");
const pad = await field.locator("canvas").boundingBox();

await (await devtools(page)).send("Emulation.setCPUThrottlingRate", { rate });
await browser.startTracing(page, {
  categories: ["disabled-by-default-devtools.timeline", "blink.user_timing"],
});
await page.evaluate(() => void performance.mark("writing"));
await draw(page, fit(strokes, pad));
await recognized(field);
await field.evaluate((element) => element.shadowRoot.querySelector("[role=option]").click());
for (const method of ["undo", "clear", "undo"]) {
  await field.evaluate((element, name) => {
    element[name]();
    return new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  }, method);
}
const { traceEvents } = JSON.parse(await browser.stopTracing());
await browser.close();
await server.close();

const main = traceEvents.find(({ name }) => name === "writing");
const tasks = traceEvents.filter(
  ({ name, pid, tid }) => name === "RunTask" && pid === main.pid && tid === main.tid,
);
const longest = (clock) =>
  tasks
    .map((task) => Math.round((task[clock] ?? 0) / 100) / 10)
    .sort((a, b) => b - a)
    .slice(0, 5)
    .join(", ");
console.log(`${label}: ${strokes.length} strokes, ${tasks.length} tasks, throttled ${rate} times`);
console.log(`longest by the clock, ms: ${longest("dur")}`);
console.log(`longest by CPU time, which leaves out other programs, ms: ${longest("tdur")}`);

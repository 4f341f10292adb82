import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { test } from "node:test";
import { CONTENT_SECURITY_POLICY, PAGE_DIRECTORY } from "../../scripts/build-page.mjs";
import { get, option, set } from "../support/host.mjs";
import { write } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";
import { serve } from "../support/server.mjs";
import * as app from "./app.mjs";
import { openRow } from "./charting.mjs";
import { DISEASE_ZIP, file } from "./masters.mjs";
import { addQuestionnaire } from "./scanning.mjs";

const { goTo, pad, press, STORAGE_PREFIX } = app;
const open = app.useApp();

/** Everything that the origin holds, in every store that a page can write to. */
async function storageOf(page) {
  const { cookies, origins } = await page.context().storageState({ indexedDB: true });
  const others = await page.evaluate(async () => {
    const cached = {};
    for (const name of await caches.keys()) {
      const cache = await caches.open(name);
      cached[name] = {};
      for (const request of await cache.keys()) {
        cached[name][request.url] = (await (await cache.match(request)).blob()).size;
      }
    }
    return {
      cached,
      workers: (await navigator.serviceWorker.getRegistrations()).map(({ scope }) => scope),
      files: await Array.fromAsync((await navigator.storage.getDirectory()).keys()),
      session: Object.keys(sessionStorage),
      tab: [window.name, history.state],
    };
  });
  const { localStorage = [], indexedDB = [] } = origins[0] ?? {};
  return { cookies, localStorage, indexedDB, ...others };
}

const NOTHING = {
  ...{ cookies: [], localStorage: [], indexedDB: [], cached: {} },
  ...{ workers: [], files: [], session: [], tab: ["", null] },
};

test("a whole consultation requests only static files, and stores and logs nothing", async () => {
  const [requests, logged, addresses] = [[], [], new Set()];
  const { page, server } = await open({
    offline: true,
    prepare(page, server) {
      server.routes["clinic/clinic.json"] = '{ "version": 1 }';
      const context = page.context();
      context.on("request", (request) => requests.push(request));
      context.on("console", (message) => logged.push(message.text()));
      context.on("serviceworker", (worker) => worker.on("console", (m) => logged.push(m.text())));
      page.on("websocket", (socket) => logged.push(socket.url()));
      page.on("framenavigated", (frame) => addresses.add(frame.url()));
    },
  });
  await app.importFiles(page, DISEASE_ZIP);
  const before = await storageOf(page);

  await goTo(page, "record");
  await page.getByLabel("患者ID").fill("0042");
  await write(pad(page), inkOf("急性胃炎"));
  await option(pad(page), "急性胃炎").click();
  await press(page, "次の病名");
  await (await app.typeName(page, "中耳")).click();
  const exported = await app.saveWith(page, "FHIR で書き出す");
  assert.equal(JSON.parse(exported.buffer).entry.length, 2);
  await goTo(page, "practice");
  await set(pad(page, "practice"), "strokes", inkOf("洞頻脈"));
  await press(page, "記録して次へ");
  await app.saveWith(page, "ファイルに保存");

  assert.deepEqual(await storageOf(page), before);
  assert.equal(await page.title(), "練習 | karute-ink");
  await page.reload();
  assert.deepEqual(await storageOf(page), before, "nor is anything stored on leaving");
  assert.equal(await page.getByLabel("患者ID").inputValue(), "");

  const files = ["", "clinic/clinic.json", ...(await readdir(PAGE_DIRECTORY, { recursive: true }))];
  const statics = new Set(files.map((path) => server.url + path));
  const foreign = (urls) => urls.filter((url) => !statics.has(url));
  assert.deepEqual(foreign(requests.map((request) => request.url())), []);
  assert.deepEqual(foreign(server.requests.map((path) => new URL(path, server.url).href)), []);
  assert.deepEqual(foreign(Object.values(before.cached).flatMap(Object.keys)), []);
  assert.ok(requests.every((request) => request.method() === "GET" && !request.postData()));
  assert.deepEqual(logged, []);
  assert.deepEqual(page.problems, []);
  const fragments = [...addresses].map((address) => address.replace(server.url, ""));
  assert.deepEqual(fragments, ["", "#dictionary", "#record", "#practice"]);

  // The record is complete only if it sees what both kinds of worker do.
  assert.ok(requests.some((request) => request.serviceWorker()));
  await app.padReady(page);
  const seen = [page.context().waitForEvent("request"), page.context().waitForEvent("console")];
  await page.workers()[0].evaluate(() => fetch("probe").then(() => console.log("probe")));
  const [request] = await Promise.all(seen);
  assert.match(request.url(), /probe$/);
});

test("the policy blocks another origin, in the page and in its worker", async (t) => {
  const other = await serve(PAGE_DIRECTORY, { headers: { "access-control-allow-origin": "*" } });
  t.after(() => other.close());
  const target = `${other.url}icon.svg`;
  const reaches = (scope) =>
    scope.evaluate((url) => fetch(url).then(() => true, () => false), target);

  const { page } = await open({ offline: true });
  assert.equal(await reaches(page), false, "on a first visit, by the page's own meta element");
  const loaded = await page.evaluate((url) => {
    const load = (tag, attributes) =>
      new Promise((resolve) => {
        const element = Object.assign(document.createElement(tag), attributes);
        element.onload = element.onerror = ({ type }) => resolve(type);
        document.head.append(element);
      });
    const tries = [["img", { src: url }], ["script", { src: url }], ["link", { rel: "stylesheet", href: url }]];
    return Promise.all(tries.map(([tag, attributes]) => load(tag, attributes)));
  }, target);
  assert.deepEqual(loaded, ["error", "error", "error"]);

  await page.reload();
  await app.padReady(page);
  assert.equal(await reaches(page.workers()[0]), false, "by the service worker's header");
  assert.deepEqual(other.requests, []);

  const sources = CONTENT_SECURITY_POLICY.split("; ").flatMap((rule) => rule.split(" ").slice(1));
  assert.deepEqual(new Set(sources), new Set(["'none'", "'self'", "'wasm-unsafe-eval'"]));
  assert.match(CONTENT_SECURITY_POLICY, /^default-src 'none'/);
});

test("docs/privacy.md names all that is stored, and the wipe button removes it all", async () => {
  const { page } = await open({ offline: true, prepare: (_, { routes }) => (routes["clinic/clinic.json"] = '{ "version": 1 }') });
  await app.pick(page, "急性胃炎");
  await app.importFiles(page, DISEASE_ZIP);
  await app.addWriter(page, "a");
  await app.storeWriter(page);
  await page.getByLabel("新しい定型文").fill("経過良好");
  await press(page.locator(".set-phrases"), "登録");
  await goTo(page, "scan");
  await addQuestionnaire(page);
  await press(page, "English");

  const stored = await storageOf(page);
  const names = [
    ...stored.localStorage.map(({ name }) => name),
    ...stored.indexedDB.map(({ name }) => name),
    ...Object.keys(stored.cached).map((name) => name.replace(/files-\w+$/, "files-HASH")),
  ];
  const docs = await readFile(new URL("../../docs/privacy.md", import.meta.url), "utf8");
  const documented = [...docs.matchAll(/`karute-ink:PATH:(.+?)`/g)].map(([, name]) => name);
  assert.deepEqual(new Set(names), new Set(documented.map((name) => STORAGE_PREFIX + name)));
  assert.ok(docs.includes(CONTENT_SECURITY_POLICY));

  await page.evaluate(() => caches.open("another-application").then(() => {}));
  await goTo(page, "privacy");
  await press(page, "Wipe this device's data");
  await app.confirm(page, "Wipe");
  await page.getByText("Everything is wiped.").waitFor();
  assert.deepEqual(await storageOf(page), { ...NOTHING, cached: { "another-application": {} } });
  assert.deepEqual(await app.listed(page), []);
  assert.deepEqual(await get(pad(page), "strokes"), []);
  assert.doesNotMatch(await page.locator("body").textContent(), /b_20260101|questionnaire/);
});

test("markup in an entry, a code, a column or a file name shows as text", async () => {
  const name = "<img src=x>胃炎";
  const list = `病名,ICD10,標準病名,<s>code</s>\n${name},K291,<u>標準</u>,<i>1</i>\n`;
  const { page } = await open();
  await app.importFiles(page, file("<em>ours.csv", list));
  assert.match(await page.locator(".in-use").innerText(), /<em>ours\.csv/);
  await goTo(page, "practice");
  assert.equal(await page.locator(".prompt:not(:empty)").innerText(), name);
  await goTo(page, "record");
  const candidate = await app.typeName(page, "胃炎");
  assert.ok((await candidate.innerText()).startsWith(name));
  assert.equal(await candidate.locator("img, u, s, i").count(), 0);
  await candidate.click();

  const row = await (await openRow(app.rows(page))).innerText();
  for (const text of [name, "<u>標準</u>", "<s>code</s> <i>1</i>"]) assert.ok(row.includes(text), row);
  assert.equal(await page.locator("main").locator("img, u, s, i, em").count(), 0);
  assert.deepEqual(page.problems, []);
});

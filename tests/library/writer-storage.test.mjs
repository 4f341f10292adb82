import assert from "node:assert/strict";
import { test } from "node:test";
import { useHost } from "../support/host.mjs";
import { ofAnotherModel } from "../support/profiles.mjs";
import { inkOf } from "../support/samples.mjs";

const open = useHost();
const START = `import * as library from "./index.js";
  Object.assign(globalThis, library, { writer: library.getWriter("a") });
  let recognizer;
  globalThis.teach = async () => (await (recognizer ??= createRecognizer())).learn(writer, ${JSON.stringify(inkOf("急性胃炎"))}, "急性胃炎", "急性胃炎");`;
const WORKER = `${START} teach().then(() => writer.summary()).then(postMessage, (error) => postMessage(error.message));`;

const openLibrary = () => open("", { script: "main.js", routes: { "main.js": START, "own-worker.js": WORKER } });
const databases = (page) => page.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name));
const summary = (page) => page.evaluate(() => window.writer.summary());
const teach = (page) => page.evaluate(() => window.teach());
const keep = (page) => page.evaluate(() => window.writer.keep());
const kindOf = (page, code) => page.evaluate(`${code}.then(() => "accepted", ({ kind }) => kind)`);

async function anotherTab(page) {
  const tab = await page.context().newPage();
  await tab.goto(page.url());
  return tab;
}

/** Changes the stored record, as another release or a failing disk would. */
function alterRecord(page, members) {
  return page.evaluate((changes) => new Promise((resolve) => {
    indexedDB.open("karute-ink:writers").onsuccess = ({ target: { result: db } }) => {
      const store = db.transaction("profiles", "readwrite").objectStore("profiles");
      store.get("a").onsuccess = ({ target: { result } }) => store.put({ ...result, ...changes, revision: Math.random() }, "a");
      store.transaction.oncomplete = () => resolve(db.close());
    };
  }), members);
}

test("nothing is stored until keep is called, and a wipe removes it all", async () => {
  const { page } = await openLibrary();
  await teach(page);
  assert.equal(await page.evaluate(async () => (await window.listWriters()).length), 1);
  assert.deepEqual(await databases(page), []);
  await keep(page);
  await teach(page);
  await page.reload();
  const { picks, samples, stored } = await summary(page);
  assert.deepEqual([picks, samples, stored], [2, 8, true]);
  await page.evaluate(() => window.wipeWriters());
  await teach(page);
  assert.deepEqual(await databases(page), []);
  assert.deepEqual(page.problems, []);
});

test("two tabs and a worker that learn at once lose no lesson", async () => {
  const { page } = await openLibrary();
  await keep(page);
  const tab = await anotherTab(page);
  await summary(tab);
  const five = (where) => where.evaluate(() => Promise.all(Array.from({ length: 5 }, window.teach)));
  const inWorker = page.evaluate(() => new Promise((resolve) => {
    new Worker("own-worker.js", { type: "module" }).onmessage = ({ data }) => resolve(data);
  }));
  await Promise.all([five(page), five(tab)]);
  assert.equal((await inWorker).stored, true);
  for (const each of [page, tab]) assert.equal((await summary(each)).picks, 11);
});

test("another tab hears of a wipe, and does not store the profile again", async () => {
  const { page } = await openLibrary();
  await teach(page);
  await keep(page);
  const tab = await anotherTab(page);
  await summary(tab);
  await tab.evaluate(() => void (window.heard = new Promise((resolve) => window.writer.addEventListener("change", () => resolve()))));
  await page.evaluate(() => window.wipeWriters());
  await tab.evaluate(() => window.heard);
  await teach(tab);
  const { picks, stored } = await summary(tab);
  assert.deepEqual([picks, stored, await databases(tab)], [1, false, []]);
});

test("a write that is cut off leaves the profile as it was", async () => {
  const { page } = await openLibrary();
  await teach(page);
  await keep(page);
  const before = await summary(page);
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...record) {
      put.apply(this, record).onsuccess = () => this.transaction.abort();
    };
  });
  assert.equal(await kindOf(page, "teach()"), "storage-failed");
  assert.deepEqual(await summary(page), before);
  await page.reload();
  assert.deepEqual(await summary(page), before);
});

test("a stored profile of another model is migrated, and comes back with its model", async () => {
  const { page } = await openLibrary();
  await teach(page);
  await keep(page);
  const own = await page.evaluate(() => window.writer.export());
  const old = ofAnotherModel(own);
  await alterRecord(page, { bytes: old });
  const { migrated, samples, picks } = await summary(page);
  assert.deepEqual([migrated, samples, picks], [true, 0, 1]);
  await teach(page);
  await page.reload();
  assert.deepEqual(await page.evaluate(() => window.writer.export({ setAside: true })), old);

  await alterRecord(page, { bytes: old, setAside: own });
  assert.deepEqual(await page.evaluate(() => window.writer.export()), own);
});

test("a record that is damaged or of a later release is not overwritten, but can be replaced", async () => {
  const { page } = await openLibrary();
  await teach(page);
  await keep(page);
  await page.evaluate(async () => void (window.file = await window.writer.export()));
  for (const [change, kind] of [[{ version: 2 }, "unsupported-version"], [{ bytes: "text" }, "invalid-writer"], [{ bytes: new Uint8Array(9) }, "invalid-writer"]]) {
    await alterRecord(page, change);
    assert.deepEqual([await kindOf(page, "teach()"), await kindOf(page, "writer.summary()")], [kind, kind]);
    await page.evaluate(() => window.writer.import(window.file));
    assert.equal((await summary(page)).samples, 4);
  }
});

// The forms that an administrator puts in clinic/ beside the page.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { devtools } from "../support/pen.mjs";
import { importSource } from "../support/source.mjs";
import * as app from "./app.mjs";

const { goTo, press } = app;
const open = app.useApp();
const fromRoot = (path) => readFile(new URL(`../../${path}`, import.meta.url));
const MANIFEST = "clinic/clinic.json";
const FILES = {
  // As Notepad saves it.
  [MANIFEST]: '\uFEFF{ "version": 1,\r\n  "forms": ["問診票 #1.png", "問診票 #1.json"] }\r\n',
  "clinic/問診票 #1.png": await fromRoot("forms/examples/questionnaire.png"),
  "clinic/問診票 #1.json": await fromRoot("forms/examples/questionnaire.json"),
};
const prepare = (_, server) => Object.assign(server.routes, FILES);
const form = (page) => page.locator(".scan-templates.clinic li", { hasText: "問診票 #1" });
const alert = (page) => app.view(page, "scan").getByRole("alert");

test("a tablet reads the clinic's forms offline after one visit, and again after a wipe", async () => {
  const { page, server } = await open({ offline: true, prepare });
  const isStored = () => page.evaluate(async () => {
    const urls = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()));
    return urls.flat().some(({ url }) => /paper-latin/.test(url));
  });
  await goTo(page, "privacy");
  await press(page, "この端末のデータを消去");
  await app.confirm(page, "消去する");
  await page.getByText("すべて消去しました").waitFor();
  await page.reload();
  await app.offlineReady(page);
  while (!(await isStored())) await page.waitForTimeout(100);

  await (await devtools(page)).send("Network.clearBrowserCache");
  await server.close();
  await page.reload();
  await goTo(page, "scan");
  await form(page).waitFor();
  await audit(page, "the clinic's forms");
  const filled = { name: "scan.png", mimeType: "image/png", buffer: await fromRoot("tests/fixtures/paper/questionnaire.png") };
  await page.locator(".scan-drop input").setInputFiles(filled);
  await page.getByText("用紙 問診票 #1").waitFor();
  assert.equal(await alert(page).count(), 0);
});

test("a wrong file on the server is named and loses no form, and a removed folder removes them", async () => {
  const { page, server } = await open({ prepare });
  await goTo(page, "scan");
  await form(page).waitFor();
  const again = () => press(page, "院内の用紙を読み込み直す");

  server.routes[MANIFEST] = '{ "version": 1, "forms": ["問診票 #1.png"';
  await page.reload();
  await alert(page).getByText("clinic/clinic.json を UTF-8 の JSON として読めません").waitFor();
  await form(page).waitFor();

  server.routes[MANIFEST] = (_, response) => response.writeHead(200, { "content-type": "text/html" }).end("<h1>Sign in</h1>");
  await again();
  await alert(page).getByText("HTML ページが届きました").waitFor();
  await form(page).waitFor();

  server.routes[MANIFEST] = FILES[MANIFEST].replace("]", ', "紹介状.png", "紹介状.json", "壊れ.png"]');
  server.routes["clinic/紹介状.png"] = await fromRoot("forms/templates/referral.png");
  server.routes["clinic/壊れ.png"] = "Access denied";
  await again();
  await alert(page).getByText("clinic/紹介状.json を読み込めません。サーバーが HTTP 404").waitFor();
  await alert(page).getByText("clinic/壊れ.png").waitFor();
  assert.equal(await page.locator(".scan-templates.clinic li").count(), 1);

  delete server.routes[MANIFEST];
  await again();
  await form(page).waitFor({ state: "detached" });
  assert.deepEqual(await page.evaluate(() => caches.keys()), []);
});

test("clinic.json is taken whole or refused with its cause", async () => {
  const { parseManifest } = await importSource("../page/offline/manifest.ts");
  const parse = (text) => parseManifest(new TextEncoder().encode(text));
  const whole = '{"version":1,"lexicon":"a.lexicon","forms":["b.png","b.json"]}';
  assert.deepEqual(parse(whole), { lexicon: "a.lexicon", forms: ["b.png", "b.json"] });
  assert.throws(() => parse('{"version":2}'), { kind: "unsupported-version" });
  for (const [text, message] of [
    ["null", /needs "version"/],
    ['{"version":1,"form":[]}', /has "form"/],
    ['{"version":1,"lexicon":"../a"}', /one file beside it/],
    ['{"version":1,"lexicon":"https://elsewhere.example/a"}', /one file beside it/],
    ['{"version":1,"forms":"b.png"}', /a list/],
    ['{"version":1,"phrases":["a"," "]}', /up to 500 texts of 1 to 200/],
    [JSON.stringify({ version: 1, phrases: Array(501).fill("a") }), /up to 500 texts/],
  ]) {
    assert.throws(() => parse(text), { kind: "invalid-options", message });
  }
  let seed = 5;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  for (let round = 0; round < 500; round++) {
    const damaged = [...whole].toSpliced(random(whole.length), random(4), '"/.,[]{}1\\'[random(10)]).join("");
    let names;
    try {
      names = Object.values(parse(damaged)).flat();
    } catch (error) {
      assert.match(`${error.kind} ${error.japanese}`, /^(invalid-options|unsupported-version) clinic\//, damaged);
    }
    for (const name of names ?? []) assert.doesNotMatch(name ?? "", /^\.|[/\\]/, damaged);
  }
});

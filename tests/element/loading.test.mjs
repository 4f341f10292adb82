// Every page here is under a sub-path and a strict CSP, as the host helper serves it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  DIST,
  eventsOf,
  FIELD,
  get,
  part,
  recognized,
  set,
  show,
  STRICT_CSP,
  useHost,
} from "../support/host.mjs";
import { inkOf } from "../support/samples.mjs";

const open = useHost();
const [WASM, MODEL, LEXICON, WORKER] = [
  "core-simd.wasm",
  "ink.model",
  "diseases.lexicon",
  "worker.js",
];
const bytesOf = (name) => readFileSync(join(DIST, name));
const half = (name) => bytesOf(name).subarray(0, bytesOf(name).length >> 1);
// Cacheable, so that a retry which trusted the HTTP cache would fail.
const CACHED = { "cache-control": "max-age=3600" };

const FAULTS = {
  "an HTML page": () => (_, response) =>
    response.writeHead(200, { "content-type": "text/html" }).end("<!DOCTYPE html><h1>Sign in</h1>"),
  "HTTP 503": () => (_, response) => response.writeHead(503).end(),
  "a broken connection": (name) => (_, response) => {
    response.writeHead(200, { "content-length": bytesOf(name).length });
    response.write(half(name), () => response.socket.end());
  },
  "half a file": (name) => (_, response) => response.writeHead(200, CACHED).end(half(name)),
};

async function failure(page, field) {
  await field.getByRole("alert").waitFor();
  return (await eventsOf(page, "karute-error")).at(-1);
}

async function assertRetryReads(field) {
  const ink = await get(field, "strokes");
  assert.equal(ink.length, inkOf("急性胃炎").length);
  await part(field, "retry").click();
  assert.equal((await recognized(field)).candidates[0].text, "急性胃炎");
  assert.deepEqual(await get(field, "strokes"), ink);
  assert.equal(await part(field, "error").isVisible(), false);
}

test("it loads with wrong MIME types, under Trusted Types, with no violation", async () => {
  const mislabelled = (name) => (_, response) =>
    response.writeHead(200, { "content-type": "text/html" }).end(bytesOf(name));
  const policy = `${STRICT_CSP}; require-trusted-types-for 'script'; trusted-types karute-ink`;
  const { page, field } = await open(FIELD, {
    routes: Object.fromEntries([WASM, MODEL, LEXICON].map((name) => [name, mislabelled(name)])),
    headers: { "content-security-policy": policy, "x-content-type-options": "nosniff" },
  });
  assert.equal((await show(field, inkOf("急性胃炎"))).candidates[0].text, "急性胃炎");
  // Being refused once is how the library learns that it needs a policy.
  assert.deepEqual(
    page.problems.filter((problem) => !/TrustedScriptURL/.test(problem)),
    [],
  );
});

for (const [name, fault, kind, cause, japanese] of [
  [WASM, "an HTML page", "unexpected-html", /core-simd\.wasm is an HTML page/, /core-simd\.wasm の代わりに HTML/],
  [MODEL, "an HTML page", "unexpected-html", /ink\.model is an HTML page/, /ink\.model の代わりに HTML/],
  [LEXICON, "an HTML page", "unexpected-html", /diseases\.lexicon is an HTML page/, /diseases\.lexicon の代わりに HTML/],
  [WORKER, "an HTML page", "unexpected-html", /worker\.js is an HTML page/, /worker\.js の代わりに HTML/],
  [WORKER, "HTTP 503", "worker-failed", /worker\.js could not be loaded/, /worker\.js を起動できません。ファイルがない/],
  [WORKER, "half a file", "worker-failed", /worker\.js stopped.*SyntaxError/, /worker\.js が異常終了/],
  [LEXICON, "HTTP 503", "download-failed", /diseases\.lexicon.*503/, /を読み込めません。サーバーが HTTP 503/],
  [MODEL, "a broken connection", "download-cut-off", /ink\.model was cut off/, /ink\.model のダウンロードが途中で切れ/],
  [WASM, "half a file", "invalid-wasm", /cut off/, /^wasm ファイルが途中で切れて/],
  [MODEL, "half a file", "invalid-model", /model/, /^認識モデルが途中で切れて/],
  [LEXICON, "half a file", "invalid-lexicon", /lexicon/, /変換済みの辞書ファイルは \d+ バイトのはずですが、\d+ バイトあります/],
]) {
  test(`${fault} for ${name} is named, the ink is kept, and a retry works`, async () => {
    const { page, field, server } = await open(FIELD, { routes: { [name]: FAULTS[fault](name) } });
    await set(field, "strokes", inkOf("急性胃炎"));
    await field.evaluate((element) => element.retry());
    const error = await failure(page, field);
    assert.equal(error.kind, kind);
    assert.match(error.message, cause);
    assert.match(await field.getByRole("alert").textContent(), japanese);
    await set(field, "lang", "en");
    assert.equal(await field.getByRole("alert").textContent(), error.message);
    delete server.routes[name];
    await assertRetryReads(field);
  });
}

test("a CSP without 'wasm-unsafe-eval' is named as the cause", async () => {
  const { page, field } = await open(FIELD, {
    headers: { "content-security-policy": "default-src 'self'" },
  });
  const { kind, message } = await failure(page, field);
  assert.equal(kind, "wasm-blocked");
  assert.match(message, /wasm-unsafe-eval/);
});

test("a server that never answers ends in an error, not a wait", async () => {
  const { page, field } = await open(FIELD, {
    routes: { [LEXICON]: () => {} },
    prepare: (page) => page.clock.install(),
  });
  await page.clock.runFor(31_000);
  const { kind, message } = await failure(page, field);
  assert.equal(kind, "download-failed");
  assert.match(message, /sent nothing for 30 seconds/);
});

test("a worker that dies silently is noticed, and replaced from the assets in memory", async () => {
  const keepWorker = () => {
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        window.worker = this;
      }
    };
  };
  const prepare = (page) => Promise.all([page.clock.install(), page.addInitScript(keepWorker)]);
  const { page, field, server } = await open(FIELD, { prepare });
  await get(field, "ready");
  for (const name of [WASM, MODEL, LEXICON]) server.routes[name] = FAULTS["HTTP 503"]();
  await page.evaluate(() => window.worker.terminate());
  await set(field, "strokes", inkOf("急性胃炎"));
  await page.clock.runFor(31_000);
  const { kind, message } = await failure(page, field);
  assert.equal(kind, "worker-failed");
  assert.match(message, /no answer/);
  await assertRetryReads(field);
});

test("a worker that crashes is reported at once, and an automatic value is withdrawn", async () => {
  const { page, field } = await open(`<karute-ink auto-accept></karute-ink>`);
  await show(field, inkOf("急性胃炎"));
  assert.equal(await get(field, "value"), "急性胃炎");
  await page.workers()[0].evaluate(() => {
    self.postMessage = () => reportError(new Error("out of memory"));
  });
  await field.evaluate((element) => element.retry());
  const { kind, message } = await failure(page, field);
  assert.equal(kind, "worker-failed");
  assert.match(message, /out of memory/);
  assert.equal(await get(field, "value"), "");
  await assertRetryReads(field);
});

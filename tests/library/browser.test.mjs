import assert from "node:assert/strict";
import { test } from "node:test";
import { createRecognizer } from "karute-ink";
import { useHost } from "../support/host.mjs";
import { inkOf, samples } from "../support/samples.mjs";

const open = useHost();

function openLibrary({ routes, ...options } = {}) {
  const main = `import * as library from "./index.js"; window.library = library;`;
  return open("", { script: "main.js", routes: { "main.js": main, ...routes }, ...options });
}

function recognizeAll(page, inks) {
  return page.evaluate(async (all) => {
    const recognizer = await window.library.createRecognizer();
    return Promise.all(all.map((ink) => recognizer.recognize(ink)));
  }, inks);
}

const wasmRequests = (server) =>
  server.requests.flatMap((path) => path.match(/core-\w+\.wasm/) ?? []);

test("importing it loads nothing and defines nothing", async () => {
  const { page, server } = await openLibrary();
  const defined = await page.evaluate(() => [!!window.library, !!customElements.get("karute-ink")]);
  assert.deepEqual(defined, [true, false]);
  assert.deepEqual([page.workers(), wasmRequests(server)], [[], []]);
});

test("without SIMD the scalar binary gives the very same answers, as Node does", async () => {
  const inks = samples().map(({ strokes }) => strokes);
  const refuseSimd = () => {
    const { validate } = WebAssembly;
    // 0xfd opens every SIMD instruction.
    WebAssembly.validate = (bytes) => !bytes.includes(0xfd) && validate(bytes);
  };
  const simd = await openLibrary();
  const scalar = await openLibrary({ prepare: (page) => page.addInitScript(refuseSimd) });
  const expected = await recognizeAll(simd.page, inks);
  assert.ok(expected.every(({ candidates }) => candidates.length > 0));
  assert.deepEqual(await recognizeAll(scalar.page, inks), expected);
  assert.deepEqual(wasmRequests(simd.server), ["core-simd.wasm"]);
  assert.deepEqual(wasmRequests(scalar.server), ["core-scalar.wasm"]);
  const inNode = await createRecognizer();
  assert.deepEqual(await Promise.all(inks.map((ink) => inNode.recognize(ink))), expected);
});

test("a page recognizes in a worker, takes proxied ink, and ends the worker when done", async () => {
  const { page } = await openLibrary({ prepare: (page) => page.clock.install() });
  const text = await page.evaluate(async (ink) => {
    WebAssembly.Instance = WebAssembly.instantiate = undefined;
    window.recognizer = await window.library.createRecognizer();
    const proxied = ink.map((stroke) => stroke.map((point) => new Proxy(point, {})));
    const options = new Proxy({ top: 1 }, {});
    return (await window.recognizer.recognize(proxied, options)).candidates[0].text;
  }, inkOf("急性胃炎"));
  assert.equal(text, "急性胃炎");
  const closed = page.workers()[0].waitForEvent("close");
  await page.evaluate(() => window.recognizer.dispose());
  await page.clock.runFor(11_000);
  await closed;
  assert.equal((await recognizeAll(page, [inkOf("急性胃炎")]))[0].candidates[0].text, "急性胃炎");
});

test("it works inside the host's own worker, with a relative lexicon URL", async () => {
  const own = `import { createRecognizer } from "./index.js";
    onmessage = async ({ data }) => {
      const recognizer = await createRecognizer({ lexicon: "list.txt" });
      postMessage([recognizer.size, (await recognizer.recognize(data)).candidates[0].text]);
    };`;
  const { page } = await openLibrary({ routes: { "own.js": own, "list.txt": "急性胃炎\n喘息\n" } });
  const answer = await page.evaluate((ink) => {
    const worker = new Worker("own.js", { type: "module" });
    worker.postMessage(ink);
    return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
  }, inkOf("急性胃炎"));
  assert.deepEqual(answer, [2, "急性胃炎"]);
});

test("compiling uses a worker of its own, which an abort ends while recognition goes on", async () => {
  const { page } = await openLibrary();
  const outcome = await page.evaluate(async (ink) => {
    const { compileLexicon, createRecognizer } = window.library;
    const { terminate } = Worker.prototype;
    const ended = new Set();
    Worker.prototype.terminate = function () {
      ended.add(this);
      terminate.call(this);
    };
    const { bytes } = await compileLexicon([new File(["急性胃炎\n喘息\n"], "list.txt")]);
    const recognizer = await createRecognizer({ lexicon: bytes });
    const names = Array.from({ length: 50_000 }, (_, n) => `第${n}病`).join("\n");
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    const kind = await compileLexicon([new File([names], "big.txt")], options).catch(
      (error) => error.kind,
    );
    return [kind, ended.size, (await recognizer.recognize(ink)).candidates[0].text];
  }, inkOf("急性胃炎"));
  assert.deepEqual(outcome, ["aborted", 2, "急性胃炎"]);
});

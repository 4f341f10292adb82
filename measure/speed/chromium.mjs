// The wasm build and the element, in Chromium.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { Failure, root } from "../../scripts/lib/process.mjs";
import { testHelper } from "../support.mjs";

/** @import { Ink } from "./samples.mjs" */
/** @import { CompiledLexicon } from "./native.mjs" */
/** @typedef {typeof import("./in-page.mjs")} InPage */

/** @param {string} name */
const support = (name) => testHelper(`support/${name}`);

const THROTTLE = 4;
const FIELD = `document.querySelector("karute-ink")`;
/** Isolation makes `performance.now()` exact to 5 microseconds, not 100. */
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

export async function startChromium() {
  const [{ launch, newPage }, { serve }, { hostPage }] = await Promise.all(["browser", "server", "host"].map(support));
  const routes = {
    "index.html": "<!doctype html><title>Benchmark</title>",
    "form.html": hostPage(`<karute-ink name="diagnosis" lexicon="/list"></karute-ink>`, "/dist/element.js"),
    "measure/speed/in-page.js": readFileSync(join(root, "measure/speed/in-page.mjs")),
    "www/lib/runtime/packed.js": ts.transpile(readFileSync(join(root, "www/lib/runtime/packed.ts"), "utf8"), {
      target: ts.ScriptTarget.ES2022,
    }),
  };
  /** @type {import("playwright-core").Browser} */
  const browser = await launch();
  const server = await serve(root, { headers: ISOLATION, routes });

  /**
   * @param {string} path
   * @param {CompiledLexicon} lexicon
   * @returns {Promise<import("playwright-core").Page>}
   */
  async function open(path, lexicon) {
    server.routes.list = lexicon.bytes;
    const page = await newPage(browser);
    await page.goto(server.url + path);
    return page;
  }

  return {
    version: browser.version(),
    stop: () => browser.close().finally(() => server.close()),

    /**
     * A new wasm instance in a page of its own.
     * @param {"simd" | "scalar"} flavour
     * @param {CompiledLexicon} lexicon
     */
    async instance(flavour, lexicon) {
      const page = await open("", lexicon);
      /**
       * @template {keyof InPage} Name
       * @param {Name} name
       * @param {Parameters<InPage[Name]>} args
       * @returns {Promise<Awaited<ReturnType<InPage[Name]>>>}
       */
      async function call(name, ...args) {
        // As one string, ink passes to the page many times faster than as Playwright's values.
        const answer = await page.evaluate(async (request) => {
          const [url, name, args] = JSON.parse(request);
          return JSON.stringify((await (await import(url))[name](...args)) ?? null);
        }, JSON.stringify(["/measure/speed/in-page.js", name, args]));
        return JSON.parse(answer);
      }
      await call("start", flavour, "/list");
      return { call, close: () => page.context().close() };
    },

    /**
     * Writes each ink in the element with a pen, and gives the length of every main-thread task.
     * @param {Ink[]} inks
     * @param {CompiledLexicon} lexicon
     */
    async tasksWhileWriting(inks, lexicon) {
      const [{ devtools, draw, fit }, { get, recognized, set }] = await Promise.all(["pen", "host"].map(support));
      const page = await open("form.html", lexicon);
      const field = fieldIn(page);
      // Loading is not writing.
      await get(field, "ready");
      const box = await page.evaluate(`${FIELD}.shadowRoot.querySelector("canvas").getBoundingClientRect().toJSON()`);
      await (await devtools(page)).send("Emulation.setCPUThrottlingRate", { rate: THROTTLE });
      await browser.startTracing(page, { categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
      for (const ink of inks) {
        await set(field, "strokes", []);
        for (const stroke of fit(ink, box)) {
          await draw(page, [stroke]);
          // Every answer is shown, as for a writer who pauses between strokes.
          await recognized(field);
        }
      }
      const trace = JSON.parse((await browser.stopTracing()).toString());
      await page.context().close();
      return mainThreadTasks(trace.traceEvents);
    },
  };
}

/**
 * Stands in for a locator, and returns nothing. With a real one, Playwright's own scripts would run
 * in the measured tasks: they listen to the pen's events, and serialize each answer.
 * @param {import("playwright-core").Page} page
 */
function fieldIn(page) {
  return {
    /** @type {(act: Function, argument: unknown) => Promise<void>} */
    evaluate: (act, argument) => page.evaluate(`(async () => void (await (${act})(${FIELD}, ${JSON.stringify(argument)})))()`),
  };
}

/** @param {{ name: string, pid: number, tid: number, dur?: number, tdur?: number, args?: { data?: { type?: string } } }[]} events */
function mainThreadTasks(events) {
  const pen = events.find(({ name, args }) => name === "EventDispatch" && args?.data?.type === "pointerdown");
  const tasks = events.filter(({ name, pid, tid }) => name === "RunTask" && pid === pen?.pid && tid === pen.tid);
  if (tasks.length === 0) throw new Failure("the trace shows no task on the thread that took the pen's events");
  if (!tasks.some(({ tdur }) => tdur)) throw new Failure("the trace gives no processor times");
  return tasks.map(({ dur = 0, tdur = 0 }) => ({ clock: dur / 1000, processor: tdur / 1000 }));
}

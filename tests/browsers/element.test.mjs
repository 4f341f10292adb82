// The element's main scenarios in Firefox and in WebKit, with real mouse and key input.

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { ensureOtherBrowsers } from "../../scripts/lib/setup.mjs";
import { DIST, fieldWith, hostPage, STRICT_CSP } from "../support/host.mjs";
import { fit } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";
import { serve } from "../support/server.mjs";
import { BROWSERS, pageOf } from "./drivers.mjs";

const GASTRITIS = "急性胃炎";
const ESCAPE = "\uE00C";
const BACKSPACE = "\uE003";
const programs = await ensureOtherBrowsers();

/** Runs in the page, and gives the scenarios their words. */
function addHelpers() {
  window.field = document.querySelector("karute-ink");
  window.until = async (look) => {
    for (;;) {
      const alert = window.find("[role=alert]")?.textContent;
      if (alert) throw new Error(alert);
      const found = look();
      if (found) return found;
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  };
  const roots = () => [...document.querySelectorAll("karute-ink")].map(({ shadowRoot }) => shadowRoot);
  window.find = (selector) => roots().map((root) => root.querySelector(selector)).find(Boolean);
  window.sent = () => (document.forms[0].checkValidity() ? Object.fromEntries(new FormData(document.forms[0])) : "invalid");
  // WebKit may report the page loaded before its modules have run.
  return customElements.whenDefined("karute-ink").then(() => window.field.ready);
}

for (const [name, startBrowser] of Object.entries(BROWSERS)) {
  describe(name, () => {
    const cleanups = [];
    let page;
    before(async () => {
      page = pageOf(await startBrowser(programs, (cleanup) => cleanups.unshift(cleanup)));
      await page.resize(1024, 1000);
    });
    after(async () => {
      for (const cleanup of cleanups) await cleanup();
    });

    async function host(routes, headers) {
      const server = await serve(DIST, { routes, headers });
      cleanups.push(server.close);
      return server.url;
    }

    async function open(body, script, policy = STRICT_CSP) {
      await page.goto(await host({ "index.html": hostPage(body, script) }, { "content-security-policy": policy }));
      await page.evaluate(addHelpers);
    }

    const boxOf = (selector) =>
      page.evaluate(async (wanted) => {
        const { x, y, width, height } = (await window.until(() => window.find(wanted))).getBoundingClientRect();
        return { x, y, width, height };
      }, selector);

    async function click(selector) {
      const { x, y, width, height } = await boxOf(selector);
      await page.draw([[[x + width / 2, y + height / 2]]]);
    }

    const best = () => page.evaluate(async () => (await window.until(() => window.field.recognition)).candidates[0].text);
    const sent = () => page.evaluate(() => window.sent());

    async function show(ink) {
      await page.evaluate((strokes) => void (window.field.strokes = strokes), ink);
      return best();
    }

    test("in a dialog a name is written on a still pad, picked, submitted and wiped", async () => {
      await open(`<dialog>${fieldWith(`required entry-name="coded"`)}</dialog>`);
      await page.evaluate(() => document.querySelector("dialog").showModal());
      const pad = await boxOf("canvas");
      // Each move is a round trip to the browser, so only every third point is sent.
      const sparse = inkOf(GASTRITIS).map((points) => points.filter((_, n) => n % 3 === 0 || n === points.length - 1));
      await page.draw(fit(sparse, pad));
      assert.deepEqual([await best(), await sent(), await boxOf("canvas")], [GASTRITIS, "invalid", pad]);
      await click("[role=option]");
      const { diagnosis, coded } = await sent();
      assert.deepEqual([diagnosis, JSON.parse(coded).codes.icd10], [GASTRITIS, "K291"]);

      await click("[part~=keyboard]");
      await page.type(ESCAPE);
      const shown = () => [window.find("[part~=search]").hidden, document.querySelector("dialog").open];
      assert.deepEqual(await page.evaluate(shown), [true, true]);
      await click("[part~=clear]");
      await page.evaluate(() => void (window.field.value = ""));
      await click("[part~=undo]");
      assert.deepEqual(await page.evaluate(() => [window.field.value, window.field.strokes]), ["", []]);
    });

    test("a restored entry is submitted, stands a dot when readonly, and goes with a form reset", async () => {
      await open(fieldWith(`readonly entry-name="coded"`));
      await page.evaluate(() => void (window.field.entry = { text: "てんかん", codes: { icd10: "G409" } }));
      await click("canvas");
      assert.equal(JSON.parse((await sent()).coded).codes.icd10, "G409");
      await page.evaluate(() => document.forms[0].reset());
      assert.deepEqual(await sent(), { diagnosis: "", coded: "" });
    });

    test("a filled input that a script changes goes out without the old code", async () => {
      await open(`<input id="text" name="text"><karute-ink for="text" entry-name="coded"></karute-ink>`);
      for (const change of [(input) => (input.value = "肺炎"), (input) => input.setRangeText("肺炎", 0, 4)]) {
        await show(inkOf(GASTRITIS));
        await click("[role=option]");
        assert.equal((await sent()).text, GASTRITIS);
        await page.evaluate(`() => void (${change})(document.getElementById("text"))`);
        assert.deepEqual(await sent(), { text: "肺炎", coded: "" });
      }
    });

    test("after a reset, the browser's undo brings back nothing typed in the search or a filled control", async () => {
      await open(`<textarea id="text"></textarea><karute-ink for="text"></karute-ink>`);
      await page.evaluate(() => document.getElementById("text").focus());
      await page.type(`secret${BACKSPACE}`);
      await click("[part~=keyboard]");
      await page.type(`secret${BACKSPACE}`);
      await page.evaluate(() => {
        window.field.reset();
        document.getElementById("text").value = "";
      });
      await click("[part~=keyboard]");
      const texts = await page.evaluate(() => {
        const controls = [window.find("[part~=search]"), document.getElementById("text")];
        return controls.flatMap((control) =>
          ["undo", "undo", "undo", "undo", "redo", "redo", "redo", "redo"].flatMap((command) => {
            control.focus();
            document.execCommand(command);
            return controls.map(({ value }) => value);
          }),
        );
      });
      assert.deepEqual([...new Set(texts)], [""]);
    });

    test("a pick and a key go in at the caret, and the textarea's own undo takes them back", async () => {
      await open(`<textarea id="text">前、後</textarea><karute-ink for="text" insert></karute-ink>`);
      await page.evaluate(() => {
        window.text.focus();
        window.text.setSelectionRange(1, 2);
        window.text.blur();
      });
      await show(inkOf(GASTRITIS));
      for (const pressed of ["[role=option]", "[part~=backspace]", "[part~=newline]"]) await click(pressed);
      assert.deepEqual(await page.evaluate(() => [window.text.value, window.text.selectionStart, document.activeElement.id]), ["前急性胃\n後", 5, "text"]);
      const undone = await page.evaluate(() => {
        for (let step = 0; step < 3; step++) document.execCommand("undo");
        return window.text.value;
      });
      assert.equal(undone, "前、後");
    });

    test("compact fields pass one pad along, and take typing", async () => {
      await open(`<karute-ink compact name="a"></karute-ink><karute-ink compact name="b"></karute-ink>`);
      await click("[part~=line]");
      const pad = await boxOf("canvas");
      await show(inkOf("高血圧症"));
      await click("[role=option]");
      await click("[part~=next]");
      assert.deepEqual(await boxOf("canvas"), pad);
      await page.type("K");
      await page.type("291");
      await page.evaluate((text) => window.until(() => window.find("[part~=name]")?.textContent === text), GASTRITIS);
      await click("[role=option]");
      await page.type(ESCAPE);
      assert.deepEqual([await sent(), await page.evaluate(() => !window.find("canvas"))], [{ a: "高血圧症", b: GASTRITIS }, true]);
    });

    test("from another origin it reads a note, and keeps its styles in a frame", async () => {
      const cdn = await host({}, { "access-control-allow-origin": "*" });
      const policy = `default-src 'self'; script-src ${cdn} 'wasm-unsafe-eval'; connect-src ${cdn}; worker-src blob:`;
      await open(`<karute-ink mode="text"></karute-ink><iframe></iframe>`, `${cdn}element.js`, policy);
      const note = "昨夜から腹痛と下痢が続いている";
      assert.equal(await show(inkOf(note, "notes.jsonl")), note);
      const height = await page.evaluate(() => {
        frames[0].document.body.append(window.field);
        return window.field.shadowRoot.querySelector("canvas").offsetHeight;
      });
      assert.equal(height, 300);
    });
  });
}

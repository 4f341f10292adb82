// A host page for the built library, under the strictest policy that the library claims to survive.

import { after, afterEach, before } from "node:test";
import { fileURLToPath } from "node:url";
import { launch, newPage, TIMEOUT } from "./browser.mjs";
import { draw } from "./pen.mjs";
import { inkOf } from "./samples.mjs";
import { serve } from "./server.mjs";

export const DIST = fileURLToPath(new URL("../../dist", import.meta.url));
export const STRICT_CSP = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
export const FIELD = `<label for="field">病名</label><karute-ink id="field" name="diagnosis"></karute-ink>`;

export const fieldWith = (attributes) => FIELD.replace("<karute-ink", `<karute-ink ${attributes}`);

export function hostPage(body, script = "element.js") {
  return `<!doctype html><html lang="ja"><meta charset="utf-8"><title>カルテ</title>
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <script type="module" src="${script}"></script><main><h1>カルテ</h1><form>${body}</form></main>`;
}

/** Gathers the events of all fields in `window.events`. */
function recordEvents() {
  window.events = [];
  for (const type of ["input", "change", "karute-recognition", "karute-error"]) {
    document.addEventListener(type, ({ target, detail }) => {
      if (target.localName !== "karute-ink") return;
      const error = type === "karute-error" && { kind: detail.kind, message: detail.message };
      window.events.push({ type, detail: error || detail });
    });
  }
}

/**
 * Starts one browser for the calling test file, and returns a function that opens a form in it.
 * Its options are `routes`, `headers`, `script`, `css` and `prepare(page)`; the rest go to the context.
 */
export function useHost() {
  let browser;
  const opened = [];
  before(async () => (browser = await launch()));
  afterEach(() => Promise.all(opened.splice(0).map((resource) => resource.close())));
  after(() => browser.close());

  return async (body = FIELD, { routes, headers, script, css, prepare, ...options } = {}) => {
    const link = css ? `<link rel="stylesheet" href="host.css">` : "";
    const server = await serve(DIST, {
      base: "/clinic/forms/",
      headers: { "content-security-policy": STRICT_CSP, ...headers },
      routes: { "index.html": hostPage(link + body, script), "host.css": css, ...routes },
    });
    const page = await newPage(browser, options);
    opened.push(page.context(), server);
    await page.addInitScript(recordEvents);
    await prepare?.(page);
    await page.goto(server.url);
    return { page, server, field: page.locator("karute-ink").first() };
  };
}

export function get(field, property) {
  return field.evaluate((element, name) => element[name], property);
}

export function set(field, property, value) {
  return field.evaluate((element, [name, to]) => void (element[name] = to), [property, value]);
}

export function eventsOf(page, type) {
  const details = (wanted) => window.events.filter((e) => e.type === wanted).map((e) => e.detail);
  return page.evaluate(details, type);
}

export function formData(page) {
  return page.evaluate(() => Object.fromEntries(new FormData(document.forms[0])));
}

/** Waits for the answer for the ink shown, and fails if the field shows an error instead. */
export function recognized(field) {
  return field.evaluate(async (element, timeout) => {
    const signal = AbortSignal.timeout(timeout);
    while (!element.recognition) {
      const alert = element.shadowRoot.querySelector("[role=alert]");
      if (alert?.textContent) throw new Error(alert.textContent);
      signal.throwIfAborted();
      await new Promise((resolve) => {
        for (const type of ["karute-recognition", "karute-error"])
          element.addEventListener(type, resolve, { once: true });
        signal.onabort = resolve;
      });
    }
    return element.recognition;
  }, TIMEOUT);
}

/** Puts ink on the pad without the pen, and waits for its answer. */
export async function show(field, strokes) {
  await set(field, "strokes", strokes);
  return recognized(field);
}

/** From now on the worker gives this answer to everything, so that a test is of what a field does with it. */
export function answerWith(page, verdict, ...partials) {
  const candidates = partials.map((partial) => ({ confidence: 1, match: "exact", codes: {}, modifiers: [], characters: [], ...partial }));
  return page.evaluate((output) => {
    window.asked = [];
    Worker.prototype.postMessage = function ({ id, name, input }) {
      window.asked.push({ name, input });
      setTimeout(() => this.dispatchEvent(new MessageEvent("message", { data: { id, output } })));
    };
  }, { verdict, candidates });
}

export function part(field, name) {
  return field.locator(`[part~="${name}"]`);
}

/** The candidate whose whole text is this. */
export function option(field, text) {
  const name = part(field.page(), "name").filter({ hasText: new RegExp(`^${text}$`) });
  return field.getByRole("option").filter({ has: name }).first();
}

/** Puts a sample on the pad, and picks the candidate of that name. */
export async function pickSample(field, label) {
  await show(field, inkOf(label));
  await option(field, label).click();
}

/** Draws a short line in the pad's lower right corner. */
export async function addStroke(field) {
  const { x, y, width, height } = await field.locator("canvas").boundingBox();
  const row = y + height - 30;
  await draw(field.page(), [[[x + width - 60, row], [x + width - 20, row]]]);
}

/** All that a field still holds, or gives back when Undo is pressed. */
export function remains(field) {
  return field.evaluate((element) => {
    element.undo();
    const candidates = element.shadowRoot.querySelectorAll("[role=option]").length;
    return { value: element.value, entry: element.entry, strokes: element.strokes.length, candidates };
  });
}

export const NOTHING = { value: "", entry: null, strokes: 0, candidates: 0 };

/** Submits the form as its button would, and gives what it sent, or null if it was held back. */
export function submit(page) {
  return page.evaluate(() => {
    const [form] = document.forms;
    let sent = null;
    form.onsubmit = (event) => {
      event.preventDefault();
      sent = Object.fromEntries(new FormData(form));
    };
    form.requestSubmit();
    return sent;
  });
}

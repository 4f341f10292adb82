// Nothing of one patient may reach the next, and a text never goes out with another text's code.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import * as host from "../support/host.mjs";
import { pointer } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";

const { addStroke, eventsOf, fieldWith, formData, get, NOTHING, part, pickSample, remains, set, show, submit } = host;
const open = host.useHost();
const GASTRITIS = "急性胃炎";
const EPILEPSY = { text: "てんかん", codes: { icd10: "G409" } };
const CODED = fieldWith(`entry-name="coded"`);
const FILLING = `<input id="text" name="text"><karute-ink for="text" entry-name="coded"></karute-ink>`;

const LEFT_BEHIND = {
  "ink that was never picked": (field) => show(field, inkOf(GASTRITIS)),
  "a picked entry": (field) => pickSample(field, GASTRITIS),
  "an entry that was cleared": async (field) => {
    await pickSample(field, GASTRITIS);
    await part(field, "clear").click();
  },
  "a typed search": async (field) => {
    await part(field, "keyboard").click();
    await field.getByRole("searchbox").fill("胃炎");
    await field.getByRole("option").first().waitFor();
  },
};

for (const [how, wipe] of Object.entries({
  'value = ""': (element) => void (element.value = ""),
  "entry = null": (element) => void (element.entry = null),
  "reset()": (element) => element.reset(),
})) {
  test(`${how} wipes ink, candidates and undo, whatever the field held`, async () => {
    const { page, field } = await open(CODED);
    for (const [what, leave] of Object.entries(LEFT_BEHIND)) {
      await leave(field);
      const announced = (await eventsOf(page, "change")).length;
      await field.evaluate(wipe);
      assert.deepEqual(await remains(field), NOTHING, what);
      assert.deepEqual(await submit(page), { diagnosis: "", coded: "" }, what);
      assert.equal((await eventsOf(page, "change")).length, announced, what);
    }
  });
}

test("a wipe counts in the very script that cleared, and drops a stroke in progress", async () => {
  const { page, field } = await open();
  await pickSample(field, GASTRITIS);
  await field.evaluate((element) => {
    element.clear();
    element.value = "";
  });
  assert.deepEqual(await remains(field), NOTHING);

  const [pen, { x, y }] = [await pointer(page), await field.locator("canvas").boundingBox()];
  await pen.down([x + 20, y + 20]);
  await set(field, "value", "");
  await pen.up([x + 90, y + 20]);
  assert.deepEqual(await get(field, "strokes"), []);
});

test("reset() does not bring back a default that the server rendered for the last patient", async () => {
  const { field } = await open(fieldWith(`value="高血圧症"`));
  await field.evaluate((element) => element.reset());
  assert.deepEqual(await remains(field), NOTHING);
});

for (const when of ["at once", "in a microtask", "much later"]) {
  test(`an echo that comes ${when} wipes nothing, and the next empty value does`, async () => {
    const { page, field } = await open(host.FIELD, { prepare: (page) => page.clock.install() });
    await get(field, "ready");
    await page.clock.pauseAt(Date.now() + 3_600_000);
    await field.evaluate((element, when) => {
      const schedule = { "at once": (echo) => echo(), "in a microtask": queueMicrotask }[when];
      element.addEventListener("input", ({ detail }) => {
        const echo = () => Object.assign(element, detail);
        if (schedule) schedule(echo);
        else setTimeout(echo, 300);
      });
    }, when);
    await pickSample(field, GASTRITIS);
    await page.clock.runFor(300);
    assert.equal((await get(field, "entry")).codes.icd10, "K291");
    await addStroke(field);
    await page.clock.runFor(300);
    await host.recognized(field);
    assert.equal((await get(field, "strokes")).length, inkOf(GASTRITIS).length + 1);
    await set(field, "value", "");
    assert.deepEqual(await remains(field), NOTHING);
  });
}

test("a reopened record has its codes, and shows as filled", async () => {
  const { page, field } = await open(CODED);
  await pickSample(field, "右急性中耳炎の疑い");
  const saved = await formData(page);
  await page.reload();
  await set(field, "entry", saved.coded);
  assert.deepEqual(await submit(page), saved);
  assert.deepEqual(await eventsOf(page, "input"), []);
  assert.equal(await part(field, "filled").innerText(), "右急性中耳炎の疑い");
  assert.equal(await part(field, "hint").isVisible(), false);
  assert.match(await field.getByRole("option", { selected: true }).innerText(), /ICD-10 H669/);
  await audit(page);

  await set(field, "value", "喘息");
  assert.equal(await part(field, "filled").innerText(), "喘息");
});

test("ink is restored with its entry, in any order, and never stays under another entry", async () => {
  const { field } = await open();
  await pickSample(field, GASTRITIS);
  const held = (element) => ({ entry: element.entry, strokes: element.strokes });
  const saved = await field.evaluate(held);
  for (const restore of [
    (element, stored) => element.restore(stored),
    (element, { entry, strokes }) => void Object.assign(element, { entry, strokes }),
    (element, { entry, strokes }) => void Object.assign(element, { strokes, value: entry.text, entry }),
  ]) {
    await field.evaluate(restore, saved);
    await host.recognized(field);
    assert.deepEqual(await field.evaluate(held), saved);
    assert.equal(await field.getByRole("status").textContent(), `入力済み：${GASTRITIS}`);
    await set(field, "entry", EPILEPSY);
    const { value, entry, strokes } = await remains(field);
    assert.deepEqual([value, entry.codes, strokes], [EPILEPSY.text, EPILEPSY.codes, 0]);
  }
});

test("the entry attribute is the default, unless the value attribute says something else", async () => {
  const { page, field } = await open(fieldWith(`entry-name="coded" entry='${JSON.stringify(EPILEPSY)}'`));
  await pickSample(field, GASTRITIS);
  await field.evaluate((element) => element.form.reset());
  assert.deepEqual(JSON.parse((await formData(page)).coded).codes, EPILEPSY.codes);
  await field.evaluate((element) => element.setAttribute("value", "肺炎"));
  assert.deepEqual(await formData(page), { diagnosis: "肺炎", coded: "" });
  await field.evaluate((element) => element.setAttribute("entry", "{"));
  assert.equal((await eventsOf(page, "karute-error"))[0].kind, "invalid-entry");
});

test("a malformed entry is refused, and leaves the field as it was", async () => {
  const { field } = await open();
  await set(field, "entry", EPILEPSY);
  const malformed = ["{", 7, {}, { text: "" }, { text: "a", codes: { icd10: 1 } }, { text: "a", modifiers: [null] }];
  const stored = [...malformed.map((entry) => ({ entry })), { entry: EPILEPSY, value: "肺炎" }];
  const kinds = await field.evaluate(
    (element, all) =>
      all.map((one) => {
        try {
          return element.restore(one);
        } catch (error) {
          return error.kind;
        }
      }),
    stored,
  );
  assert.deepEqual(kinds, stored.map(() => "invalid-entry"));
  assert.equal(await get(field, "value"), EPILEPSY.text);
});

for (const [how, change] of Object.entries({
  "its value": (input) => void (input.value = "肺炎"),
  setRangeText: (input) => input.setRangeText("肺炎", 0, input.value.length),
  "a new element": (input) => input.replaceWith(Object.assign(input.cloneNode(), { value: "肺炎" })),
})) {
  test(`when a script changes the filled input by ${how}, the old code is not submitted`, async () => {
    const { page, field } = await open(FILLING);
    await pickSample(field, GASTRITIS);
    assert.equal(JSON.parse((await formData(page)).coded).codes.icd10, "K291");
    await page.locator("#text").evaluate(change);
    assert.deepEqual(await submit(page), { text: "肺炎", coded: "" });
    assert.deepEqual(await remains(field), NOTHING);
    assert.equal(await page.locator("#text").inputValue(), "肺炎");
  });
}

test("a script that empties the input wipes the pad, and one that repeats its text does not", async () => {
  const { page, field } = await open(FILLING);
  const input = page.locator("#text");
  await pickSample(field, GASTRITIS);
  await set(input, "value", `${GASTRITIS} `);
  assert.equal((await get(field, "entry")).codes.icd10, "K291");
  await addStroke(field);
  await set(input, "value", "");
  assert.deepEqual(await remains(field), NOTHING);

  await set(field, "entry", EPILEPSY);
  assert.equal(await input.inputValue(), EPILEPSY.text);
  await field.evaluate((element) => element.reset());
  assert.deepEqual(await submit(page), { text: "", coded: "" });
});

test("an input that refuses the text gets no code, and the ink holds the form back", async () => {
  const { page, field } = await open(FILLING.replace("<input", `<input readonly value="肺炎"`));
  await pickSample(field, GASTRITIS);
  assert.deepEqual(await formData(page), { text: "肺炎", coded: "" });
  assert.equal(await submit(page), null);
});

test("readonly shows and submits its value, and takes no ink, key or pick", async () => {
  const { page, field } = await open(fieldWith(`readonly auto-accept entry-name="coded"`));
  await set(field, "entry", EPILEPSY);
  await addStroke(field);
  await field.locator("canvas").tap();
  await page.keyboard.press("Control+z");
  assert.deepEqual([(await submit(page)).diagnosis, await get(field, "strokes")], [EPILEPSY.text, []]);
  assert.match(await part(field, "filled").innerText(), /てんかん\s+ICD-10 G409/);
  assert.equal(await field.getByRole("button").or(field.getByRole("option")).count(), 0);
  await audit(page);

  await show(field, inkOf(GASTRITIS));
  assert.deepEqual([await get(field, "value"), await get(field, "willValidate")], ["", false]);
  await set(field, "readOnly", false);
  await addStroke(field);
  assert.equal((await get(field, "strokes")).length, inkOf(GASTRITIS).length + 1);
});

test("ink that was never picked holds an optional field's form back, and says why", async () => {
  const { page, field } = await open(`${host.FIELD}<karute-ink ink-only></karute-ink>`);
  await addStroke(page.locator("[ink-only]"));
  assert.deepEqual(await submit(page), { diagnosis: "" });
  await show(field, inkOf(GASTRITIS));
  assert.equal(await submit(page), null);
  assert.equal(await field.evaluate(({ validity }) => validity.badInput), true);
  assert.match(await get(field, "validationMessage"), /候補を選ぶか、消去してください/);
  await host.option(field, GASTRITIS).click();
  assert.deepEqual(await submit(page), { diagnosis: GASTRITIS });
  assert.deepEqual(page.problems, []);
});

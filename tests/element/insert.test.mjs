// Editing the text of a host's control with the pen.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { PHONE } from "../support/browser.mjs";
import * as host from "../support/host.mjs";
import { draw } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";

const { get, part, recognized, remains, set, show, submit } = host;
const open = host.useHost();
const FEVER = "体温38.5℃";
const ink = inkOf(FEVER, "notes.jsonl");

async function openNote(attributes = "compact", control = `<textarea id="note" name="note" aria-label="所見">前半、後半</textarea>`, options) {
  const opened = await open(`${control}<karute-ink for="note" mode="text" insert ${attributes}></karute-ink>`, options);
  return { ...opened, note: opened.page.locator("#note") };
}

const select = (note, start, end = start) =>
  note.evaluate((control, span) => {
    control.focus();
    control.setSelectionRange(...span);
  }, [start, end]);
/** The text, with the selection in brackets. */
const marked = (note) =>
  note.evaluate(({ value, selectionStart: start, selectionEnd: end }) => `${value.slice(0, start)}[${value.slice(start, end)}]${value.slice(end)}`);

async function pick(field) {
  await show(field, ink);
  await field.getByRole("option").first().click();
}

/** `show` begins another record, so this writes the same ink with the pen. */
async function writeFever(field) {
  const { x, y } = await field.locator("canvas").boundingBox();
  await draw(field.page(), ink.map((stroke) => stroke.map(([px, py]) => [x + px / 2 + 10, y + py / 2 + 10])));
}

for (const form of ["compact", ""]) {
  test(`a pick goes in at the caret or replaces the selection, and the control's own undo takes it back (${form || "own pad"})`, async () => {
    const { page, field, note } = await openNote(form);
    await page.evaluate(() => {
      window.heard = [];
      for (const type of ["input", "change"]) {
        document.addEventListener(type, ({ target, detail }) => window.heard.push([type, target.localName, detail?.value, document.forms[0].note.value]));
      }
    });
    await select(note, 3);
    await pick(field);
    const text = `前半、${FEVER}後半`;
    assert.equal(await marked(note), `前半、${FEVER}[]後半`);
    assert.deepEqual((await page.evaluate(() => window.heard)).slice(0, 4), [
      ["input", "textarea", null, text],
      ["change", "textarea", null, text],
      ["input", "karute-ink", FEVER, text],
      ["change", "karute-ink", FEVER, text],
    ].map((event) => event.map((item) => item ?? undefined)));
    assert.deepEqual([await get(field, "strokes"), await submit(page)], [[], { note: text }]);

    await select(note, 0, 2);
    // The pad takes the focus, as it does for someone who works it by its keys.
    await show(field, ink);
    await field.getByRole("option").first().press("Enter");
    assert.equal(await marked(note), `${FEVER}[]、${FEVER}後半`);
    assert.equal(await field.evaluate((element) => element === document.activeElement), true);
    await note.press("Control+z");
    assert.equal(await note.inputValue(), text);
    await note.press("Control+z");
    assert.deepEqual([await note.inputValue(), page.problems], ["前半、後半", []]);
  });
}

test("a control that was never entered is written at its end, and an input gets no line break", async () => {
  const { field, note } = await openNote("", `<input id="note" aria-label="所見" value="既往：">`);
  await show(field, inkOf("高血圧症と糖尿病で通院中\n胸部に異常を認めない", "notes.jsonl"));
  await field.getByRole("option").first().click();
  assert.equal(await marked(note), "既往：高血圧症と糖尿病で通院中 胸部に異常を認めない[]");
  assert.equal(await part(field, "newline").isVisible(), false);
});

test("the pad's Undo brings back the selection and the ink, until the next patient", async () => {
  const { field, note } = await openNote();
  await select(note, 0, 2);
  await pick(field);
  await part(field, "undo").click();
  assert.deepEqual([await marked(note), (await get(field, "strokes")).length], ["[前半]、後半", ink.length]);
  await field.evaluate(({ history }) => history.redo());
  assert.deepEqual([await marked(note), await get(field, "strokes")], [`${FEVER}[]、後半`, []]);

  await set(note, "value", "");
  assert.deepEqual(await remains(field), host.NOTHING);
  for (const key of ["z", "z", "y"]) {
    await note.press(`Control+${key}`);
    assert.equal(await note.inputValue(), "");
  }
});

test("a host that records the text in the same history undoes and redoes it once", async () => {
  const { page, field, note } = await openNote();
  await field.evaluate((element) => {
    const { history } = Object.assign(element, { history: document.createElement("karute-ink").history });
    window.kept = element.form.note.value;
    const reversal = (text) => () => {
      const back = reversal(window.kept);
      const old = element.form.note;
      old.replaceWith(Object.assign(old.cloneNode(), { value: (window.kept = text) }));
      return back;
    };
    element.form.addEventListener("input", ({ target }) => {
      if (target.id === "note") history.record(window, reversal(window.kept), () => (window.kept = target.value));
    });
  });
  await select(note, 2);
  await part(field, "space").click();
  for (const [step, text] of [["undo", "前半[]、後半"], ["redo", "前半 []、後半"]]) {
    await field.evaluate(({ history }, name) => history[name](), step);
    assert.deepEqual([await marked(note), await page.evaluate(() => window.kept)], [text, text.replace("[]", "")]);
  }
});

test("keys enter a space and a line break, and delete whole characters, with the caret in sight and no keyboard", async () => {
  const { page, field, note } = await openNote("compact", `<textarea id="note" aria-label="所見">𠮷葛\u{E0100}、後半</textarea>`, { viewport: PHONE });
  for (let taps = 0; taps < 2; taps++) await note.tap();
  await select(note, 5);
  const after = async (key) => {
    await part(field, key).tap();
    return marked(note);
  };
  assert.equal(await after("backspace"), "𠮷[]、後半");
  assert.equal(await after("backspace"), "[]、後半");
  assert.equal(await after("backspace"), "[]、後半");
  assert.equal(await after("space"), " []、後半");
  assert.equal(await after("newline"), " \n[]、後半");
  await select(note, 2, 4);
  assert.equal(await after("backspace"), " \n[]半");
  assert.equal(await after("undo"), " \n[、後]半");
  assert.deepEqual(await note.evaluate((control) => [control.matches(":focus"), control.inputMode]), [true, "none"]);
  await audit(page);
});

test("a key acts where the writing ends: it enters a note that waits, or takes off its last character", async () => {
  const { field, note } = await openNote();
  await select(note, 5);
  await writeFever(field);
  const [{ text, characters }] = (await recognized(field)).candidates;
  assert.equal(text, FEVER);
  await part(field, "backspace").click();
  assert.deepEqual([(await get(field, "strokes")).length, await note.inputValue()], [ink.length - characters.at(-1).strokes.length, "前半、後半"]);
  // Pressed before the answer has come.
  await field.evaluate((element) => {
    element.undo();
    element.shadowRoot.querySelector("[part~=newline]").click();
  });
  await field.getByRole("option").first().waitFor({ state: "detached" });
  assert.equal(await marked(note), `前半、後半${FEVER}\n[]`);
});

/** Keeps the worker's requests back until the function that it returns is called. */
async function delayReadings(page) {
  await page.evaluate(() => {
    const [{ postMessage }, held] = [Worker.prototype, []];
    Worker.prototype.postMessage = function (...request) {
      held.push(() => postMessage.apply(this, request));
    };
    window.release = () => {
      Worker.prototype.postMessage = postMessage;
      for (const send of held) send();
    };
  });
  return () => page.evaluate(() => window.release());
}

test("strokes and keys that follow a Return wait until it has entered what was written before it", async () => {
  const { page, field, note } = await openNote("");
  await get(field, "ready");
  await select(note, 5);
  const release = await delayReadings(page);
  for (const keys of [["newline", "newline"], ["space"], []]) {
    await writeFever(field);
    for (const key of keys) await part(field, key).click();
  }
  await release();
  await page.waitForFunction(() => document.querySelector("#note").value.endsWith(" "));
  assert.equal(await marked(note), `前半、後半${FEVER}\n\n${FEVER} []`);
  assert.deepEqual([(await recognized(field)).candidates[0].text, (await get(field, "strokes")).length], [FEVER, ink.length]);
});

for (const wipe of ["reset", "clear"]) {
  test(`${wipe}() drops a Return that waits, and all that follows it`, async () => {
    const { page, field, note } = await openNote("");
    await get(field, "ready");
    const release = await delayReadings(page);
    for (let lines = 0; lines < 2; lines++) {
      await writeFever(field);
      await part(field, "newline").click();
    }
    await field.evaluate((element, name) => element[name](), wipe);
    await release();
    await field.evaluate((element) => element.retry());
    const isInked = await field.locator("canvas").evaluate((it) => it.getContext("2d").getImageData(0, 0, it.width, it.height).data.some(Boolean));
    assert.deepEqual([await note.inputValue(), (await get(field, "strokes")).length, isInked], ["前半、後半", 0, false]);
  });
}

test("no key picks a coded entry", async () => {
  const { field, note } = await openNote();
  await set(field, "mode", "lexicon");
  await select(note, 5);
  await show(field, inkOf("急性胃炎"));
  await part(field, "space").click();
  await field.getByRole("status").getByText("先に候補を選ぶか").waitFor();
  assert.equal(await note.inputValue(), "前半、後半");
});

test("a text that the control would cut short is refused aloud, and its ink waits for room", async () => {
  const { page, field, note } = await openNote("compact", `<textarea id="note" aria-label="所見" maxlength="10">前半、後半</textarea>`);
  await select(note, 5);
  await pick(field);
  assert.match(await field.getByRole("status").innerText(), /入力先に入りません/);
  assert.deepEqual([await note.inputValue(), await submit(page)], ["前半、後半", null]);
  await select(note, 5);
  for (let count = 0; count < 2; count++) await page.keyboard.press("Backspace");
  await field.getByRole("option").first().click();
  assert.equal(await note.inputValue(), `前半、${FEVER}`);
});

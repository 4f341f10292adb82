// The chart holds what the doctor sees, and one undo takes back any one action.

import assert from "node:assert/strict";
import { test } from "node:test";
import { boxOf, scribble } from "../element/scribble.mjs";
import { LANDSCAPE } from "../support/browser.mjs";
import { addStroke, get, option, part, recognized, show } from "../support/host.mjs";
import { draw } from "../support/pen.mjs";
import { inkOf } from "../support/samples.mjs";
import * as app from "./app.mjs";
import { CLINS, exportAs, exportedNames, extensionOf, FHIR, openRow, RECEIPT, typeDiagnosis, typeValue, undo } from "./charting.mjs";

const { chartField, listed, pad, pick, press, rows } = app;
const launch = app.useApp();
const [WRONG, RIGHT] = ["洞頻脈", "洞徐脈"];

async function open() {
  const { page } = await launch({ viewport: LANDSCAPE });
  await page.getByLabel("患者ID").fill("42");
  return page;
}

async function scribbleOut(page) {
  const { x, y } = await pad(page).locator("canvas").boundingBox();
  const box = boxOf(await get(pad(page), "strokes"));
  await draw(page, [scribble({ ...box, x: x + box.x, y: y + box.y }, { sweeps: 14 })]);
  assert.deepEqual(await get(pad(page), "strokes"), []);
}

const CORRECTIONS = {
  "scribbled out whole and written again": async (page) => {
    await scribbleOut(page);
    await show(pad(page), inkOf(RIGHT));
    await option(pad(page), RIGHT).click();
  },
  "corrected by keyboard": (page) => typeDiagnosis(page, RIGHT),
  "cleared, brought back and picked again": async (page) => {
    await part(page.locator(".chart"), "clear").click();
    await undo(page);
    await typeDiagnosis(page, RIGHT);
  },
};

test("a wrong name is replaced by the right one, which keeps its 主病名, however it is corrected", async () => {
  const page = await open();
  for (const [how, correct] of Object.entries(CORRECTIONS)) {
    await pick(page, WRONG);
    await rows(page).getByLabel("主病名").check();
    await correct(page);
    assert.deepEqual([await listed(page), await rows(page).count()], [[RIGHT], 1], how);
    const { said, records } = await exportAs(page, FHIR);
    assert.deepEqual([said, records.map(({ code }) => code.text)], ["", [RIGHT]], how);
    assert.equal(extensionOf(records[0], "DiagnosisType").coding[0].code, "principal", how);
    await press(page, `${RIGHT}を削除`);
  }
});

test("Undo after a pick takes back the pick alone, and after a stray dot the dot alone", async () => {
  const page = await open();
  await pick(page, "急性胃炎");
  await undo(page);
  assert.deepEqual([await listed(page), (await get(pad(page), "strokes")).length], [[], inkOf("急性胃炎").length]);

  await option(pad(page), "急性胃炎").click();
  await rows(page).getByLabel("主病名").check();
  await (await openRow(rows(page))).getByLabel("開始日").fill("2020-04-03");
  await addStroke(pad(page));
  assert.deepEqual(await listed(page), []);
  await undo(page);
  assert.deepEqual(await exportAs(page, RECEIPT).then(({ records }) => records), ["SY,0000999,20200403,1,,急性胃炎,01,"]);
});

test("every export says that a stray dot has withdrawn a diagnosis, which can be kept after all", async () => {
  const page = await open();
  await typeDiagnosis(page, "高血圧症");
  await pick(page, "急性胃炎");
  await addStroke(pad(page));
  for (const format of [FHIR, RECEIPT, CLINS]) {
    const { said, records } = await exportAs(page, format);
    assert.match(said, /書き出されないもの\s+急性胃炎 は、選んだあとで手書きが変わったため未確定です\s+傷病名: 未確定の手書き/, format);
    assert.equal(records.length, 1, format);
  }
  await part(page.locator(".chart"), "clear").click();
  await pick(page, "洞頻脈");
  assert.match((await exportAs(page, FHIR)).said, /急性胃炎 は.*未確定/, "nor does going on to another name lose it");
  await press(page, "残す");
  assert.deepEqual(await exportedNames(page), ["高血圧症", "急性胃炎", "洞頻脈"]);
});

test("a double tap on × removes one diagnosis, which Undo or its own row brings back", async () => {
  const page = await open();
  const names = ["高血圧症", "急性胃炎", "気管支喘息"];
  for (const name of names) await typeDiagnosis(page, name);
  await rows(page).first().getByLabel("主病名").check();
  const { x, y } = await page.getByRole("button", { name: "高血圧症を削除" }).boundingBox();
  for (let tap = 0; tap < 2; tap++) await page.touchscreen.tap(x + 20, y + 20);
  assert.deepEqual(await exportedNames(page), names.slice(1));
  await undo(page);
  assert.deepEqual(await listed(page), names);
  await press(page, "やり直す");
  assert.deepEqual(await listed(page), names.slice(1));
  await press(page, "復元");
  const { records } = await exportAs(page, FHIR);
  assert.deepEqual(records.map((it) => [it.code.text, !!extensionOf(it, "DiagnosisType")]), names.map((name, at) => [name, at === 0]));
});

test("a value that was typed and not picked stays in its field, and the export names it", async () => {
  const page = await open();
  await typeValue(page, "pulse", "72");
  await chartField(page, "temperature").focus();
  await page.keyboard.type("36.8");
  await part(page, "next").click();
  assert.match(await part(chartField(page, "temperature"), "line").innerText(), /36\.8\s+未確定/);
  const { said, records } = await exportAs(page, FHIR);
  assert.match(said, /体温 \(℃\): 未確定のキーボード入力/);
  assert.equal(records.length, 1);

  await chartField(page, "temperature").focus();
  await option(page.locator(".chart"), "36.8").click();
  const whole = await exportAs(page, FHIR);
  assert.deepEqual([whole.said, whole.records.map(({ valueQuantity }) => valueQuantity.value)], ["", [36.8, 72]]);
});

test("a number that entered itself leaves the export with its ink, and a line of names comes back as ink", async () => {
  const page = await open();
  const replay = (field, label) => field.evaluate((element, ink) => element.replay(ink), inkOf(label, "consultation.jsonl"));
  const exported = async () => (await exportAs(page, FHIR)).records.map((it) => it.valueQuantity?.value ?? it.code.text);
  await replay(pad(page), "#1 高血圧症 #2 急性胃炎");
  await pad(page).getByRole("option").first().click();
  await replay(chartField(page, "temperature"), "36.8");
  assert.deepEqual(await exported(), ["高血圧症", "急性胃炎", 36.8]);
  await undo(page);
  assert.deepEqual([await exported(), await get(chartField(page, "temperature"), "value")], [["高血圧症", "急性胃炎"], ""]);
  await undo(page);
  assert.deepEqual([await listed(page), (await get(pad(page), "strokes")).length > 0], [[], true]);
});

/** All that the chart shows of its state, read from the page. */
function seen(page) {
  return page.evaluate(() => {
    const all = (selector, scope = document) => [...scope.querySelectorAll(selector)];
    const state = (control) => (control.type === "checkbox" ? control.checked : control.value);
    return {
      rows: all(".diagnoses > li").map((row) => ({
        name: row.querySelector("h3, s").textContent,
        standing: row.dataset.standing,
        onPad: row.matches(".on-pad"),
        controls: all("input, select", row).map(state),
      })),
      fields: all(".chart karute-ink").map(({ value, strokes, validity }) => [value, strokes.length, validity.badInput]),
      drugs: all(".orders > li").map((row) => row.textContent),
      controls: all(".chart :is(.visit input, textarea)").map(state),
    };
  });
}

const NAMES = ["急性胃炎", "高血圧症", "洞頻脈", "気管支喘息"];

/** Each is one action of a doctor's, and gives false when it cannot be done now. */
function actionsOn(page, choose) {
  const diagnosisPad = async () => (await pad(page).evaluate((element) => element.showPad()), pad(page));
  const pressAny = async (controls) => {
    const all = await controls.all();
    return all.length > 0 && choose(all).click();
  };
  const onRow = (act) => async () => {
    const all = await page.locator(".diagnoses > [data-standing=listed]").all();
    return all.length > 0 && act(await openRow(choose(all)));
  };
  const typeInto = (field, texts) => async () => {
    await field().evaluate((element) => element.showPad());
    const search = field().getByRole("searchbox");
    if (!(await search.isVisible())) await part(field(), "keyboard").click();
    else if (await search.inputValue()) return false;
    const text = choose(texts);
    await search.fill(text);
    return option(field(), text).waitFor();
  };
  const pickOffered = async () => {
    const field = page.locator(".chart karute-ink").filter({ has: page.locator("canvas") });
    const typed = await field.getByRole("searchbox").evaluateAll((all) => all[0]?.value);
    if (typed) await option(field, typed).waitFor();
    else if ((await get(field, "strokes")).length > 0) await recognized(field);
    return pressAny(field.getByRole("option", { selected: false }));
  };
  const write = () => pad(page).evaluate((element, ink) => element.replay(ink), inkOf(choose(NAMES)));
  const fillAnew = async (control, text) => (await control.fill(text), control.blur());
  return {
    write,
    writeAgain: write,
    pick: pickOffered,
    pickAgain: pickOffered,
    pickOnceMore: pickOffered,
    dot: async () => addStroke(await diagnosisPad()),
    clear: () => pressAny(page.locator(".chart [part~=clear][aria-disabled=false]")),
    next: () => pressAny(page.getByRole("button", { name: "次の病名", disabled: false })),
    typeName: typeInto(() => pad(page), NAMES),
    typePulse: typeInto(() => chartField(page, "pulse"), ["60", "72", "88"]),
    typeLine: typeInto(() => page.locator(".notes karute-ink"), ["経過良好", "咳が続く"]),
    typeTest: typeInto(() => page.locator(".lab karute-ink[name=test]").last(), ["CRP", "Hb"]),
    typeDrug: typeInto(() => chartField(page, "drug"), ["ムコスタ", "ロキソニン"]),
    remove: () => pressAny(page.getByRole("button", { name: /を削除$/ })),
    reinstate: () => pressAny(page.getByRole("button", { name: /^(復元|残す)$/ })),
    principal: onRow((row) => row.getByLabel("主病名").click()),
    flag: onRow((row) => row.getByLabel(choose(["否定", "既往", "家族歴"]), { exact: true }).click()),
    start: onRow((row) => fillAnew(row.getByLabel("開始日"), choose(["2020-01-05", "2021-07-30"]))),
    outcome: onRow((row) => row.getByRole("combobox").selectOption(choose(["cured", "died"]))),
    note: () => fillAnew(page.locator("#note"), choose(["頭痛あり", "著変なし"])),
    patient: () => fillAnew(page.getByLabel("患者ID"), choose(["7", "108"])),
  };
}

for (const first of [1, 2]) {
  test(`in any sequence of actions, one undo takes back one, and the export is what is shown (seed ${first})`, async () => {
    const page = await open();
    let seed = first * 7919;
    const choose = (items) => items[(seed = (seed * 48271) % 2147483647) % items.length];
    const actions = Object.entries(actionsOn(page, choose));
    const key = async (name) => (await page.locator("main").focus(), page.keyboard.press(name));
    const [states, done] = [[await seen(page)], []];
    while (done.length < 45) {
      const [name, act] = choose(actions);
      if ((await act()) === false) continue;
      const now = await seen(page);
      // Choosing what is chosen already may or may not be a step, so the walk back starts anew from here.
      if (JSON.stringify(now) === JSON.stringify(states.at(-1))) states.length = 0;
      states.push(now);
      done.push(name);
      if (states.length < 2) continue;
      await key("Control+z");
      assert.deepEqual(await seen(page), states.at(-2), `undo after ${done}`);
      if (choose([true, true, true, false])) await key("Control+y");
      else states.pop();
      assert.deepEqual(await seen(page), states.at(-1), `redo after ${done}`);

      const { rows } = states.at(-1);
      const shown = rows.filter(({ standing }) => standing === "listed");
      const [[value]] = states.at(-1).fields;
      if (value) assert.ok(shown.some(({ name }) => name === value), `the pad's pick is listed after ${done}`);
      if (done.length % 15 > 0 || shown.length === 0) continue;
      const { said, records } = await exportAs(page, FHIR);
      const conditions = records.filter(({ resourceType }) => resourceType === "Condition");
      const own = shown.filter(({ controls }) => !controls.slice(2, 6).includes(true));
      assert.deepEqual(
        conditions.map((it) => [it.code.text, !!extensionOf(it, "DiagnosisType"), it.onsetDateTime]),
        own.map(({ name, controls }) => [name, controls[0], controls[6]]),
      );
      for (const row of rows) assert.ok(own.includes(row) || row.standing === "removed" || said.includes(row.name), `${row.name} in ${said}`);
    }
    for (const state of states.reverse().slice(1)) {
      await key("Control+z");
      assert.deepEqual(await seen(page), state, `all the way back from ${done}`);
    }
    assert.deepEqual(page.problems, []);
  });
}

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { eventsOf, get, recognized, set, show, useHost } from "../support/host.mjs";
import { inkOf } from "../support/samples.mjs";

const open = useHost();
const lexicon = readFileSync(new URL("../fixtures/version-2.lexicon", import.meta.url));

function openWith(attributes, more = "") {
  const body = `<karute-ink lexicon="ours.lexicon" ${attributes}></karute-ink>${more}`;
  return open(body, { routes: { "ours.lexicon": lexicon } });
}

function setAttribute(field, name, value) {
  return field.evaluate((element, pair) => element.setAttribute(...pair), [name, value]);
}

test("neighbours are read by value or by ink, and a given problem outranks them", async () => {
  const others = `<input id="typed" value="くしゃみ、目がかゆい"><karute-ink id="pad" ink-only></karute-ink>`;
  const { page, field } = await openWith(`neighbours="typed missing"`, others);
  const problem = async () => (await recognized(field)).narrowing.problems[0];
  await show(field, inkOf("糖尿病"));
  assert.equal(await problem(), "allergy");
  await set(page.locator("#pad"), "strokes", inkOf("高血圧症"));
  await setAttribute(field, "neighbours", "pad");
  assert.equal(await problem(), "heart");
  await setAttribute(field, "problem", "allergy");
  assert.equal(await problem(), "allergy");
});

test("an unknown document type is an error that keeps the ink, until it is mended", async () => {
  const { page, field } = await openWith(`document-type="x"`);
  await assert.rejects(show(field, inkOf("糖尿病")));
  const [error] = await eventsOf(page, "karute-error");
  assert.match(error.message, /unknown document type "x"/);
  assert.equal((await get(field, "strokes")).length, inkOf("糖尿病").length);
  await setAttribute(field, "document-type", "slow");
  assert.equal((await recognized(field)).candidates[0].text, "糖尿病");
});

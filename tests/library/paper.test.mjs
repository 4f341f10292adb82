import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { compileLexicon, inJapanese, KaruteInkError } from "karute-ink";
import { bundledTemplates, createFormReader } from "karute-ink/paper";

const sample = readFileSync(new URL("../../forms/filled-sample.jpg", import.meta.url));
const reader = await createFormReader();
after(() => reader.dispose());

const failsWith = (promise, kind) =>
  assert.rejects(promise, (error) => error instanceof KaruteInkError && error.kind === kind);
const fieldsOf = (reading) =>
  Object.fromEntries(reading.fields.map((field) => [field.name, field]));

test("it reads the filled sample", async () => {
  const progress = [];
  const reading = await reader.read(sample, { onProgress: (it) => progress.push(it) });
  const { diagnosis, history, noAllergy, drugAllergy, plan } = fieldsOf(reading);
  assert.equal(reading.form, "first-visit");
  assert.ok(Math.abs(reading.angle - 2.5) < 0.1);
  assert.deepEqual(
    [diagnosis.verdict, diagnosis.words[0].candidates[0].codes.icd10],
    ["sure", "I500"],
  );
  assert.equal(history.text, "高血圧症\n糖尿病");
  assert.deepEqual([noAllergy.checked, drugAllergy.checked, plan.verdict], [true, false, "empty"]);
  assert.deepEqual(progress.at(-1), { done: 14, total: 14 });
  assert.equal(reading.preview.pixels.length, reading.preview.width * reading.preview.height);
});

test("bad input is refused by kind, and the reader goes on", async () => {
  const [{ image }] = bundledTemplates();
  await failsWith(reader.read(sample.subarray(0, 50_000)), "invalid-image");
  await failsWith(reader.read(42), "invalid-options");
  await failsWith(reader.read(sample, { page: 2 }), "invalid-options");
  await failsWith(reader.read(sample, { page: 0.5 }), "invalid-options");
  await failsWith(reader.read("no-such-scan.png"), "download-failed");
  await failsWith(
    reader.addTemplate({ name: "first-visit", image, fields: Buffer.from("{") }),
    "invalid-template",
  );
  await failsWith(createFormReader({ lexicon: Buffer.from("胃炎\n") }), "invalid-lexicon");
  assert.equal(await reader.countPages(new Blob([sample])), 1);
  assert.equal((await reader.read(image)).form, "first-visit");
});

test("a fault in a choice's field is named in Japanese", async () => {
  const [{ image }] = bundledTemplates();
  const field = { name: "性別", box: [10, 10, 30, 30], content: "choice" };
  const fields = Buffer.from(JSON.stringify({ version: 1, fields: [field] }));
  const refusal = await reader.addTemplate({ name: "own", image, fields }).catch(inJapanese);
  assert.match(refusal, /欄 "性別"：選択欄には、value のある options が必要です$/);
});

test("each reader has its own templates and lexicon, and takes calls in order", async () => {
  const { bytes } = await compileLexicon([
    { name: "own.tsv", bytes: Buffer.from("name\tward\n急性胃炎\tW1\n") },
  ]);
  const own = await createFormReader({ templates: [], lexicon: bytes });
  const [, read, , removed] = await Promise.all([
    own.addTemplate(bundledTemplates()[0]),
    own.read(sample),
    own.removeTemplate("first-visit"),
    own.read(sample),
  ]);
  assert.deepEqual(fieldsOf(read).secondDiagnosis.words[0].candidates[0].codes, { ward: "W1" });
  assert.notEqual(fieldsOf(read).diagnosis.verdict, "sure");
  assert.deepEqual([removed.form, removed.angle, removed.fields], [null, null, []]);
  own.dispose();
  await failsWith(own.read(sample), "disposed");
});

test("it reads a fax and the pages of a PDF, opens a PDF as a blank, and outlives a damaged one", async () => {
  const fixture = (name) => readFileSync(new URL(`../fixtures/paper/${name}`, import.meta.url));
  const pdf = fixture("two-pages.pdf");
  assert.equal(fieldsOf(await reader.read(fixture("fax.tif"))).diagnosis.text, "うっ血性心不全");
  assert.equal(await reader.countPages(pdf), 2);
  await failsWith(reader.read(pdf), "invalid-options");
  await failsWith(reader.read(pdf.subarray(0, 9_000)), "invalid-image");
  await failsWith(reader.read(Buffer.from("%PDF-1.4\n%%EOF")), "invalid-image");
  await failsWith(reader.addTemplate({ name: "two", image: pdf }), "invalid-image");
  // It is drawn, and then found to have no ruled lines.
  await failsWith(reader.addTemplate({ name: "bare", image: fixture("corner.pdf") }), "invalid-template");
  const { diagnosis, noAllergy } = fieldsOf(await reader.read(pdf, { page: 1 }));
  assert.deepEqual([diagnosis.text, noAllergy.mark], ["うっ血性心不全", "tick"]);
  assert.equal((await reader.read(pdf, { page: 2 })).form, "referral");
});

test("it proposes the fields of a blank, reads by chosen forms alone, and checks corrections", async () => {
  const blank = await reader.propose(new URL("../fixtures/paper/own-form.png", import.meta.url), { turns: -4 });
  assert.deepEqual([blank.width, blank.filledIn, blank.fields[3].heading], [1240, [], "家族歴"]);
  const fields = blank.fields.map(({ field, heading }) => ({ ...field, name: heading }));
  await reader.addTemplate({ name: "own", image: blank.image, fields: Buffer.from(JSON.stringify({ version: 1, fields })) });
  assert.equal((await reader.read(sample, { forms: ["own", "referral"] })).form, null);
  const [family, date] = await reader.check("own", [
    { name: "家族歴", words: [{ text: "胃癌" }] },
    { name: "記入日", words: [{ text: "R7.10.7" }] },
  ]);
  assert.deepEqual([family.words[0].entry.codes.icd10, family.words[0].entry.flags, date.date], ["C169", ["family"], "2025-10-07"]);
  await failsWith(reader.check("own", [{ name: "diagnosis" }]), "invalid-options");
  await failsWith(reader.check("none", []), "invalid-options");
  await failsWith(reader.check("own"), "invalid-options");
  await failsWith(reader.read(sample, { forms: "own" }), "invalid-options");
  await failsWith(reader.propose(sample, { turns: 0.5 }), "invalid-options");
});

test("it reads a sheet feeder's JPEG and a compact PDF, and refuses a PDF whose JPEG is cut off", async () => {
  const file = (name) => new URL(`../fixtures/paper/scanners/${name}`, import.meta.url);
  for (const name of ["dnl.jpg", "dnl.pdf", "mask.pdf", "big.tif"]) {
    const { width, height, preview } = await reader.read(file(name));
    assert.deepEqual([width, height, preview.pixels[0] < 9, preview.pixels.at(-1) > 246], [48, 32, true, true], name);
  }
  assert.match(await reader.read(file("cut-jpeg.pdf")).catch(inJapanese), /途中で切れている/);
});

test("a heading says whose names stand under it, and the present illness is the patient's own", async () => {
  const { mentionsOf } = await import("../../dist/paper.js");
  const headings = ["父の病名", "既往歴", "現病歴", "History of present illness"];
  assert.deepEqual(headings.map(mentionsOf), ["family", "past", undefined, undefined]);
});

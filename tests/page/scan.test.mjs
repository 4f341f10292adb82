import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { test } from "node:test";
import * as app from "./app.mjs";
import { addQuestionnaire, choose, exported, field, fixture, readSample, texts, upload } from "./scanning.mjs";

const { goTo, press } = app;
const open = app.useApp();

const isPaper = (path) => /\/(paper|english)-/.test(path);

test("the sample is matched, outlined, read, corrected and exported", async () => {
  const { page } = await open();
  await readSample(page);
  await page.getByRole("heading", { name: "初診記録" }).waitFor();
  assert.equal(await page.locator(".scan-picture polygon").count(), 14);
  assert.deepEqual(await texts(field(page, "diagnosis")), ["うっ血性心不全"]);
  assert.ok(await field(page, "diagnosis").locator(".close-up").isVisible());
  assert.ok(await field(page, "noAllergy").getByRole("checkbox").isChecked());

  await page.evaluate(
    await readFile(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"),
  );
  assert.deepEqual(
    await page.evaluate(async () => (await globalThis.axe.run()).violations.map(({ id }) => id)),
    [],
  );

  await field(page, "secondDiagnosis").getByRole("textbox").fill("慢性胃");
  await field(page, "secondDiagnosis")
    .getByRole("button", { name: /慢性胃炎/ })
    .first()
    .click();
  await field(page, "history").getByRole("textbox").first().fill("<b>不明</b>");
  await field(page, "noAllergy").getByRole("checkbox").uncheck();
  // An outline leads to its field, also to one that is folded away.
  await page.locator('[data-outline="patient"]').click();
  await press(field(page, "patient"), "追加");
  await page.keyboard.insertText("見本");

  const { version, pages } = await exported(page);
  const byName = Object.fromEntries(pages[0].fields.map((it) => [it.name, it]));
  const summary = (name) =>
    byName[name].entries.map(({ text, status, codes }) => [text, status, codes.icd10])[0];
  assert.deepEqual([version, pages[0].form], [1, "first-visit"]);
  assert.deepEqual(summary("diagnosis"), ["うっ血性心不全", "sure", "I500"]);
  assert.deepEqual(summary("secondDiagnosis"), ["慢性胃炎", "corrected", "K295"]);
  assert.deepEqual(summary("history"), ["<b>不明</b>", "corrected", undefined]);
  assert.deepEqual(summary("patient"), ["見本", "corrected", undefined]);
  assert.deepEqual([byName.noAllergy.checked, byName.noAllergy.status], [false, "corrected"]);
  assert.deepEqual([byName.plan.status, byName.plan.entries], ["empty", []]);
});

test("a bad file loses no other, and an unknown form is read once its blank is added", async () => {
  const { page } = await open({ viewport: { width: 360, height: 740 } });
  await goTo(page, "scan");
  const own = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 800, height: 600 });
    const context = Object.assign(canvas.getContext("2d"), { lineWidth: 2 });
    for (const box of [
      [40, 40, 500, 90],
      [40, 130, 720, 260],
      [300, 390, 460, 150],
    ])
      context.strokeRect(...box);
    return canvas.toDataURL().split(",")[1];
  });
  const ownFile = (name) => ({ name, mimeType: "image/png", buffer: Buffer.from(own, "base64") });
  const bad = { name: "<i>bad.png", mimeType: "image/png", buffer: Buffer.from("no image") };
  await choose(page, "画像を選ぶ", [
    ownFile("scan.png"),
    bad,
    await upload("letter.png", "forms/templates/referral.png"),
  ]);
  await page.locator(".scan-tabs button").nth(1).waitFor();
  assert.match(
    await page.locator(".scan-failures").textContent(),
    /<i>bad\.png: 画像として読めません/,
  );
  await page.getByText("登録されたどの用紙とも一致しません").waitFor();

  const fields = {
    version: 1,
    title: "院内票",
    fields: [{ name: "note", box: [40, 130, 720, 260] }],
  };
  const fieldFile = {
    name: "ward.json",
    mimeType: "",
    buffer: Buffer.from(JSON.stringify(fields)),
  };
  await choose(page, "自院の用紙を追加", [fieldFile, ownFile("ward.png")]);
  await page.getByRole("heading", { name: "院内票" }).waitFor();
  assert.deepEqual(
    (await exported(page)).pages.map(({ form }) => form),
    ["ward", "referral"],
  );
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("paper's files are fetched on first use, work offline after it, and no scan is kept", async () => {
  const { page, server } = await open({ offline: true });
  await goTo(page, "scan");
  await page.getByText("ここにスキャン画像をドロップ").waitFor();
  assert.deepEqual(server.requests.filter(isPaper), []);

  const scan = await upload("patient.jpg", "forms/filled-sample.jpg");
  await choose(page, "画像を選ぶ", [scan]);
  await field(page, "diagnosis").waitFor();
  assert.ok(server.requests.some((path) => isPaper(path) && path.endsWith(".wasm")));
  assert.deepEqual(
    server.requests.filter((path) => path.includes("patient")),
    [],
  );

  await exported(page);
  await server.close();
  await page.reload();
  await page.getByText("ここにスキャン画像をドロップ").waitFor();
  assert.equal(await page.locator(".scan-field").count(), 0);
  await readSample(page);
  assert.deepEqual(await texts(field(page, "secondDiagnosis")), ["急性胃炎"]);
});

test("the PDF module is fetched for the first PDF, whose pages are each read", async () => {
  const { page, server } = await open({ offline: true });
  const pdfModules = () => server.requests.filter((path) => path.includes("/paper-pdf-"));
  await readSample(page);
  assert.deepEqual(pdfModules(), []);
  await choose(page, "画像を選ぶ", [await fixture("letters.pdf", "two-pages.pdf")]);
  await page.locator(".scan-tabs button").nth(2).waitFor();
  assert.notDeepEqual(pdfModules(), []);
  assert.deepEqual((await exported(page)).pages.map(({ form }) => form), ["first-visit", "first-visit", "referral"]);
});

test("choices, dates and denied names are shown, corrected and exported", async () => {
  const { page } = await open();
  await goTo(page, "scan");
  await addQuestionnaire(page);
  await choose(page, "画像を選ぶ", [await fixture("questionnaire.png")]);
  await field(page, "pregnancy").getByText("同時には選べないもの").waitFor();
  const summary = async () => Object.fromEntries((await exported(page)).pages[0].fields.map((it) => [it.name, it]));

  const read = await summary();
  assert.deepEqual([read.sex.chosen, read.sex.status], [["女"], "sure"]);
  assert.deepEqual([read.pregnancy.chosen, read.pregnancy.status], [["はい", "いいえ"], "unconfirmed"]);
  assert.deepEqual([read.born.read, read.born.date], ["2025/10/7", "2025-10-07"]);

  await field(page, "pregnancy").getByRole("checkbox", { name: /はい/ }).uncheck();
  await field(page, "sex").getByRole("checkbox", { name: /男/ }).check();
  await field(page, "history").getByRole("button", { name: /糖尿病\s*E14$/ }).first().click();
  const corrected = await summary();
  assert.deepEqual([corrected.pregnancy.chosen, corrected.sex.chosen], [["いいえ"], ["男"]]);
  const [denied] = corrected.history.entries;
  assert.deepEqual([denied.status, denied.codes, denied.flags], ["confirmed", {}, ["denied", "past"]]);

  for (const name of ["否定されている", "過去のもの"]) {
    await field(page, "history").getByRole("checkbox", { name }).first().uncheck();
  }
  assert.equal((await summary()).history.entries[0].codes.icd10, "E14");
});

test("a correction that is typed as a relative's disease is exported flagged, without codes", async () => {
  const { page } = await open();
  await readSample(page);
  const row = field(page, "diagnosis");
  await row.getByRole("textbox").fill("父 胃癌");
  await row.getByRole("button", { name: /^選ぶ: 胃癌 C/ }).first().click();
  const entry = async () => (await exported(page)).pages[0].fields.find(({ name }) => name === "diagnosis").entries[0];
  const flagged = await entry();
  assert.deepEqual([flagged.text, flagged.flags, flagged.codes], ["胃癌", ["family"], {}]);
  await row.getByLabel("家族のもの").uncheck();
  assert.match((await entry()).codes.icd10, /^C16/);
});

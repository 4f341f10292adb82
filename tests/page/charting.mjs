// What a doctor does on the chart, and what she then sees and exports.

import { assertValidFhir } from "../support/fhir.mjs";
import { option, part } from "../support/host.mjs";
import * as app from "./app.mjs";
import { encode, file } from "./masters.mjs";

export const FHIR = "FHIR で書き出す";
export const RECEIPT = "レセプトで書き出す";
export const CLINS = "JP-CLINS で書き出す";
export const GO_ON = "このまま書き出す";

/** Each row maps column numbers, from 1, to values. */
function master(name, width, rows) {
  const line = (row) => Array.from({ length: width }, (_, at) => `"${row[at + 1] ?? ""}"`).join(",");
  return file(name, encode(rows.map((row) => `${line({ 1: "0", ...row })}\r\n`).join(""), "shift_jis"));
}

const DISEASES = [
  ...["急性胃炎", "胃癌", "インフルエンザ", "うっ血性心不全", "高血圧症", "２型糖尿病", "中耳炎", "洞頻脈", "洞徐脈"],
  ...["大腿骨頚部内側骨折", "ヘリコバクター・ピロリ感染胃炎", "びまん性大細胞型Ｂ細胞性リンパ腫"],
].map((name) => ({ 6: name }));

/** Masters with all four codes for each name. The diseases' codes are made up. */
export const MASTERS = [
  master(
    "b_20260101.txt",
    46,
    [...DISEASES, { 6: "骨折", 19: "01" }, { 6: "健康診断", 20: "1" }].map((row, at) => {
      const serial = String(at).padStart(2, "0");
      return { 2: "B", 3: `99000${serial}`, 4: `99000${serial}`, 11: `200000${serial}`, 13: `AB${serial}`, 16: `K2${serial}`, 24: "99999999", ...row };
    }),
  ),
  master(
    "z_20260101.txt",
    19,
    [["2056", "右"], ["4012", "急性"], ["8002", "の疑い"], ["8142", "の既往"], ["8076", "の予防"]].map(([code, name]) => ({ 2: "Z", 3: code, 7: name, 16: "99999999", 17: `2700${code}` })),
  ),
];

/** Products with made-up codes. */
export const DRUGS = master(
  "y_ALL20260101.csv",
  42,
  ["アムロジピン錠５ｍｇ", "アムロジピン錠２．５ｍｇ", "ムコスタ錠１００ｍｇ", "カロナール錠２００　２００ｍｇ", "カロナール錠３００　３００ｍｇ", "ロキソニン錠６０ｍｇ", "モーラステープ２０ｍｇ", "ヒルドイドソフト軟膏０．３％"].map(
    (name, at) => ({ 2: "Y", 3: `61990000${at}`, 5: name, 30: "20260101", 31: "99999999", 32: `999900${at}F1010` }),
  ),
);

export async function useFiles(page, ...files) {
  await app.importFiles(page, ...files);
  await app.goTo(page, "record");
}

/** Searches by keyboard, and picks the candidate of that name. */
export async function typeDiagnosis(page, query, name = query) {
  await app.pad(page).evaluate((element) => element.showPad());
  await app.typeName(page, query);
  await option(app.pad(page), name).click();
}

export async function typeValue(page, field, text) {
  await (typeof field === "string" ? app.chartField(page, field) : field).focus();
  await page.keyboard.press("Enter");
  await page.keyboard.insertText(text);
  await option(page.locator(".chart"), text.replace(/[.()]/g, "\\$&")).click();
}

/** Types in a field, and picks the first candidate or the first that has this text. */
export async function typeLine(page, field, text, hasText) {
  await (typeof field === "string" ? app.chartField(page, field) : field).focus();
  await page.keyboard.press("Enter");
  await page.keyboard.insertText(text);
  await page.locator(".chart").getByRole("option").filter({ hasText }).first().click();
}

export const orders = (page) => page.locator(".orders > li");
export const ofType = (records, type) => records.filter(({ resourceType }) => resourceType === type);

export async function openRow(row) {
  const opener = row.getByRole("button", { name: /の詳細$/ });
  if ((await opener.getAttribute("aria-expanded")) === "false") await opener.click();
  return row;
}

export const undo = (page) => part(page.locator(".chart"), "undo").click();

export async function endConsultation(page) {
  await app.press(page, "診療を終了");
  await app.confirm(page, "消去して終了");
}

/** Opens the dialog of the receipt and JP-CLINS, unless it is open, and names the sender. */
export async function openHandover(page) {
  if (await page.locator("dialog.handover").isVisible()) return;
  await app.press(page, "レセプト・共有");
  await page.getByLabel("医療機関番号").fill("1311234567");
  await page.getByLabel("診療科").fill("内科");
}

/**
 * Exports, agreeing to whatever is asked first. Gives what was `said` first, and the file's
 * `records`: FHIR resources or SY lines, and none if no file could be saved.
 */
export async function exportAs(page, format) {
  if (format !== FHIR) await openHandover(page);
  const downloads = [];
  let arrived;
  const saved = new Promise((resolve) => (arrived = resolve));
  const keep = (download) => arrived(downloads.push(download));
  page.on("download", keep);
  await app.press(page, format);
  const review = page.getByRole("alertdialog");
  const said = (await review.isVisible()) ? await review.innerText() : "";
  const isEmpty = said !== "" && !said.includes(GO_ON);
  if (said) await app.press(review, isEmpty ? "閉じる" : GO_ON);
  await review.waitFor({ state: "detached" });
  if (!isEmpty) await saved;
  page.off("download", keep);
  if (format !== FHIR) await app.press(page.locator("dialog.handover"), "閉じる");
  await page.locator("dialog").waitFor({ state: "detached" });
  if (downloads.length === 0) return { said, records: [] };
  const bytes = Buffer.concat(await (await downloads[0].createReadStream()).toArray());
  if (format === RECEIPT) return { said, records: new TextDecoder("shift_jis").decode(bytes).trimEnd().split("\r\n") };
  const bundle = JSON.parse(bytes);
  assertValidFhir(bundle);
  return { said, records: bundle.entry.map(({ resource }) => resource) };
}

export async function exportedNames(page, format = FHIR) {
  const { records } = await exportAs(page, format);
  return records.filter(({ resourceType }) => resourceType === "Condition").map(({ code }) => code.text);
}

export const extensionOf = (resource, name) => resource.extension?.find(({ url }) => url.endsWith(name))?.valueCodeableConcept;

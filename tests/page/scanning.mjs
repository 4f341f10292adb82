// What the tests of the Scan view share.

import { readFile } from "node:fs/promises";
import { goTo, press, saveWith } from "./app.mjs";

const root = new URL("../../", import.meta.url);

export const upload = async (name, path) => ({ name, mimeType: "", buffer: await readFile(new URL(path, root)) });
export const fixture = (name, file = name) => upload(name, `tests/fixtures/paper/${file}`);
export const field = (page, name) => page.locator(`[data-field="${name}"]`);
export const texts = (scope) => scope.getByRole("textbox").evaluateAll((inputs) => inputs.map((input) => input.value));
export const summary = (page) => page.locator(".scan-toolbar [role=status]");
export const tabs = (page) => page.locator(".scan-tabs button");
export const idle = (page) => page.locator(".scan-progress").waitFor({ state: "hidden" });
export const byName = ({ fields }) => Object.fromEntries(fields.map((it) => [it.name, it]));

export async function choose(page, buttonName, files) {
  const chooser = page.waitForEvent("filechooser");
  await press(page, buttonName);
  await (await chooser).setFiles(files);
}

export async function readSample(page) {
  await goTo(page, "scan");
  await press(page, "見本を試す");
  await field(page, "diagnosis").waitFor();
}

export async function exported(page, buttonName = "JSON を保存") {
  return JSON.parse((await saveWith(page, buttonName)).buffer);
}

/** A field that was left blank is folded away until its outline is pressed. */
export async function unfolded(page, name) {
  await page.locator(`[data-outline="${name}"]`).dispatchEvent("click");
  return field(page, name);
}

/** Returns the field's row. */
export async function addWord(page, name, text) {
  await press(await unfolded(page, name), "追加");
  await page.keyboard.insertText(text);
  return field(page, name);
}

export async function addQuestionnaire(page) {
  const files = ["png", "json"].map((it) => upload(`questionnaire.${it}`, `forms/examples/questionnaire.${it}`));
  await choose(page, "自院の用紙を追加", await Promise.all(files));
  await page.locator(".scan-templates.own li").waitFor();
}

import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import { PHONE, TABLET } from "../support/browser.mjs";
import { set } from "../support/host.mjs";
import { inkOf } from "../support/samples.mjs";
import * as app from "./app.mjs";
import { CLINIC_LIST, DISEASE_ZIP, encode, file, MODIFIER_MASTER } from "./masters.mjs";

const { goTo } = app;
const open = app.useApp();

for (const [language, device, viewport] of [
  ["Japanese", "tablet", TABLET],
  ["English", "phone", PHONE],
]) {
  test(`axe-core finds nothing in any view, in ${language} on a ${device}`, async () => {
    const { page } = await open({ viewport });
    if (language === "English") await app.press(page, "English");
    await audit(page, "the empty record");

    await app.importFiles(page, file("names.txt", encode("頭痛\r\n", "euc-jp")));
    await audit(page, "a failed import");
    await app.importFiles(page, DISEASE_ZIP, MODIFIER_MASTER, CLINIC_LIST);
    await audit(page, "a build report");

    await goTo(page, "record");
    await app.pick(page, "右急性中耳炎の疑い");
    await audit(page, "a filled record");

    await goTo(page, "practice");
    await set(app.pad(page, "practice"), "strokes", inkOf("洞頻脈"));
    await app.view(page, "practice").locator(".button.primary").click();
    await audit(page, "practice");

    await goTo(page, "privacy");
    await audit(page, "privacy");
    await page.locator(".button.danger").click();
    await audit(page, "a confirmation");
  });
}

// Chromium, without the features that Safari lacked before 16.4.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "../support/axe.mjs";
import * as host from "../support/host.mjs";
import { inkOf } from "../support/samples.mjs";

const { fieldWith, formData, get, pickSample, set, submit } = host;
const open = host.useHost();

function removeFeatures() {
  delete HTMLElement.prototype.attachInternals;
  delete ShadowRoot.prototype.adoptedStyleSheets;
  delete HTMLElement.prototype.showPopover;
  const { define } = CustomElementRegistry.prototype;
  CustomElementRegistry.prototype.define = function (name, element) {
    Object.defineProperty(element, "formAssociated", { value: false });
    define.call(this, name, element);
  };
}

function openOld(body) {
  const headers = { "content-security-policy": `${host.STRICT_CSP}; style-src 'unsafe-inline'` };
  return open(body, { headers, prepare: (page) => page.addInitScript(removeFeatures) });
}

test("without attachInternals it has its pad, and validates and submits through hidden inputs", async () => {
  const { page, field } = await openOld(fieldWith(`required entry-name="coded"`));
  assert.equal((await field.locator("canvas").boundingBox()).height, 220);
  assert.equal(await submit(page), null);
  const validity = (element) => [element.checkValidity(), element.validity.valueMissing, element.validationMessage];
  assert.deepEqual(await field.evaluate(validity), [false, true, "病名を書いて、候補を選んでください"]);

  await pickSample(field, "急性胃炎");
  const { diagnosis, coded } = await submit(page);
  assert.deepEqual([diagnosis, JSON.parse(coded).codes.icd10], ["急性胃炎", "K291"]);
  await audit(page);
  await field.evaluate((element) => element.form.reset());
  assert.deepEqual([await host.remains(field), await formData(page)], [host.NOTHING, { diagnosis: "", coded: "" }]);
  assert.deepEqual(page.problems, []);
});

test("without attachInternals a compact field follows its label, its fieldset and its ink", async () => {
  const { page, field } = await openOld(`<fieldset>${fieldWith("compact")}</fieldset>`);
  await page.getByText("病名", { exact: true }).click();
  assert.equal(await host.part(field, "title").innerText(), "病名");
  await host.show(field, inkOf("急性胃炎"));
  assert.equal(await submit(page), null);
  await set(page.locator("form > fieldset"), "disabled", true);
  assert.deepEqual([await submit(page), await field.locator("canvas").count()], [{}, 0]);
  await set(page.locator("form > fieldset"), "disabled", false);
  await set(field, "value", "一行目\n二行目");
  await field.evaluate((element) => element.replaceChildren());
  assert.deepEqual(await submit(page), { diagnosis: await get(field, "value") });
});

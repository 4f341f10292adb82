import assert from "node:assert/strict";
import axe from "axe-core";

/** Fails on any finding of axe-core, and if the page scrolls sideways. */
export async function audit(page, what) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  const found = await page.evaluate(async () => {
    const { violations } = await window.axe.run({ preload: false, resultTypes: ["violations"] });
    const { scrollWidth, clientWidth } = document.documentElement;
    return [
      ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      ...(scrollWidth > clientWidth ? ["scrolls sideways"] : []),
    ];
  });
  assert.deepEqual(found, [], what);
}

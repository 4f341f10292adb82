// The package on one origin, as on a CDN, and the page on another.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { DIST, eventsOf, FIELD, formData, pickSample, useHost } from "../support/host.mjs";
import { serve } from "../support/server.mjs";

const open = useHost();
const manual = readFileSync(new URL("../../docs/element.md", import.meta.url), "utf8");
const [, DOCUMENTED] = /Content-Security-Policy: (.*cdn\.example\.com.*)/.exec(manual);

async function openFromCdn(t, adjust = (policy) => policy) {
  const cdn = await serve(DIST, { base: "/karute-ink/dist/", headers: { "access-control-allow-origin": "*" } });
  t.after(cdn.close);
  const policy = adjust(DOCUMENTED.replaceAll("https://cdn.example.com", new URL(cdn.url).origin));
  const headers = { "content-security-policy": policy };
  return { cdn, ...(await open(FIELD, { script: `${cdn.url}element.js`, headers })) };
}

test("one script tag works from another origin, under the policy that the manual gives", async (t) => {
  const { page, field, server } = await openFromCdn(t);
  await pickSample(field, "急性胃炎");
  assert.deepEqual([await formData(page), page.workers().length, page.problems], [{ diagnosis: "急性胃炎" }, 1, []]);
  assert.deepEqual(server.requests.filter((path) => !path.endsWith("favicon.ico")), ["/clinic/forms/"]);
});

test("under Trusted Types, the pen and the paper reader each get their own worker", async (t) => {
  const strict = (policy) => `${policy}; require-trusted-types-for 'script'; trusted-types karute-ink`;
  const { page, field, cdn } = await openFromCdn(t, strict);
  await pickSample(field, "急性胃炎");
  const pages = await page.evaluate(async (base) => {
    const reader = await (await import(`${base}paper.js`)).createFormReader({ templates: [] });
    return reader.countPages(`${base}paper-referral.png`);
  }, cdn.url);
  assert.equal(pages, 1);
});

test("a policy that forbids the worker is named as the cause", async (t) => {
  const { page, field } = await openFromCdn(t, (policy) => policy.replace("blob:", "'self'"));
  assert.match(await field.getByRole("alert").innerText(), /worker-src に blob: が必要/);
  assert.equal((await eventsOf(page, "karute-error"))[0].kind, "worker-failed");
});

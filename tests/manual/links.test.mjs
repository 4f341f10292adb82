import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/process.mjs";
import { anchorsOf, linksOf, PAGES } from "./pages.mjs";

function follow(page, link) {
  const [path, anchor] = link.split("#");
  return { file: path ? posix.join(posix.dirname(page), path) : page, anchor };
}

test("every link leads to a file, and to a heading if it names one", () => {
  const isBroken = ({ file, anchor }) =>
    !existsSync(join(root, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  const broken = PAGES.flatMap((page) =>
    linksOf(page).flatMap((link) => (isBroken(follow(page, link)) ? [`${page}: ${link}`] : [])),
  );
  assert.deepEqual(broken, []);
});

test("the README links to every page of the manual", () => {
  const linked = linksOf("README.md").map((link) => follow("README.md", link).file);
  assert.deepEqual(PAGES.filter((page) => page.startsWith("docs/") && !linked.includes(page)), []);
});

test("every npm script that a page names exists", () => {
  const { scripts } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const page of PAGES) {
    for (const [, name] of readFileSync(join(root, page), "utf8").matchAll(/npm run ([\w:-]+)/g)) {
      assert.ok(name in scripts, `${page}: npm run ${name}`);
    }
  }
});

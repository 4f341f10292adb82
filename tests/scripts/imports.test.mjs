import assert from "node:assert/strict";
import { test } from "node:test";
import { checkCrate } from "../../scripts/imports/rust.mjs";
import { checkScripts } from "../../scripts/imports/script.mjs";

const sources = (files) => new Map(Object.entries(files));
const crate = (files) => checkCrate("src/lib.rs", sources(files));

const LAYERS = {
  "src/lib.rs": "mod ink;\n\n#[cfg(feature = \"all\")]\npub mod read;\n\npub use read::{text::Note as Text, Reader};\n",
  "src/ink.rs": "use std::fmt;\n",
  "src/read/mod.rs": "mod entry;\nmod text;\n\npub use text::Note;\npub struct Reader;\n",
  "src/read/entry.rs": "use super::Reader;\nuse crate::ink::{self, Point};\n",
  "src/read/text.rs": "use super::entry::Entry;\n",
};

test("a crate whose imports run one way passes", () => {
  assert.deepEqual(crate(LAYERS), []);
});

test("an import from a lower group fails, however it is spelled", () => {
  for (const source of [
    "use crate::read::Reader;",
    "use crate::Text;",
    "use crate::{\n    ink::{self, Point},\n    Reader,\n};",
    "fn quote() -> char {\n    super::read::go('\"', \"\")\n}",
  ]) {
    const [first] = crate({ ...LAYERS, "src/ink.rs": source });
    assert.equal(first, "src/ink.rs imports crate::read, which stands below it in src/lib.rs", source);
  }
});

test("a ring among siblings fails at any depth, even through a name that a parent passes on", () => {
  for (const source of ["use super::text::Note;", "use super::Note;", "use crate::Text;"]) {
    assert.deepEqual(crate({ ...LAYERS, "src/read/entry.rs": source }), [
      "ring: crate::read::entry -> crate::read::text -> crate::read::entry (in src/read/entry.rs, src/read/text.rs)",
    ]);
  }
});

test("a ring within one group fails", () => {
  const problems = crate({
    "src/lib.rs": "mod a;\nmod b;\nmod c;\n",
    "src/a.rs": "use crate::b::B;",
    "src/b.rs": "use crate::c::C;",
    "src/c.rs": "use crate::a::A;",
  });
  assert.match(problems.join(), /^ring: crate::a -> crate::b -> crate::c -> crate::a /);
});

test("a glob that could hide a ring fails", () => {
  assert.match(crate({ ...LAYERS, "src/read/entry.rs": "use super::*;" }).join(), /entry.rs imports \*/);
});

test("comments, strings and test modules import nothing, and hide nothing after them", () => {
  const source = [
    "//! See [`crate::Reader`].",
    'const HINT: &str = r#"use "crate::read";"#;',
    "#[cfg(test)]\nmod tests {\n    use super::*;\n    use crate::Reader;\n}\n",
  ].join("\n");
  assert.deepEqual(crate({ ...LAYERS, "src/ink.rs": source }), []);
  assert.notDeepEqual(crate({ ...LAYERS, "src/ink.rs": `${source}use crate::Reader;` }), []);
});

test("a ring among scripts fails, even by a type or a lazy import", () => {
  const files = { "www/lib/a.ts": 'export * from "./deep/b.js";', "www/lib/deep/b.ts": 'import "idb";' };
  assert.deepEqual(checkScripts(sources(files)), []);
  for (const source of ['import type { A } from "../a";', 'await import("../a.ts");']) {
    assert.deepEqual(checkScripts(sources({ ...files, "www/lib/deep/b.ts": source })), [
      "ring: www/lib/a.ts -> www/lib/deep/b.ts -> www/lib/a.ts",
    ]);
  }
});

test("the package may not import the page", () => {
  const problems = checkScripts(sources({ "www/lib/a.ts": 'import "../page/b";', "www/page/b.ts": "" }));
  assert.match(problems.join(), /must not need the page/);
});

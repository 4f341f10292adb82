import assert from "node:assert/strict";
import { test } from "node:test";
import { withoutNames } from "../../measure/ink.mjs";
import { judge, parseLimits } from "../../measure/limits/rows.mjs";

function judged(measure, limit, figures) {
  const [row] = parseLimits(`# A comment\nsubject\tsetting\tmeasure\tlimit\nnames\tlexicon\t${measure}\t${limit}\n`);
  return judge(row, figures);
}

test("a floor and a ceiling hold up to their bound, and no further", () => {
  assert.deepEqual(judged("sure", ">= 95%", { sure: 0.95 }), { holds: true, shown: "95.000%" });
  assert.equal(judged("sure", ">= 95%", { sure: 0.9499 }).holds, false);
  assert.deepEqual(judged("a.b", "<= 0", { a: { b: 0 } }), { holds: true, shown: "0" });
  assert.equal(judged("a.b", "<= 0", { a: { b: 1 } }).holds, false);
});

test("a star takes the worst group", () => {
  const figures = { groups: { first: { sure: 0.9 }, second: { sure: 0.7 } } };
  assert.deepEqual(judged("groups.*.sure", ">= 80%", figures), { holds: false, shown: "70.000%" });
  assert.deepEqual(judged("groups.*.sure", "<= 95%", figures), { holds: true, shown: "90.000%" });
});

test("a figure that was not measured misses its limit", () => {
  for (const figures of [undefined, {}, { groups: {} }, { groups: { a: { sure: 0 }, b: { sure: null } } }]) {
    assert.deepEqual(judged("groups.*.sure", "<= 1%", figures), { holds: false, shown: "none" });
  }
});

test("a row with an unreadable limit is refused", () => {
  assert.throws(() => judged("sure", "about 95%", {}), /cannot read the row/);
});

test("labels leave the list in whichever width it spells them", () => {
  const table = "name\ticd10\nＢ型肝炎\tB169\n慢性Ｂ型肝炎\tB181\n";
  assert.equal(withoutNames(table, ["B型肝炎"]), "name\ticd10\n慢性Ｂ型肝炎\tB181\n");
});

// From what is typed or written to the exported file. The codes are made up.

import assert from "node:assert/strict";
import { test } from "node:test";
import { compileLexicon, createRecognizer, openParts, toClinsCondition, toFhirCondition, toReceiptRecord, withFlag } from "karute-ink";
import { composed } from "../support/samples.mjs";

const NAMES = `病名,ICD10,傷病名コード
胃癌,C169,1000001
糖尿病,E14,1000002
発熱,R509,1000003
インフルエンザ,J111,1000004
圧痛,R529,1000005
気管支喘息,J459,1000006
血清反応陰性関節リウマチ,M0600,1000007
癒着胎盤・出血を伴わない,O730,1000008
Ｂ型肝炎ウイルス感染の既往,Z861,1000009
`;
const MODIFIERS = "修飾語,修飾語コード\n右,2056\nの疑い,8002\nの既往,8142\nの予防,8076\n";
const { bytes } = await compileLexicon([NAMES, MODIFIERS].map((list, at) => ({ name: `${at}.csv`, bytes: Buffer.from(list) })));
const recognizer = await createRecognizer({ lexicon: bytes });

const OPTIONS = { subject: "Patient/1", identifier: "a", startDate: "2026-04-01" };
const status = (condition) => condition.verificationStatus?.coding[0].code ?? "no status";

/** What JP Core, JP-CLINS and the receipt make of it. */
function filed(entry) {
  const writers = [(it) => status(toFhirCondition(it, OPTIONS)), (it) => status(toClinsCondition(it, OPTIONS)), (it) => toReceiptRecord(it, OPTIONS)];
  return writers.map((write) => {
    try {
      return write(JSON.parse(JSON.stringify(entry)));
    } catch (error) {
      assert.equal(error.kind, "invalid-options", error.stack);
      return "refused";
    }
  });
}

const NOWHERE = ["refused", "refused", "refused"];
const sy = (code, modifiers = "", name = "") => `SY,${code},20260401,1,${modifiers},${name},,`;
const typed = async (text) => [...(await recognizer.code(text)).candidates, ...(await recognizer.search(text))];
const written = async (text) => (await recognizer.recognize(composed(text))).candidates;

test("a history or a prevention is billed by its modifier, and is no Condition", async () => {
  for (const [text, record] of [["胃癌の既往", sy("1000001", "8142")], ["インフルエンザの予防", sy("1000004", "8076")]]) {
    for (const [entry] of [await written(text), (await recognizer.code(text)).candidates, await recognizer.search(text)]) {
      assert.deepEqual(filed(entry), ["refused", "refused", record], text);
      assert.deepEqual(filed({ ...entry, flags: undefined }), ["refused", "refused", record], "as an earlier release stored it");
    }
  }
  const [uncoded] = (await (await createRecognizer()).code("胃癌の既往")).candidates;
  assert.deepEqual(filed(uncoded), NOWHERE);
});

test("no answer to a denied or a relative's disease is in any export", async () => {
  const found = [];
  for (const text of ["父 胃癌", "母が糖尿病", "糖尿病陰性", "no fever", "糖尿病なし", "胃癌家族歴", "胃癌の既往なし", "父 胃癌の既往"]) found.push([text, await typed(text)]);
  for (const text of ["圧痛(-)", "糖尿病なし", "父胃癌", "胃癌家族歴"]) found.push([text, await written(text)]);
  for (const [text, entries] of found) {
    assert.ok(entries.some(({ codes }) => codes.receipt), text);
    for (const entry of entries) assert.deepEqual(filed(entry), NOWHERE, `${text}: ${entry.text}`);
  }
});

test("a written suspicion is filed as one", async () => {
  for (const [text, code] of [["胃癌疑", "1000001"], ["気管支喘息?", "1000006"]]) {
    assert.deepEqual(filed((await written(text))[0]), ["unconfirmed", "unconfirmed", sy(code, "8002")], text);
  }
});

test("a cue inside a listed name keeps nothing out of an export", async () => {
  for (const [text, code] of [["血清反応陰性関節リウマチ", "1000007"], ["癒着胎盤・出血を伴わない", "1000008"], ["B型肝炎ウイルス感染の既往", "1000009"]]) {
    for (const entry of await typed(text)) assert.deepEqual(filed(entry), ["confirmed", "confirmed", sy(code)], text);
  }
});

test("a bare entry is read by the same cues", () => {
  for (const text of ["糖尿病なし", "胃癌家族歴", "父　胃癌", "胃癌の既往", "圧痛（－）", "No fever", "インフルエンザ予防"]) {
    for (const codes of [{}, { receipt: "1000001" }]) assert.deepEqual(filed({ text, codes }), NOWHERE, text);
  }
  assert.deepEqual(filed({ text: "胃癌は否定的", codes: { receipt: "1000001" } }), ["no status", "refuted", "refused"]);
  for (const text of ["肺炎疑いにて入院", "suspicious for cancer", "肺炎の可能性が高い", "R/O 肺炎", "肺炎は否定できず"]) {
    assert.deepEqual(filed({ text, match: "free", codes: {} }).slice(0, 2), ["unconfirmed", "unconfirmed"], text);
  }
});

test("a person can set a flag, and clear one that the text or a modifier gives", async () => {
  const [[plain], [past]] = await Promise.all(["胃癌", "右胃癌の既往"].map(typed));
  const before = structuredClone(past);
  for (const flag of ["denied", "past", "family", "prevention"]) {
    assert.deepEqual(filed(withFlag(plain, flag, true)), NOWHERE, flag);
    assert.deepEqual(filed(withFlag(withFlag(plain, flag, true), flag, false)), filed(plain), flag);
  }
  const present = withFlag(past, "past", false);
  assert.deepEqual([present.text, filed(present), past], ["右胃癌", ["confirmed", "confirmed", sy("1000001", "2056")], before]);

  const free = { text: "母親学級", match: "free", codes: {} };
  const cleared = withFlag(free, "family", false);
  assert.deepEqual([filed(free), filed(cleared)[2], filed(withFlag(cleared, "family", true))], [NOWHERE, sy("0000999", "", "母親学級"), NOWHERE]);
  assert.throws(() => withFlag(plain, "sure", true), { kind: "invalid-options" });
});

test("an order is flagged as incomplete exactly when it has open parts", async () => {
  const drugs = await createRecognizer({ lexicon: new TextEncoder().encode("薬品名,receipt\nムコスタ錠100mg,1\nモーラステープ20mg,2\n") });
  for (const [line, open] of [
    ["ムコスタ100 3T 分3 5日分", []],
    ["ムコスタ100 do", ["dose", "daily", "times", "days"]],
    ["ムコスタ100 1T 頓用", ["timing", "count"]],
    ["ムコスタ100 1T 疼痛時 5回分", []],
    ["ムコスタ100 1回1T 週1回 4日分", []],
    ["モーラステープ 腰", ["times", "total"]],
    ["モーラステープ 貼付", ["times", "total"]],
    ["モーラステープ 14枚 1日1回", []],
    ["モーラステープ 1日1枚 7日分", []],
  ]) {
    const [{ order, flags = [] }] = (await drugs.codeOrder(line)).candidates;
    assert.deepEqual([openParts(order), flags.includes("incomplete-order")], [open, open.length > 0], line);
  }
  assert.deepEqual(openParts({ dose: 1, asNeeded: true, timing: "疼痛時", total: 5 }), ["unit", "totalUnit"]);
  drugs.dispose();
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { createRecognizer, toFhirCondition } from "karute-ink";
import { assertValidFhir } from "../support/fhir.mjs";
import { inkOf } from "../support/samples.mjs";

const subject = "Patient/123";
const entry = (text, more) => ({
  text,
  match: "exact",
  codes: { icd10: "H669" },
  modifiers: [],
  ...more,
});
const statusOf = (candidate, options) =>
  toFhirCondition(candidate, { subject, ...options }).verificationStatus?.coding[0].code;

test("codes and modifiers go under JP Core's systems and extensions", () => {
  const candidate = entry("右中耳炎の疑い", {
    codes: {
      icd10: "H66.9,H651",
      receipt: "1000001",
      keyNumber: "20000001",
      exchange: "AB12",
      棚: "3",
    },
    modifiers: [
      { text: "右", position: "prefix", codes: {} },
      { text: "の疑い", position: "suffix", codes: { receipt: "8002", keyNumber: "27000001" } },
    ],
  });
  const options = {
    subject,
    encounter: { reference: "Encounter/7" },
    onsetDateTime: "2026-04-01",
    clinicalStatus: "active",
  };
  assert.deepEqual(toFhirCondition(candidate, options), {
    resourceType: "Condition",
    meta: { profile: ["http://jpfhir.jp/fhir/core/StructureDefinition/JP_Condition_Diagnosis"] },
    clinicalStatus: {
      coding: [
        { system: "http://terminology.hl7.org/CodeSystem/condition-clinical", code: "active" },
      ],
    },
    verificationStatus: {
      coding: [
        {
          system: "http://terminology.hl7.org/CodeSystem/condition-ver-status",
          code: "unconfirmed",
        },
      ],
    },
    code: {
      extension: [
        {
          url: "http://jpfhir.jp/fhir/core/Extension/StructureDefinition/JP_Condition_DiseasePrefixModifier",
          valueCodeableConcept: { text: "右" },
        },
        {
          url: "http://jpfhir.jp/fhir/core/Extension/StructureDefinition/JP_Condition_DiseasePostfixModifier",
          valueCodeableConcept: {
            coding: [
              {
                system: "http://medis.or.jp/CodeSystem/master-disease-modKeyNumber",
                code: "27000001",
              },
              {
                system: "http://jpfhir.jp/fhir/core/mhlw/CodeSystem/masterZ-disease-modifier",
                code: "8002",
              },
            ],
            text: "の疑い",
          },
        },
      ],
      coding: [
        { system: "http://medis.or.jp/CodeSystem/master-disease-keyNumber", code: "20000001" },
        { system: "http://medis.or.jp/CodeSystem/master-disease-exCode", code: "AB12" },
        { system: "http://jpfhir.jp/fhir/core/mhlw/CodeSystem/masterB-disease", code: "1000001" },
        { system: "http://jpfhir.jp/fhir/core/mhlw/CodeSystem/ICD10-2013-full", code: "H669" },
      ],
      text: "右中耳炎の疑い",
    },
    subject: { reference: "Patient/123" },
    encounter: { reference: "Encounter/7" },
    onsetDateTime: "2026-04-01",
  });
});

test("a suspected diagnosis is never confirmed, however it is worded or asked for", async () => {
  const recognizer = await createRecognizer();
  const [written] = (await recognizer.recognize(inkOf("右急性中耳炎の疑い"))).candidates;
  const coded = entry("中耳炎か", {
    modifiers: [{ text: "か", position: "suffix", codes: { receipt: "8002" } }],
  });
  const worded = ["中耳炎疑", "中耳炎？", "中耳炎ｓ／ｏ", "中耳炎の可能性"].map((text) =>
    entry(text),
  );
  for (const candidate of [written, coded, ...worded, entry("中耳炎の疑い", { match: "free" })]) {
    assert.equal(statusOf(candidate), "unconfirmed", candidate.text);
    assert.throws(() => statusOf(candidate, { verificationStatus: "confirmed" }), {
      kind: "invalid-options",
    });
  }
  assert.equal(statusOf(written, { verificationStatus: "differential" }), "differential");
  assert.equal(statusOf(entry("中耳炎")), "confirmed");
  assert.equal(statusOf(entry("中耳炎は否定的")), undefined);
});

test("a free reading has text only, and no status", () => {
  const condition = toFhirCondition(entry("耳が痛い", { match: "free" }), { subject });
  assert.deepEqual(
    [condition.code, condition.verificationStatus],
    [{ text: "耳が痛い" }, undefined],
  );
});

test("an entry with no codes has no empty arrays; no entry or no subject is an error", () => {
  assert.deepEqual(toFhirCondition({ text: "腰痛", codes: {} }, { subject }).code, {
    text: "腰痛",
  });
  assert.throws(() => toFhirCondition(null, { subject }), { kind: "invalid-options" });
  assert.throws(() => toFhirCondition(entry("腰痛")), { kind: "invalid-options" });
});

test("a drug's receipt code is not passed off as a disease's", () => {
  const drug = entry("薬", { codes: { receipt: "610000001", yakka: "1100000F1000" } });
  assert.deepEqual(toFhirCondition(drug, { subject }).code, { text: "薬" });
});

test("a drug is known by its kind, or by its receipt code alone, and is no confirmed disease", async () => {
  const lexicon = Buffer.from("薬品名,医薬品コード\nガスト錠,610000001\nコードのない錠,\n");
  const found = await (await createRecognizer({ lexicon })).search("錠");
  assert.deepEqual(found.map(({ kind }) => kind), ["drug", "drug"]);
  for (const drug of [...found, { text: "ガスト錠", codes: { receipt: "610000001" } }]) {
    const { code, verificationStatus } = toFhirCondition(drug, { subject });
    assert.deepEqual([code, verificationStatus], [{ text: drug.text }, undefined]);
  }
});

test("a word within an official name is no suspicion and no denial", () => {
  for (const name of ["疑似トラコーマ", "胎位異常あるいはその疑いのための母体管理", "ＨＳＩＬを除外できない異型細胞"]) {
    assert.equal(statusOf(entry(name)), "confirmed", name);
    assert.equal(statusOf(entry(`右${name}`, { name })), "confirmed", name);
    assert.equal(statusOf(entry(`${name}の疑い`, { name })), "unconfirmed", name);
  }
  const differences = [{ kind: "extra", index: 2, written: "疑", expected: "" }];
  assert.equal(statusOf(entry("肺炎", { match: "corrected", differences })), "unconfirmed");
  assert.equal(statusOf(entry("疑似トラコーマ様", { match: "free" })), undefined);
});

test("a malformed date or status is refused", () => {
  for (const wrong of [
    ...["2026/04/01", "2026-02-30", "2026-4-1", "20260401", "2026-04-01T09:00", 20260401].map((onsetDateTime) => ({ onsetDateTime })),
    { recordedDate: "令和8年4月1日" },
    { clinicalStatus: "cured" },
    { verificationStatus: "suspected" },
    { abatementDateTime: "2026-04-02", clinicalStatus: "active" },
    { onsetDateTime: "2026-04-03", abatementDateTime: "2026-04-02", clinicalStatus: "resolved" },
  ]) {
    assert.throws(() => statusOf(entry("中耳炎"), wrong), { kind: "invalid-options", japanese: /[ぁ-ん]/ }, JSON.stringify(wrong));
  }
  for (const onsetDateTime of ["2026", "2026-04", "2024-02-29", "2026-04-01T09:30:00.5+09:00"]) {
    assertValidFhir(toFhirCondition(entry("中耳炎"), { subject, onsetDateTime, clinicalStatus: "active" }));
  }
});

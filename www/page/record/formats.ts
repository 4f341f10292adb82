// What each export makes of the chart: its records, what it leaves out, and what it warns of.

import { type Candidate, type ClinsOptions, encodeReceiptRecords, KaruteInkError, toClinsCondition, toFhirCondition, toReceiptRecord } from "karute-ink";
import { download, localDate } from "../ui/download.js";
import type { Phrase } from "../ui/language.js";
import { saveBundle } from "./bundle.js";
import { type ChartState, dayOf, type Diagnosis, isStarted, startOf } from "./chart.js";
import { markedParts, PARTS } from "./dosage.js";
import { doubtsOf, isDraft } from "./drug.js";
import type { Reading } from "./fields.js";
import { isRemarked } from "./marks.js";
import { codingsOf, toMedicationRequest } from "./medication.js";
import { toLabResult, toVitalSign } from "./observation.js";
import { SIGNS } from "./signs.js";

/** Who sends the diagnoses, which only JP-CLINS asks for. */
export type Sender = Pick<ClinsOptions, "institution" | "department">;

export interface Plan {
  /** How many diagnoses the file holds, and how many other records. */
  readonly diagnoses: number;
  readonly others: number;
  readonly leftOut: readonly Phrase[];
  /** Of what is in the file. */
  readonly cautions: readonly Phrase[];
  save(): void;
}

const UNCODED_RECORD = "SY,0000999,";

/** A Japanese keyboard gives full-width digits, which no record system would match. */
function subjectOf({ patientId }: ChartState): { identifier: { value: string } } {
  return { identifier: { value: patientId.normalize("NFKC").trim() } };
}

function conditionOptions(state: ChartState, diagnosis: Diagnosis): Pick<ClinsOptions, "subject" | "outcome"> & Partial<ClinsOptions> {
  const { principal, outcome, endDate } = diagnosis;
  const dates = { recordedDate: dayOf(state), onsetDateTime: startOf(state, diagnosis) };
  return { subject: subjectOf(state), principal, outcome, ...dates, ...(outcome !== "continuing" && endDate && { abatementDateTime: endDate }) };
}

function jpCoreCondition(entry: Candidate, options: Parameters<typeof toFhirCondition>[1]): object {
  // The library writes a drug as a Condition without a status, which a chart has no use for.
  if (entry.kind !== "drug") return toFhirCondition(entry, options);
  const japanese = `${entry.text} は医薬品のため、傷病名として書き出せません`;
  throw new KaruteInkError("invalid-options", `${entry.text} is a drug, not a diagnosis`, { japanese });
}

/** Encoding it finds a character that the file cannot hold, which must not stop the other records. */
function receiptRecord(entry: Candidate, options: Parameters<typeof toReceiptRecord>[1]): string {
  const record = toReceiptRecord(entry, options);
  encodeReceiptRecords([record]);
  return record;
}

function attempt<Record>(entry: Candidate, write: () => Record): { record: Record } | { refusal: Phrase } {
  try {
    return { record: write() };
  } catch (error) {
    if (!(error instanceof KaruteInkError)) throw error;
    const named = (reason: string): string => (reason.includes(entry.text) ? reason : `${entry.text}: ${reason}`);
    return { refusal: { ja: named(error.japanese ?? error.message), en: named(error.message) } };
  }
}

/** Whether the FHIR profiles and the receipt would take an entry, which its row then says. */
export function takersOf(entry: Candidate): { fhir: boolean; receipt: boolean } {
  return {
    fhir: "record" in attempt(entry, () => jpCoreCondition(entry, { subject: "Patient/0" })),
    receipt: "record" in attempt(entry, () => receiptRecord(entry, { startDate: localDate() })),
  };
}

/** The format's own function decides what is refused, and its reason is the one that is shown. */
function writeDiagnoses<Record>(state: ChartState, write: (diagnosis: Diagnosis) => Record): { records: Record[]; written: Diagnosis[]; leftOut: Phrase[] } {
  const [records, written, leftOut]: [Record[], Diagnosis[], Phrase[]] = [[], [], []];
  for (const diagnosis of state.diagnoses) {
    const { entry, standing } = diagnosis;
    if (standing === "withdrawn") {
      leftOut.push({ ja: `${entry.text} は、選んだあとで手書きが変わったため未確定です`, en: `${entry.text} is withdrawn, as its ink changed after it was picked` });
    }
    if (standing !== "listed") continue;
    const outcome = attempt(entry, () => write(diagnosis));
    if ("refusal" in outcome) leftOut.push(outcome.refusal);
    else {
      records.push(outcome.record);
      written.push(diagnosis);
    }
  }
  return { records, written, leftOut };
}

function toDocumentReference(note: string, subject: object, creation: string): object {
  const data = btoa(Array.from(new TextEncoder().encode(note), (byte) => String.fromCharCode(byte)).join(""));
  const attachment = { contentType: "text/plain; charset=utf-8", language: "ja", data, creation };
  return { resourceType: "DocumentReference", status: "current", subject, content: [{ attachment }] };
}

/** Takes what a part of the chart leaves out and warns of. */
interface Account {
  readonly leftOut: Phrase[];
  readonly cautions: Phrase[];
}

function writeObservations(state: ChartState, { leftOut, cautions }: Account): object[] {
  const subject = subjectOf(state);
  const dated = (ja: string, en: string, reading: Reading): string => {
    const day = dayOf(state, reading);
    if (day !== dayOf(state)) cautions.push({ ja: `${ja} ${reading.text} は、入力した日（${day}）の値として書き出します`, en: `${en} ${reading.text} is dated ${day}, when it was entered` });
    return day;
  };
  const vitals = SIGNS.flatMap((sign) => {
    const reading = state.vitals[sign.name];
    return reading ? toVitalSign(sign, reading, subject, dated(...sign.label, reading)) : [];
  });
  const labs = state.labs.filter(isStarted).flatMap(({ name, result }) => {
    if (name && result) return toLabResult(name, result, subject, dated(name, name, result));
    leftOut.push(result ? { ja: `検査結果 ${result.text} には項目名がありません`, en: `The lab result ${result.text} has no name` } : { ja: `${name} には結果がありません`, en: `${name} has no result` });
    return [];
  });
  return [...vitals, ...labs];
}

function writeDrugs(state: ChartState, { leftOut, cautions }: Account): object[] {
  const listed = state.drugs.filter(({ isRemoved }) => !isRemoved);
  for (const { name } of listed.filter(({ picked }) => isRemarked(picked))) {
    leftOut.push({ ja: `${name} は、否定・過去・家族のものなどとして書かれています`, en: `${name} is written as denied, past, a relative's or the like` });
  }
  for (const { picked } of listed.filter(({ name }) => !name)) {
    leftOut.push({ ja: `${picked.text} には薬剤名がありません`, en: `${picked.text} names no drug` });
  }
  return listed.filter(({ name, picked }) => name && !isRemarked(picked)).map((drug, at) => {
    const warn = (ja: string, en: string): unknown => cautions.push({ ja: `${drug.name}: ${ja}`, en: `${drug.name}: ${en}` });
    const open = markedParts(drug.order).map((part) => PARTS[part]);
    if (codingsOf(drug).length === 0) warn("コードなしで、名前だけを書き出します", "it is exported by its name, without a code");
    for (const { ja, en } of doubtsOf(drug, listed)) warn(ja, en);
    if (open.length > 0) {
      warn(`${open.map(({ ja }) => ja).join("、")}が未記入のため、下書きとして書き出します`, `it is exported as a draft, as it lacks: ${open.map(({ en }) => en).join(", ")}`);
    } else if (isDraft(drug) && drug.order.asBefore) {
      warn("前回の処方はこの画面にないため、「前回どおり」の下書きとして書き出します", "the chart does not know the last prescription, so it is exported as a draft that says “as before”");
    } else if (isDraft(drug)) warn("行を開いて確認するまでは、下書きとして書き出します", "it is exported as a draft until you have opened its row and checked it");
    return toMedicationRequest(drug, at + 1, subjectOf(state), dayOf(state));
  });
}

/** A Bundle of JP Core Conditions, with the rest of the chart. */
export function planJpCore(state: ChartState): Plan {
  const { records, leftOut } = writeDiagnoses(state, (diagnosis) => jpCoreCondition(diagnosis.entry, conditionOptions(state, diagnosis)));
  const [note, cautions]: [string, Phrase[]] = [state.note.trim(), []];
  const others = [
    ...writeObservations(state, { leftOut, cautions }),
    ...writeDrugs(state, { leftOut, cautions }),
    ...(note ? [toDocumentReference(note, subjectOf(state), dayOf(state))] : []),
  ];
  return { diagnoses: records.length, others: others.length, leftOut, cautions, save: () => saveBundle("conditions", [...records, ...others]) };
}

/** A Bundle of JP-CLINS Conditions. */
export function planClins(state: ChartState, sender: Sender): Plan {
  const { encounterClass } = state;
  const { records, written, leftOut } = writeDiagnoses(state, (diagnosis) =>
    toClinsCondition(diagnosis.entry, { ...conditionOptions(state, diagnosis), ...sender, encounterClass, identifier: diagnosis.id }),
  );
  const cautions = written.flatMap(({ entry: { text }, outcome }) => {
    if (outcome !== "died" && outcome !== "discontinued") return [];
    const [ja, en] = outcome === "died" ? ["死亡", "a death"] : ["中止", "a discontinuation"];
    return {
      ja: `${text}: JP-CLINS では${ja}を表せません。継続中（active）として書き出し、${ja}は文章でのみ添えます`,
      en: `${text}: JP-CLINS cannot state ${en}. It is exported as active, and the outcome only as text`,
    };
  });
  return { diagnoses: records.length, others: 0, leftOut, cautions, save: () => saveBundle("jp-clins", records) };
}

/** The SY records of a レセプト. */
export function planReceipt(state: ChartState): Plan {
  const { records, written, leftOut } = writeDiagnoses(state, (diagnosis) =>
    receiptRecord(diagnosis.entry, { startDate: startOf(state, diagnosis), outcome: diagnosis.outcome, principal: diagnosis.principal }),
  );
  const cautions: Phrase[] = [];
  for (const { text, unclaimable, needsModifier } of written.map(({ entry }) => entry)) {
    if (unclaimable) cautions.push({ ja: `${text} は保険請求の対象外の病名です`, en: `${text} cannot be claimed from insurance` });
    if (needsModifier) cautions.push({ ja: `${text} は単独では使えません。部位などの修飾語が必要です`, en: `${text} may not be used without a modifier, such as its site` });
  }
  const uncoded = written.filter((_, at) => records[at]?.startsWith(UNCODED_RECORD)).map(({ entry }) => entry.text);
  if (uncoded.length > 0 && uncoded.length === written.length) {
    cautions.push({
      ja: "すべての病名が未コード化傷病名（0000999）になります。傷病名マスターを取り込み、その病名を選んでください",
      en: "Every diagnosis is billed as uncoded (0000999). Import the disease master, and pick its names",
    });
  }
  const save = (): void => download(`receipt-sy-${localDate()}.csv`, "text/csv;charset=shift_jis", encodeReceiptRecords(records));
  return { diagnoses: records.length, others: 0, leftOut, cautions, save };
}

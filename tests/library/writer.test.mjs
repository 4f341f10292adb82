import assert from "node:assert/strict";
import { afterEach, test } from "node:test";
import { createRecognizer, getWriter, inJapanese, listWriters, wipeWriters } from "karute-ink";
import { ofALaterRelease, ofAnotherModel, signInk, sorted } from "../support/profiles.mjs";
import { inkOf } from "../support/samples.mjs";

const NAME = "急性胃炎";
const BLANK = { characters: "", samples: 0, picks: 0, signs: [], stored: false, migrated: false };
const recognizer = await createRecognizer({ pack: false });
const teach = (writer, name = NAME) => recognizer.learn(writer, inkOf(name), name, name);
afterEach(() => wipeWriters());

test("a lesson changes how its writer's ink is read, and nobody else's", async () => {
  const writer = getWriter("a");
  // Neat ink is read with full confidence either way, so this writer leaves strokes out of 急.
  const hasty = inkOf(NAME).filter((_, stroke) => ![3, 7, 8].includes(stroke));
  const read = (who) => recognizer.recognize(hasty.slice(0, 6), { mode: "char", top: 100, writer: who });
  const confidence = ({ candidates }) => candidates.find(({ text }) => text === "急").confidence;
  const plain = await read(undefined);
  assert.deepEqual(await read(writer), plain);
  assert.deepEqual(await recognizer.learn(writer, hasty, NAME, NAME), { characters: 4 });
  const { characters, samples, picks } = await writer.summary();
  assert.deepEqual([sorted(characters), samples, picks], [sorted(NAME), 4, 1]);

  const taught = await read(writer);
  assert.ok(confidence(taught) > confidence(plain), `${confidence(plain)} became ${confidence(taught)}`);
  assert.deepEqual([await read(undefined), await read(getWriter("b"))], [plain, plain]);
  await writer.wipe();
  assert.deepEqual(await read(writer), plain);
});

test("a lesson is unlearned once, and not from a profile that has been replaced", async () => {
  const writer = getWriter("a");
  const [first, second] = await Promise.all([teach(writer), teach(writer)]);
  await Promise.all([recognizer.unlearn(first), recognizer.unlearn(first)]);
  assert.equal((await writer.summary()).samples, 4);
  await recognizer.unlearn(second);
  assert.deepEqual(await writer.summary(), BLANK);

  const earlier = await teach(writer);
  await writer.import(await writer.export());
  await recognizer.unlearn(earlier);
  assert.equal((await writer.summary()).samples, 4);
});

test("ink that spells something else teaches no character, and a pick needs no ink", async () => {
  const writer = getWriter("a");
  assert.equal((await recognizer.learn(writer, inkOf("ありがとう"), "新幹線")).characters, 0);
  await recognizer.learn(writer, [], "", NAME);
  await recognizer.learn(writer, signInk(), "", NAME);
  assert.deepEqual(await writer.summary(), { ...BLANK, picks: 2 });
});

test("a sign offers its entry, never as sure, until it is forgotten", async () => {
  const writer = getWriter("a");
  await recognizer.teachSign(writer, signInk(), "高血圧症");
  assert.deepEqual((await writer.summary()).signs, ["高血圧症"]);
  const { verdict, candidates: [first] } = await recognizer.recognize(signInk(55), { writer });
  assert.deepEqual([verdict, first.text, first.flags, first.codes.icd10], ["unsure", "高血圧症", ["taught-sign"], "I10"]);
  await writer.forgetSign("高血圧症");
  const { candidates } = await recognizer.recognize(signInk(55), { writer });
  assert.ok(candidates.every(({ flags = [] }) => !flags.includes("taught-sign")));
});

test("a profile moves by its file, and is listed until it is wiped", async () => {
  const [from, to] = [getWriter(" a "), getWriter("b")];
  assert.equal(from, getWriter("a"));
  assert.deepEqual(await listWriters(), []);
  await teach(from);
  await to.import(new Blob([await from.export()]));
  assert.deepEqual(await to.export(), await from.export());
  assert.deepEqual((await listWriters()).map(({ name }) => name), ["a", "b"]);
  await from.wipe();
  assert.deepEqual((await listWriters()).map(({ name }) => name), ["b"]);
});

test("a profile of another model is migrated, and its file set aside", async () => {
  const writer = getWriter("a");
  await teach(writer);
  const old = ofAnotherModel(await writer.export());
  await writer.import(old);
  assert.deepEqual(await writer.summary(), { ...BLANK, picks: 1, migrated: true });
  await teach(writer);
  assert.equal((await recognizer.recognize(inkOf(NAME), { writer })).candidates[0].text, NAME);
  assert.deepEqual(await writer.export({ setAside: true }), old);
  await writer.discardSetAside();
  const { migrated, samples } = await writer.summary();
  assert.deepEqual([migrated, samples], [false, 4]);
});

test("bad input is refused by its kind and changes nothing", async () => {
  const writer = getWriter("a");
  await teach(writer);
  const good = await writer.export();
  const refusals = [
    ["invalid-writer", () => writer.import(good.slice(0, -1)), /^書き手のデータが途中で切れて/],
    ["invalid-writer", () => writer.import(new Uint8Array()), /^karute-ink の書き手のデータではありません$/],
    ["invalid-writer", () => writer.import(new Blob([new Uint8Array(2e6)])), /1000000 バイト以下/],
    ["unsupported-version", () => writer.import(ofALaterRelease(good)), /バージョン 99/],
    ["storage-failed", () => writer.keep(), /^この端末で書き手のデータを読み書きできません/],
    ["invalid-options", () => recognizer.teachSign(writer, signInk(), "新幹線"), /辞書にある名称/],
    ["invalid-ink", () => recognizer.teachSign(writer, [], NAME), /^サインが書かれていません$/],
    ["invalid-options", async () => getWriter(" "), /^書き手の名前は/],
    ["invalid-ink", () => recognizer.learn(writer, [[["x"]]], NAME)],
    ["invalid-options", () => recognizer.learn(writer, inkOf(NAME), 7)],
    ["invalid-options", () => recognizer.learn("a", inkOf(NAME), NAME)],
    ["invalid-options", () => recognizer.recognize(inkOf(NAME), { writer: {} })],
    ["invalid-options", () => recognizer.unlearn({ characters: 4 })],
    ["invalid-options", () => writer.import("a.writer")],
    ["invalid-options", () => writer.export({ setAside: true })],
  ];
  for (const [kind, call, japanese] of refusals) {
    const error = await call().then(() => assert.fail(`accepted: ${call}`), (thrown) => thrown);
    assert.equal(error.kind, kind, String(call));
    if (japanese) assert.match(inJapanese(error), japanese);
  }
  assert.deepEqual(await writer.export(), good);
});

test("common names come first, by the list's order or its frequencies", async () => {
  const names = await recognizer.commonNames();
  assert.equal(names.length, 500);
  assert.ok(names.slice(0, 10).includes("高血圧症"));
  const counted = await createRecognizer({ lexicon: Buffer.from("病名,頻度\n胃炎,1\n喘息,900\n頭痛,40\n") });
  assert.deepEqual(await counted.commonNames(), ["喘息", "頭痛", "胃炎"]);
});

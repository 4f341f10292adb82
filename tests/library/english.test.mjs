import assert from "node:assert/strict";
import { test } from "node:test";
import { createRecognizer } from "karute-ink";

test("the package's English lexicon has terms with codes and abbreviations with meanings", async () => {
  const recognizer = await createRecognizer({ lexicon: import.meta.resolve("karute-ink/dist/english.lexicon") });
  assert.ok(recognizer.size > 25_000);
  const first = async (query) => (await recognizer.search(query)).find(({ text }) => text === query);
  assert.equal((await first("Chest pain")).codes.icd10cm, "R079");
  assert.equal((await first("CHF")).codes.meaning, "congestive heart failure");
  recognizer.dispose();
});

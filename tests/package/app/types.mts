import "karute-ink/element";
import "karute-ink/polyfill";
import { createRecognizer, KaruteInkError, toFhirCondition, type Verdict } from "karute-ink";

const recognizer = await createRecognizer({ lexicon: new URL("https://example.com/list.csv") });
const result = await recognizer.recognize([[[0, 0], { x: 1, y: 1, t: 2 }]], { mode: "char" });
export const verdict: Verdict = result.verdict;
// @ts-expect-error There is no such mode.
await recognizer.recognize([], { mode: "guess" });

const field = document.createElement("karute-ink");
field.addEventListener("change", ({ detail }) => {
  if (detail.entry) toFhirCondition(detail.entry, { subject: "Patient/1" });
});
field.addEventListener("karute-error", ({ detail }) => detail satisfies KaruteInkError);
await recognizer.recognize(field.strokes);
field.entry = { text: "てんかん", codes: { icd10: "G409" } };
// @ts-expect-error An entry needs its text.
field.entry = { codes: {} };

const drawing = (await navigator.createHandwritingRecognizer({ languages: ["ja"] })).startDrawing();
drawing.addStroke(new HandwritingStroke());

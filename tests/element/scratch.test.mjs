import assert from "node:assert/strict";
import { test } from "node:test";
import { inkOf, samples } from "../support/samples.mjs";
import { importSource } from "../support/source.mjs";
import { boxOf, scribble, seeded } from "./scribble.mjs";

const { scratchedOut } = await importSource("field/scratch.ts");
const toLine = (stroke) => stroke.map(([x, y]) => ({ x, y }));
const erased = (stroke, earlier) => scratchedOut(toLine(stroke), earlier.map(toLine)).length;

test("no stroke of the sample ink is a scratch, even with each run of three joined", () => {
  for (const { label, strokes } of samples()) {
    const joined = strokes.flatMap((_, at) => (at % 3 ? [] : [strokes.slice(at, at + 3).flat()]));
    for (const ink of [strokes, joined]) {
      ink.forEach((stroke, at) =>
        assert.equal(erased(stroke, ink.slice(0, at)), 0, `${label} ${at}`),
      );
    }
  }
});

test("four joined bars across a stem, as in a cursive 隹, are writing", () => {
  const bars = [0, 15, 30, 45].flatMap((y) => [
    [0, y],
    [40, y],
  ]);
  assert.equal(
    erased(bars, [
      [
        [20, 0],
        [20, 45],
      ],
    ]),
    0,
  );
});

test("a scribble erases what is under it at any scale, and spares what is beside it", () => {
  const random = seeded(3);
  for (let round = 0; round < 40; round++) {
    const scale = 10 ** (4 * random() - 2);
    const word = inkOf("急性胃炎").map((stroke) => stroke.map(([x, y]) => [x * scale, y * scale]));
    const box = boxOf(word);
    const beside = word.map((stroke) => stroke.map(([x, y]) => [x + 1.2 * box.width, y]));
    const stroke = scribble(box, { sweeps: 8 + (round % 7), upright: round % 2 === 0, random });
    assert.ok(erased(stroke, word) >= 0.8 * word.length, `round ${round}`);
    assert.equal(erased(stroke, beside), 0, `round ${round}`);
  }
});

test("a dot, repeated points and a shaky line erase nothing", () => {
  const shaky = Array.from({ length: 100 }, (_, x) => [x, x % 2]);
  for (const stroke of [[], [[5, 0]], Array(30).fill([5, 0]), shaky]) {
    assert.equal(
      erased(stroke, [
        [
          [0, 0],
          [99, 0],
        ],
        [[5, 0]],
      ]),
      0,
    );
  }
});

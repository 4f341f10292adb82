// The first stroke and the first answer load fonts and compile code, which on a slow tablet holds
// up the pen. A rehearsal does that work before anyone writes.

import type { Candidate } from "../types.js";
import { CandidateList } from "./candidates.js";
import { CharacterStrip } from "./characters.js";
import { button, make, nextTask } from "./dom.js";
import type { Trace } from "./geometry.js";
import { Pen } from "./pen.js";
import { scratchedOut } from "./scratch.js";
import { BLANK, withTrace } from "./sheet.js";
import type { Strings } from "./strings.js";
import { Surface } from "./surface.js";

const ENTRY: Candidate = {
  text: "2型糖尿病の疑い",
  confidence: 1,
  match: "completion",
  codes: { icd10: "E11" },
  modifiers: [],
  characters: [{ text: "病", strokes: [] }],
};

const nothing = (): void => {};

/** Lays parts out under the field's own styles, and removes them before they can be seen or heard. */
function layOut(field: HTMLElement, ...parts: HTMLElement[]): void {
  const stage = make("div", {}, ...parts);
  stage.style.cssText = "position: absolute; visibility: hidden";
  field.append(stage);
  stage.getBoundingClientRect();
  stage.remove();
}

function candidates(strings: Strings, sure: boolean): HTMLElement {
  const list = new CandidateList(nothing);
  list.render([ENTRY], null, sure, strings);
  return list.element;
}

function characters(strings: Strings): HTMLElement {
  const strip = new CharacterStrip({ inspect: nothing, choose: nothing, rewrite: nothing, dot: nothing });
  strip.render(ENTRY.characters, undefined, strings);
  return strip.element;
}

/** Writes on a pad that is in no document, so that no event of it reaches the page. */
function stroke(): void {
  const surface = new Surface(make("canvas"));
  const write = (trace: Trace): void => {
    scratchedOut(trace, [trace]);
    surface.show(withTrace(BLANK, trace).traces);
  };
  const connection = new AbortController();
  const listener = { begin: nothing, write, leave: nothing, erase: () => false, retract: nothing };
  new Pen(surface, listener).connect(connection.signal);
  for (let step = 0; step < 16; step++) {
    const init = { pointerType: "mouse", pointerId: -2, clientX: 20 * (step % 2), clientY: step };
    surface.canvas.dispatchEvent(new PointerEvent(step === 0 ? "pointerdown" : "pointermove", init));
  }
  connection.abort();
}

let rehearsed = false;

/** Once for the page, and each step in a task of its own, in case the writer has begun. */
export async function rehearse(field: HTMLElement, strings: Strings): Promise<void> {
  await nextTask();
  // A field that is not displayed lays nothing out.
  if (rehearsed || field.offsetWidth === 0) return;
  rehearsed = true;
  const verdict = make("span", { part: "status", "data-tone": "unknown" }, strings.unknown);
  for (const step of [
    stroke,
    () => layOut(field, candidates(strings, false)),
    () => layOut(field, candidates(strings, true)),
    () => layOut(field, characters(strings), verdict, button("tool", nothing, strings.finger)),
  ]) {
    step();
    await nextTask();
  }
}

// The part of a field's row that shows and corrects a tick box or printed choices.

import type { Doubt, Mark } from "karute-ink/paper";
import { h, hint } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { FieldState } from "./field.js";

const MARKS: Record<Mark, [string, string]> = {
  tick: ["チェック", "ticked"],
  cross: ["×印", "crossed"],
  circle: ["○印", "circled"],
  fill: ["塗りつぶし", "filled in"],
  cancelled: ["取り消し", "struck out"],
};

const DOUBTS: Record<Doubt, [string, string]> = {
  "stray-ink": ["近くに読み取れない書き込みがあります。", "There is ink near it that could not be read."],
  "unclear-mark": ["印の意味がはっきりしません。", "The mark is not clear."],
  "poor-scan": ["この部分がよく写っていません。", "The scan does not show this part well."],
  conflict: ["同時には選べないものが選ばれています。", "Choices that exclude each other are both made."],
};

export function doubtOf({ reading, conflict, isMarked }: FieldState): HTMLElement | undefined {
  if (conflict && !isMarked) return hint(say("この欄に入る値は 1 つです。", "This field has room for one value."));
  const doubt = conflict ? "conflict" : reading.doubt === "conflict" ? undefined : reading.doubt;
  return doubt && hint(say(...DOUBTS[doubt]));
}

export function tick(
  checked: boolean,
  label: Node,
  mark: Mark | undefined,
  change: (checked: boolean) => void,
): { box: HTMLInputElement; element: HTMLElement } {
  const box = h("input", { type: "checkbox", checked });
  box.addEventListener("change", () => change(box.checked));
  return { box, element: h("label", { class: "scan-tick" }, box, label, mark && h("small", {}, say(...MARKS[mark]))) };
}

export function tickBox(field: FieldState, title: HTMLElement, edited: () => void): HTMLElement {
  return tick(field.checked, title, field.reading.mark, (checked) => {
    field.checked = checked;
    field.seen = true;
    edited();
  }).element;
}

/** Check boxes even for a single choice, since the paper may show none chosen, or two. */
export function options(field: FieldState, labelId: string, edited: () => void): HTMLElement {
  const { options = [], multiple } = field.reading;
  const ticks = options.map(({ value, mark }) => ({
    value,
    ...tick(field.chosen.includes(value), h("span", {}, value), mark, (isChosen) => {
      for (const other of ticks) if (isChosen && !multiple && other.value !== value) other.box.checked = false;
      field.chosen = ticks.filter(({ box }) => box.checked).map((it) => it.value);
      field.seen = true;
      edited();
    }),
  }));
  return h("div", { class: "scan-options", role: "group", "aria-labelledby": labelId }, ...ticks.map((it) => it.element));
}

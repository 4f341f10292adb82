// One word of a field: its text, its remarks and codes, and what else it may be.

import { codeChips } from "../record/diagnosis.js";
import { type Remark, REMARKS } from "../remarks.js";
import { button, forScreenReaders, h, hint, japanese } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { FieldState } from "./field.js";
import type { Choice, Fault, Item } from "./item.js";
import { tick } from "./marks.js";
import { refresher } from "./refresher.js";

const REMARK_NAMES: Record<Remark, [string, string]> = {
  denied: ["否定されている", "Denied"],
  past: ["過去のもの", "In the past"],
  family: ["家族のもの", "A relative's"],
  prevention: ["予防の対象", "To be prevented"],
  "struck-out": ["線で消されている", "Struck out"],
};

const FAULTS: Record<Fault | "no-date", [string, string]> = {
  "no-date": ["日付として正しくありません。例：2025/10/7、令和7年10月7日", "This is no date. Examples: 2025/10/7, R7.10.7"],
  "off-pattern": ["この欄の数値の形式に合いません。", "This is not a number of the field's form."],
  "below-min": ["この欄の下限を下回っています。", "This is below the field's minimum."],
  "above-max": ["この欄の上限を超えています。", "This is above the field's maximum."],
  "off-step": ["この欄の刻みに合いません。", "This lies between the field's steps."],
};

export interface WordBox {
  readonly element: HTMLElement;
  readonly refresh: () => void;
}

/** `picked` is told when the button that had the focus has gone. */
export function wordBox(item: Item, field: FieldState, labelId: string, edited: () => void, picked: () => void): WordBox {
  const { content } = field.reading;
  // Spell checkers and form history would send or keep what is typed.
  const input = h("input", { type: "text", "aria-labelledby": labelId, autocomplete: "off", spellcheck: "false" });
  const parts = { faults: h("div", { class: "scan-faults", role: "status" }), codes: h("div", { class: "scan-codes" }), choices: h("div", { class: "scan-choices" }) };
  const show = { faults: refresher(parts.faults), codes: refresher(parts.codes), choices: refresher(parts.choices) };
  let [showsOffers, showsAllRemarks] = [false, false];

  const remarks = (content === "entries" ? REMARKS : (["struck-out"] as const)).map((remark) => ({
    remark,
    ...tick(false, h("span", {}, say(...REMARK_NAMES[remark])), undefined, (holds) => {
      item.rule(remark, holds);
      edited();
    }),
  }));
  const more = button(say("注記", "Flags"), () => {
    showsAllRemarks = !showsAllRemarks;
    refresh();
  }, { kind: "quiet", icon: "down" });
  more.setAttribute("aria-describedby", labelId);
  const element = h(
    "div",
    { class: "scan-word" },
    h("div", { class: "scan-text" }, h("div", { class: "field" }, input), more),
    parts.faults,
    h("div", { class: "scan-remarks" }, ...remarks.map((it) => it.element)),
    parts.codes,
    parts.choices,
  );

  function offer(choice: Choice): HTMLElement {
    const { text, match, codes } = choice;
    const label = h("span", {}, forScreenReaders(say("選ぶ: ", "Choose: ")), text, codes?.icd10 && h("small", {}, " ", codes.icd10));
    if (match === "corrected" || match === "completion") label.append(h("small", {}, " ", say("推定", "guessed")));
    return button(label, () => {
      item.choose(choice);
      input.value = text;
      showsOffers = false;
      picked();
      edited();
    });
  }

  function refresh(): void {
    const { choice, status, faults, isGuess, raisedRemarks, remarks: holding } = item;
    element.dataset.status = status;
    input.setAttribute("aria-invalid", String(faults.length > 0));
    more.setAttribute("aria-expanded", String(showsAllRemarks));
    for (const { remark, box, element } of remarks) {
      box.checked = holding.includes(remark);
      element.hidden = !showsAllRemarks && !raisedRemarks.includes(remark);
    }
    show.faults(faults, () => faults.map((fault) => hint(say(...FAULTS[content === "date" ? "no-date" : fault]))));
    const entries = content === "entries" && status !== "unconfirmed" && choice.text.trim() !== "" ? item.entries : [];
    show.codes([JSON.stringify(entries.map(({ choice: it, remarks }) => [it.text, it.codes, it.modifiers, remarks]))], () => listOf(entries));
    const offers = item.offers.filter((other) => isGuess || (showsOffers && other !== choice));
    show.choices(offers.map((it) => JSON.stringify([it.text, it.codes, it.flags])), () => offers.map(offer));
  }

  input.value = item.text;
  input.addEventListener("focus", () => {
    showsOffers = true;
    refresh();
  });
  input.addEventListener("input", () => {
    item.type(input.value);
    edited();
  });
  refresh();
  return { element, refresh };
}

/** A single name stands in its box, with its remarks under it. Several are each named with theirs. */
function listOf(entries: Item["entries"]): Node[] {
  return entries.flatMap(({ choice, remarks }) => {
    const isAlone = entries.length === 1;
    if (isAlone && remarks.length > 0) return [];
    const said = remarks.length > 0 ? remarks.map((remark) => h("span", { class: "badge warning" }, say(...REMARK_NAMES[remark]))) : describe(choice);
    return h("p", { class: "chips" }, !isAlone && japanese(choice.text), ...said);
  });
}

function describe({ codes, modifiers = [], needsModifier, withdrawn }: Choice): Node[] {
  const badge = (ja: string, en: string): HTMLElement => h("span", { class: "badge warning" }, say(ja, en));
  if (withdrawn) return [badge("廃止された病名です（コードなし）", "Withdrawn, and so without a code")];
  const chips = [codes ?? {}, ...modifiers.map((modifier) => modifier.codes)].flatMap(codeChips);
  if (codes && chips.length === 0) return [h("span", { class: "hint" }, say("コードなし", "No code"))];
  return chips.concat(needsModifier ? badge("修飾語が必要です", "Needs a modifier") : []);
}

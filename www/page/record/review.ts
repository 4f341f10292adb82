// Every export passes through here, and first says what it will leave out and why.

import { ask } from "../ui/confirm.js";
import { type Child, h } from "../ui/dom.js";
import { count, type Phrase, plural, say } from "../ui/language.js";
import type { Field } from "./fields.js";
import type { Plan } from "./formats.js";

function labelOf(field: Field): string {
  const label = field.labels[0] ?? field.closest("section")?.querySelector("h1, h2");
  return field.getAttribute("aria-label") ?? label?.textContent ?? "";
}

function list(title: Node, phrases: readonly Phrase[]): Child {
  const items = phrases.map(({ ja, en }) => h("li", {}, say(ja, en)));
  return items.length > 0 && h("section", {}, h("h3", {}, title), h("ul", {}, ...items));
}

function unpicked(field: Field): Phrase {
  const label = labelOf(field);
  return field.strokes.length > 0 && !field.value
    ? { ja: `${label}: 未確定の手書きがあります。候補が選ばれていません`, en: `${label}: some handwriting is not entered, as no candidate was picked` }
    : { ja: `${label}: 未確定のキーボード入力があります。候補が選ばれていません`, en: `${label}: some typing is not entered, as no candidate was picked` };
}

/**
 * Saves the file, once the user has agreed to whatever it lacks or should be checked in it.
 * `fields` are those that the format exports. Resolves to the words for what was saved, if anything was.
 */
export async function reviewAndSave(plan: Plan, fields: readonly Field[]): Promise<Phrase | undefined> {
  const invalid = fields.filter(({ validity }) => !validity.valid);
  const leftOut = [...plan.leftOut, ...invalid.filter(({ validity }) => validity.badInput).map(unpicked)];
  const odd = invalid.filter(({ validity: is }) => is.customError || is.patternMismatch || is.rangeOverflow || is.rangeUnderflow || is.stepMismatch);
  const faults = odd.map((field) => `${labelOf(field)} ${field.value}: ${field.validationMessage}`);
  const cautions = [...faults.map((fault) => ({ ja: fault, en: fault })), ...plan.cautions];
  const isEmpty = plan.diagnoses + plan.others === 0;
  if (isEmpty || leftOut.length + cautions.length > 0) {
    const account = h(
      "div",
      { class: "review" },
      list(say("書き出されないもの", "Left out"), leftOut),
      list(say("確認してください", "To check"), cautions),
    );
    const agreed = isEmpty
      ? await ask(say("書き出せる内容がありません", "There is nothing to export"), account)
      : await ask(say("このまま書き出しますか？", "Export the chart as it is?"), account, say("このまま書き出す", "Export them"));
    if (!agreed) {
      (invalid.find(({ validity }) => validity.badInput) ?? invalid[0])?.focus();
      return undefined;
    }
  }
  plan.save();
  const [ja, en] = plan.others > 0 ? ["とほかの記録", " and the rest of the chart"] : ["", ""];
  const [jaLeft, enLeft] = leftOut.length > 0 ? [`${count(leftOut.length)}件は書き出していません。`, ` ${count(leftOut.length)} left out.`] : ["", ""];
  return {
    ja: `病名${count(plan.diagnoses)}件${ja}を書き出しました。${jaLeft}`,
    en: `Exported ${plural(plan.diagnoses, "diagnosis", "diagnoses")}${en}.${enLeft}`,
  };
}

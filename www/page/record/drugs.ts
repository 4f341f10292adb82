// The prescription: an empty line that is always there to write in, and a row for each drug.

import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { button, type Child, fill, forScreenReaders, h, japanese } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { say, sayIn } from "../ui/language.js";
import type { Chart } from "./chart.js";
import { badge, codeChips } from "./diagnosis.js";
import { wordsOf } from "./dosage.js";
import { editDrug } from "./drug-editor.js";
import { doubtsOf, type Drug, isCoded } from "./drug.js";
import { type FieldMaker, section, showAbovePad } from "./fields.js";
import { isRemarked } from "./marks.js";

export function drugsSection(chart: Chart, makeField: FieldMaker, lexicon: ActiveLexicon): HTMLElement {
  const line = makeField({ name: "drug", mode: "order", "aria-labelledby": "drugs-title" });
  sayIn(line, "薬・量・用法・日数を1行で", "Drug, amount, times and days", "placeholder");
  line.addEventListener("change", ({ detail: { entry } }) => {
    if (!entry || chart.history.reversing) return;
    chart.prescribe(entry);
    line.advance();
    showAbovePad(line, list);
  });

  const noMaster = h("a", { class: "hint", href: "#dictionary", hidden: true }, say("コードを付けるには、医薬品マスターを取り込みます", "Import a drug master for codes"));
  lexicon.addEventListener("change", () => (noMaster.hidden = !lexicon.usable || !!lexicon.drugs));

  const list = h("ol", { class: "entries orders", tabindex: "-1" });
  const listed = h("div", { class: "listed" }, list, noMaster);
  let shown: readonly Drug[] = [];
  chart.addEventListener("change", () => {
    const { drugs } = chart.state;
    if (drugs === shown) return;
    const [hadFocus, isAdded] = [list.contains(document.activeElement), !shown.some(({ id }) => id === drugs.at(-1)?.id)];
    fill(list, ...(shown = drugs).map((drug) => rowOf(chart, drug, list, lexicon)));
    if (hadFocus) list.focus({ preventScroll: true });
    if (isAdded) listed.scrollTop = listed.scrollHeight;
  });
  return section("drugs", h("h2", { id: "drugs-title" }, say("薬剤", "Drugs")), line, listed);
}

function rowOf(chart: Chart, drug: Drug, list: HTMLElement, lexicon: ActiveLexicon): HTMLElement {
  const { id, picked, isRemoved } = drug;
  const name = drug.name || "?";
  if (isRemoved) {
    const restore = button(say("復元", "Restore"), () => chart.amendDrug(id, { isRemoved: false }));
    const struck = h("div", { class: "name" }, h("s", {}, japanese(name)), h("span", { class: "hint" }, say("削除しました", "Removed")));
    return h("li", { "data-standing": "removed" }, h("div", { class: "line" }, struck, restore));
  }
  const opener = h("button", { type: "button", class: "opener", "aria-haspopup": "dialog" }, forScreenReaders(say(`${name}の用法を直す`, `Edit the dosage of ${name}`)), icon("pen"));
  opener.addEventListener("click", () => {
    // The button is replaced with its row, so the focus comes back to the list.
    list.focus({ preventScroll: true });
    editDrug(drug, lexicon, (name, order) => chart.amendDrug(id, { name, order, isChecked: true }));
  });
  const remove = button(forScreenReaders(say(`${name}を削除`, `Remove ${name}`)), () => chart.amendDrug(id, { isRemoved: true }), { kind: "quiet", icon: "close" });
  remove.classList.add("remove");
  const usage = wordsOf(drug.order).flatMap(({ ja, en, isOpen }) => [h(isOpen ? "mark" : "span", {}, say(ja, en)), " "]);
  const badges: Child[] = [
    isRemarked(picked) && badge("否定・過去など・書き出しません", "Denied, past or the like; not exported"),
    drug.name ? !isCoded(drug) && badge("コードなし", "No code") : badge("薬剤名がありません・書き出しません", "No drug is named; not exported"),
    ...doubtsOf(drug, chart.state.drugs).map(({ ja, en }) => badge(ja, en)),
  ];
  // At the masters' full width, a line could break within a strength.
  const narrow = name.normalize("NFKC");
  const title = h("div", { class: "name" }, h("span", { class: "first-code" }, codeChips(picked.codes)[0]), h("h3", { lang: "ja" }, narrow), h("p", { class: "usage" }, ...usage), ...badges);
  return h("li", { "data-standing": "listed" }, h("div", { class: "line" }, title, opener), remove);
}

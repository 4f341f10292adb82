// Set phrases as Practice lets them be added and removed, and as Privacy lists them.

import { confirmLoss } from "../ui/confirm.js";
import { actions, button, card, type Child, errorDetail, field, fill, forScreenReaders, h, hint, japanese, notice } from "../ui/dom.js";
import { count, say } from "../ui/language.js";
import { attempt } from "./contents.js";
import { EVERYONE } from "./phrase-lists.js";
import type { SetPhrases } from "./set-phrases.js";

function ownerTitle(owner: string): Node {
  return owner === EVERYONE ? say("この端末の全員の定型文", "For everyone at this device") : say(`${owner}の定型文`, `For ${owner}`);
}

function folded(title: Node, list: readonly string[]): Child {
  const items = list.map((phrase) => h("li", {}, japanese(phrase)));
  return list.length > 0 && h("details", {}, h("summary", {}, title, ` (${count(list.length)})`), h("ul", { class: "phrases" }, ...items));
}

function unreadable({ error }: SetPhrases): Child {
  const advice = say("保存されている定型文を読み込めません。「プライバシー」で消去できます。", "The stored set phrases cannot be read. Privacy can wipe them.");
  return error !== undefined && notice("error", advice, errorDetail(error));
}

/** New buttons would lose a tap that is under way, so it renders only when what it shows has changed. */
function follow(phrases: SetPhrases, render: () => void): void {
  let rendered = "";
  const update = (): void => {
    const key = JSON.stringify([phrases.owner, phrases.mayAdd, [...phrases.own], phrases.clinic, String(phrases.error), String(phrases.clinicProblem)]);
    if (key !== rendered) render();
    rendered = key;
  };
  phrases.addEventListener("change", update);
  update();
}

export function phraseCard(phrases: SetPhrases): HTMLElement {
  const [own, others, outcome] = [h("div", { class: "profile", tabindex: "-1" }), h("div", { class: "profile" }), h("div", { role: "status" })];
  const input = h("textarea", { lang: "ja", rows: "2", required: true, autocomplete: "off", spellcheck: "false" });
  const form = h("form", { class: "new-writer" }, field(say("新しい定型文", "New set phrase"), input), h("button", { class: "button plain" }, say("登録", "Save")));
  const change = (make: () => void): Promise<void> => attempt(outcome, () => Promise.resolve().then(make));

  function remove(owner: string, phrase: string): void {
    phrases.remove(owner, phrase);
    const undo = button(say("元に戻す", "Undo"), () => change(() => phrases.add(owner, phrase)));
    fill(outcome, notice("success", say(`「${phrase}」を削除しました。`, `“${phrase}” is removed.`), actions(undo)));
    own.focus({ preventScroll: true });
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void change(() => {
      phrases.add(phrases.owner, input.value);
      form.reset();
    });
  });
  let shownOwner = phrases.owner;
  follow(phrases, () => {
    const { owner, mayAdd, error, clinicProblem } = phrases;
    if (owner !== shownOwner) fill(outcome);
    shownOwner = owner;
    const item = (phrase: string): HTMLElement => {
      const label = h("span", {}, say("削除", "Remove"), forScreenReaders(japanese(` ${phrase}`)));
      return h("li", {}, japanese(phrase), button(label, () => change(() => remove(owner, phrase)), { kind: "quiet" }));
    };
    const unstored = say("定型文を登録するには、先にこの書き手をこの端末に保存してください。", "To add set phrases, first store this writer on this device.");
    const list = phrases.of(owner);
    fill(
      own,
      h("h3", {}, ownerTitle(owner)),
      unreadable(phrases),
      !mayAdd && error === undefined && notice("info", unstored),
      list.length > 0 && h("ul", { class: "phrases" }, ...list.map(item)),
    );
    form.hidden = !mayAdd;
    fill(
      others,
      owner !== EVERYONE && folded(ownerTitle(EVERYONE), phrases.of(EVERYONE)),
      folded(say("院内共通の定型文", "The clinic's"), phrases.clinic),
      clinicProblem !== undefined && notice("warning", say("院内共通の定型文を確認できません。", "The clinic's set phrases could not be checked."), errorDetail(clinicProblem)),
    );
  });
  const purpose = say(
    "所見の欄に書き出しを 2 文字以上書くと、候補に出ます。この端末に保存するので、患者の情報は入れないでください。",
    "Write the first two characters or more of one in the notes, and it is offered. They are stored on this device, so leave patients out of them.",
  );
  const element = card(say("定型文", "Set phrases"), hint(purpose), own, outcome, form, others);
  element.classList.add("set-phrases");
  return element;
}

export function storedPhrasesCard(phrases: SetPhrases): HTMLElement {
  const [lists, outcome] = [h("div", { class: "stack" }), h("div", { role: "status" })];
  const wipeButton = (what: () => Node, wipe: () => unknown): HTMLElement => {
    async function ask(): Promise<void> {
      if (!(await confirmLoss(say("定型文を消去しますか？", "Wipe these set phrases?"), what(), say("消去する", "Wipe")))) return;
      await wipe();
      fill(outcome, notice("success", say("定型文を消去しました。", "The set phrases are wiped.")));
    }
    return actions(button(say("この定型文を消去", "Wipe these phrases"), () => attempt(outcome, ask), { kind: "danger" }));
  };
  const row = ([owner, list]: [string, readonly string[]]): HTMLElement =>
    h("div", { class: "profile" }, folded(ownerTitle(owner), list), wipeButton(() => ownerTitle(owner), () => phrases.clear(owner)));
  follow(phrases, () => {
    const all = (): Node => say("この端末に保存されているすべての定型文", "All that are stored on this device");
    if (phrases.error !== undefined) fill(lists, unreadable(phrases), wipeButton(all, () => phrases.wipe()));
    else fill(lists, phrases.own.size === 0 && h("p", { class: "empty" }, say("登録されていません。", "None is stored.")), ...[...phrases.own].map(row));
  });
  return card(say("登録した定型文", "Your set phrases"), lists, outcome);
}

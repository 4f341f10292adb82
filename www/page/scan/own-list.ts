// The list of the user's own forms, which both Scan and Privacy show.

import { confirmLoss } from "../ui/confirm.js";
import { button, type Child, errorDetail, fill, h, notice } from "../ui/dom.js";
import { plural, say } from "../ui/language.js";
import { failure } from "./files.js";
import type { OwnForm, OwnForms } from "./own-forms.js";

export function sizeOf(fields: number): HTMLElement {
  return h("span", { class: "hint" }, say(`${fields} 欄`, plural(fields, "field", "fields")));
}

/** `toolsFor` gives what stands in a form's row before its button to delete it. */
export function ownList(forms: OwnForms, className: string, toolsFor: (form: OwnForm) => Child[], ifEmpty?: HTMLElement): HTMLElement {
  const [list, problems] = [h("ul", { class: className }), h("div", { class: "stack" })];
  const remover = (name: string): HTMLElement => {
    const remove = async (): Promise<void> => {
      const question = say(`用紙「${name}」を削除しますか？`, `Delete the form ${name}?`);
      const consequence = say("白紙の画像と欄の定義をこの端末から削除します。書き出したファイルは残ります。", "Its blank and its fields are deleted from this device. Files that you exported remain.");
      if (!(await confirmLoss(question, consequence, say("削除", "Delete")))) return;
      await forms.remove(name).catch((error: unknown) => fill(problems, notice("error", say("削除できませんでした。", "It could not be deleted."), errorDetail(error))));
    };
    return button(say("削除", "Delete"), remove, { kind: "quiet" });
  };
  const render = (): void => {
    const { all, unreadable, error } = forms;
    fill(list, ...all.map((form) => h("li", {}, h("span", {}, form.name), sizeOf(form.fieldCount), ...toolsFor(form), remover(form.name))));
    fill(
      problems,
      error !== undefined && notice("error", say("保存した用紙を読み込めません。", "The stored forms cannot be loaded."), errorDetail(error)),
      ...[...unreadable].map(([name, cause]) => failure(name, cause, h("div", {}, remover(name)))),
      all.length + unreadable.size === 0 && error === undefined && ifEmpty,
    );
  };
  forms.addEventListener("change", render);
  render();
  return h("div", { class: "own-forms" }, list, problems);
}

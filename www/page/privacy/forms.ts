import type { OwnForms } from "../scan/own-forms.js";
import { ownList } from "../scan/own-list.js";
import { card, h, hint } from "../ui/dom.js";
import { say } from "../ui/language.js";

/** The privacy view's list of the forms that were added in Scan. */
export function formsCard(forms: OwnForms): HTMLElement {
  const holds = say(
    "白紙の画像と欄の定義が入っています。記入済みの用紙を白紙として登録した場合は、その内容も画像に残るため、削除してください。",
    "Each holds its blank image and its fields. If a filled sheet was added as a blank, its writing is in that image, so delete it.",
  );
  const none = h("p", { class: "empty" }, say("保存した用紙はありません。", "No form is stored."));
  const list = ownList(forms, "scan-templates stored", ({ savedOn }) => [h("span", { class: "hint" }, savedOn)], none);
  return card(say("自院の用紙", "Your own forms"), hint(holds), list);
}

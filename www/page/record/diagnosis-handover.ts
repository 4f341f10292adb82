// The dialog that hands diagnoses on to billing and to the record-sharing service. What it knows of
// the sender outlasts a consultation, but is not stored.

import { actions, button, errorDetail, field, fill, h, hint, notice } from "../ui/dom.js";
import { count, plural, say, sayIn } from "../ui/language.js";
import { saveClins, saveReceipt, type Sender } from "./diagnosis-export.js";
import type { Diagnosed } from "./diagnosis-list.js";
import type { Consultation } from "./visit.js";

const VISITS = [
  ["AMB", "外来", "Outpatient"],
  ["IMP", "入院", "Inpatient"],
  ["HH", "在宅", "Home care"],
] as const;

export class Handover {
  readonly #institution = h("input", { type: "text", inputmode: "numeric", required: true, pattern: "\\d{10}", autocomplete: "off" });
  readonly #department = h("input", { type: "text", required: true, maxlength: "64", autocomplete: "off", spellcheck: "false" });
  readonly #visit = h("select", {}, ...VISITS.map(([value, ja, en]) => sayIn(h("option", { value }), ja, en)));

  open(diagnoses: readonly Diagnosed[], consultation: Consultation): void {
    const message = h("div", { role: "status" });
    const saving = (save: () => void) => (): void => {
      try {
        save();
        const total = diagnoses.length;
        fill(message, notice("success", say(`病名${count(total)}件を書き出しました。`, `Exported ${plural(total, "diagnosis", "diagnoses")}.`)));
      } catch (error) {
        fill(message, notice("error", say("書き出せませんでした。", "It could not be exported."), errorDetail(error)));
      }
    };
    const share = (): void => {
      const sender = this.#sender();
      if (sender) saving(() => saveClins(diagnoses, consultation, sender))();
      else fill(message, notice("warning", say("医療機関番号（10桁）と診療科を入力してください。", "Enter the institution's ten digits and the department.")));
    };
    const dialog = h("dialog", { class: "handover", "aria-labelledby": "handover-title" });
    const content = [
      h("h2", { id: "handover-title" }, say("病名の書き出し", "Export the diagnoses")),
      hint(say("レセプトの傷病名レコード（SY）です。", "The diagnosis records (SY) of a receipt.")),
      button(say("レセプトで書き出す", "Export as receipt records"), saving(() => saveReceipt(diagnoses)), { icon: "download" }),
      hint(say("電子カルテ情報共有サービスの形式（JP-CLINS）です。", "The format of the record-sharing service (JP-CLINS).")),
      h(
        "div",
        { class: "fields" },
        field(say("医療機関番号", "Institution number"), this.#institution),
        field(say("診療科", "Department"), this.#department),
        field(say("入外区分", "Kind of visit"), this.#visit),
      ),
      button(say("JP-CLINS で書き出す", "Export as JP-CLINS"), share, { icon: "download" }),
      message,
      actions(button(say("閉じる", "Close"), () => dialog.close())),
    ];
    dialog.append(h("div", { class: "stack" }, ...content));
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
  }

  /** Undefined, with the focus on it, when a field is missing. */
  #sender(): Sender | undefined {
    const inputs = [this.#institution, this.#department];
    for (const input of inputs) input.value = input.value.normalize("NFKC").trim();
    const missing = inputs.find((input) => !input.validity.valid);
    missing?.focus();
    if (missing) return undefined;
    const encounterClass = this.#visit.value as Sender["encounterClass"];
    return { institution: this.#institution.value, department: this.#department.value, encounterClass };
  }
}

// The dialog that hands diagnoses on to billing and to the record-sharing service. What it knows of
// the sender outlasts a consultation, but is not stored.

import { actions, button, field, fill, h, hint, notice } from "../ui/dom.js";
import { say, sayIn } from "../ui/language.js";
import type { Chart, ChartState } from "./chart.js";
import type { Field } from "./fields.js";
import { type Plan, planClins, planReceipt } from "./formats.js";
import { reviewAndSave } from "./review.js";
import { TextBox } from "./text-box.js";

const VISITS = [
  ["AMB", "外来", "Outpatient"],
  ["IMP", "入院", "Inpatient"],
  ["HH", "在宅", "Home care"],
] as const;

export class Handover {
  readonly #chart: Chart;
  readonly #pad: Field;
  readonly #institution = new TextBox("input", { type: "text", inputmode: "numeric", required: true, pattern: "[0-4]\\d[1-3]\\d{7}" }, () => {});
  readonly #department = new TextBox("input", { type: "text", required: true, maxlength: "64" }, () => {});

  /** `pad` is the field of the diagnoses. */
  constructor(chart: Chart, pad: Field) {
    [this.#chart, this.#pad] = [chart, pad];
  }

  forgetSender(): void {
    for (const box of [this.#institution, this.#department]) box.renew();
  }

  open(): void {
    const chart = this.#chart;
    const message = h("div", { role: "status" });
    const save = async (plan: Plan): Promise<void> => {
      fill(message);
      const saved = await reviewAndSave(plan, [this.#pad]);
      if (saved) fill(message, notice("success", say(saved.ja, saved.en)));
    };
    const share = async (): Promise<void> => {
      const boxes = [this.#institution, this.#department];
      for (const box of boxes) box.show(box.control.value.normalize("NFKC").trim());
      const missing = boxes.find(({ control }) => !control.validity.valid);
      if (!missing) return save(planClins(chart.state, { institution: this.#institution.control.value, department: this.#department.control.value }));
      missing.control.focus();
      const ja = "医療機関番号（10桁）と診療科を入力してください。番号は、都道府県番号2桁、点数表番号1桁、医療機関コード7桁です。";
      fill(message, notice("warning", say(ja, "Enter the department and the institution's ten digits: two for the prefecture, one for the fee schedule and seven of its own.")));
    };
    const visit = h("select", { autocomplete: "off" }, ...VISITS.map(([value, ja, en]) => sayIn(h("option", { value }), ja, en)));
    visit.value = chart.state.encounterClass;
    visit.addEventListener("change", () => chart.set({ encounterClass: visit.value as ChartState["encounterClass"] }));
    const dialog = h("dialog", { class: "handover", "aria-labelledby": "handover-title" });
    const content = [
      h("h2", { id: "handover-title" }, say("病名の書き出し", "Export the diagnoses")),
      hint(say("どちらの形式も病名だけです。バイタル、薬剤、検査、所見は入りません。", "Both formats hold diagnoses only, and leave out vitals, drugs, lab results and notes.")),
      hint(say("レセプトの傷病名レコード（SY）です。転帰日は入りません。", "The diagnosis records (SY) of a receipt, which have no outcome date.")),
      button(say("レセプトで書き出す", "Export as receipt records"), () => save(planReceipt(chart.state)), { icon: "download" }),
      hint(
        say(
          "電子カルテ情報共有サービスの形式（JP-CLINS）です。このままでは送信できません。電子カルテ側で、患者情報とともに送信用の Bundle に包む必要があります。",
          "The format of the record-sharing service (JP-CLINS). It cannot be sent as it is: the record system still has to wrap it, with the patient, in the service's Bundle.",
        ),
      ),
      h(
        "div",
        { class: "fields" },
        field(say("医療機関番号", "Institution number"), this.#institution.control),
        field(say("診療科", "Department"), this.#department.control),
        field(say("入外区分", "Kind of visit"), visit),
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
}

// Free notes: a text area, in which each reading picked on the pad goes in at the caret.

import { h } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { Chart } from "./chart.js";
import { type FieldMaker, section } from "./fields.js";
import { findingsOf } from "./findings.js";
import { noteOffer } from "./note-offer.js";
import { TextBox } from "./text-box.js";
import type { Vitals } from "./vitals.js";

const ID = "note";

export class Notes {
  readonly element: HTMLElement;
  readonly #text: TextBox;

  constructor(chart: Chart, makeField: FieldMaker, vitals: Vitals) {
    const attributes = { id: ID, lang: "ja", rows: "2", "aria-labelledby": "notes-title" };
    this.#text = new TextBox("textarea", attributes, (note, run) => chart.set({ note }, run));
    const pad = makeField({ mode: "text", for: ID, insert: "" });
    pad.addEventListener("change", ({ detail: { entry } }) => {
      const findings = entry ? findingsOf(entry) : [];
      if (findings.length > 0) chart.setFindings([...chart.state.findings, ...findings]);
    });
    const title = h("h2", { id: "notes-title" }, say("所見・メモ", "Notes"));
    this.element = section("notes", title, false, h("div", { class: "field" }, this.#text.control, pad), noteOffer(chart, vitals));
    chart.addEventListener("change", () => this.#text.show(chart.state.note));
  }

  forgetEdits(): void {
    this.#text.renew();
  }
}

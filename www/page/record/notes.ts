// Free notes: a text area, in which each reading picked on the pad goes in at the caret.

import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { h } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { Chart } from "./chart.js";
import { type FieldMaker, section, showAbovePad } from "./fields.js";
import { NoteReader } from "./findings.js";
import { noteOffer } from "./note-offer.js";
import { TextBox } from "./text-box.js";
import type { Vitals } from "./vitals.js";

const ID = "note";

export class Notes {
  readonly element: HTMLElement;
  readonly #text: TextBox;

  constructor(chart: Chart, makeField: FieldMaker, vitals: Vitals, lexicon: ActiveLexicon) {
    const attributes = { id: ID, lang: "ja", rows: "2", "aria-labelledby": "notes-title" };
    this.#text = new TextBox("textarea", attributes, (note, run) => chart.set({ note }, run));
    const pad = makeField({ mode: "text", for: ID, insert: "" });
    const reader = new NoteReader(lexicon);
    let isPicked = false;
    pad.addEventListener("change", ({ detail: { entry } }) => {
      if (!entry) return;
      isPicked = true;
      showAbovePad(pad, this.element);
    });
    const title = h("h2", { id: "notes-title" }, say("所見・メモ", "Notes"));
    this.element = section("notes", title, false, h("div", { class: "field" }, this.#text.control, pad), noteOffer(chart, vitals, reader));
    chart.addEventListener("change", () => {
      this.#text.show(chart.state.note);
      reader.follow(chart.state.note);
    });
    reader.addEventListener("change", () => {
      if (reader.reading) return;
      // An offer that comes takes room from the note, whose end must stay in view while it is being written.
      const { control } = this.#text;
      if (control.selectionEnd === control.value.length) control.scrollTop = control.scrollHeight;
      if (isPicked) showAbovePad(pad, this.element);
      isPicked = false;
    });
  }

  forgetEdits(): void {
    this.#text.renew();
  }
}

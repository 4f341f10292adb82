// Free notes: a text area, to which each reading picked on the pad is added as a line.

import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { h } from "../ui/dom.js";
import { say } from "../ui/language.js";
import { chartField, section, useLexicon } from "./fields.js";

export class Notes {
  // Autocomplete would store the note, and a spelling service would send it away.
  readonly #text = h("textarea", {
    id: "note",
    lang: "ja",
    rows: "2",
    autocomplete: "off",
    autocorrect: "off",
    autocapitalize: "off",
    spellcheck: "false",
    "aria-labelledby": "notes-title",
  });
  readonly #pad = chartField({ mode: "text", for: this.#text.id, append: "" });
  readonly element = section(
    "notes",
    h("h2", { id: "notes-title" }, say("所見・メモ", "Notes")),
    false,
    h("div", { class: "field" }, this.#text, this.#pad),
  );

  constructor(lexicon: ActiveLexicon) {
    useLexicon(this.#pad, lexicon);
  }

  get text(): string {
    return this.#text.value.trim();
  }

  reset(): void {
    this.#text.value = "";
  }
}

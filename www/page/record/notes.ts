// Free notes: a pad in text mode, whose picked readings gather in a text area.

import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { KEEP_PACK } from "../offline/names.js";
import { button, field, h, hint } from "../ui/dom.js";
import { say } from "../ui/language.js";

export class Notes {
  readonly #lexicon: ActiveLexicon;
  // Autocomplete would store the note, and a spelling service would send it away.
  readonly #text = h("textarea", {
    lang: "ja",
    rows: "4",
    autocomplete: "off",
    autocorrect: "off",
    autocapitalize: "off",
    spellcheck: "false",
  });
  readonly #open = button(say("手書きする", "Write by hand"), () => this.#openPad(), { icon: "plus" });
  readonly #hint = hint(
    say(
      "初回の手書きで文章用の辞書（約2 MB）を読み込みます。その後はオフラインでも使えます。",
      "Handwriting loads the language pack (about 2 MB) the first time, and then works offline.",
    ),
  );
  readonly element = h(
    "section",
    { class: "card writing notes" },
    h("div", { class: "card-head" }, h("h2", { id: "notes-title" }, say("所見・メモ", "Notes")), this.#open),
    this.#hint,
    field(say("本文", "Text"), this.#text),
  );
  /** Made only on request, as it downloads the language pack. */
  #pad: HTMLElementTagNameMap["karute-ink"] | undefined;

  constructor(lexicon: ActiveLexicon) {
    this.#lexicon = lexicon;
    lexicon.addEventListener("change", () => this.#useLexicon());
  }

  get text(): string {
    return this.#text.value.trim();
  }

  get started(): boolean {
    return this.text !== "" || (this.#pad?.strokes.length ?? 0) > 0;
  }

  reset(): void {
    this.#text.value = "";
    if (this.#pad) this.#pad.strokes = [];
  }

  #openPad(): void {
    const pad = (this.#pad = h("karute-ink", { mode: "text", "aria-labelledby": "notes-title" }));
    this.#useLexicon();
    pad.addEventListener("change", ({ detail }) => {
      if (!detail.value) return;
      this.#text.value = [this.#text.value.trimEnd(), detail.value].filter(Boolean).join("\n");
      this.#text.scrollTop = this.#text.scrollHeight;
      pad.strokes = [];
    });
    this.#hint.replaceWith(pad);
    this.#open.remove();
    pad.focus({ preventScroll: true });
    // On a first visit the download may pass by a service worker that is still being installed.
    if ("serviceWorker" in navigator) {
      void navigator.serviceWorker.ready.then(({ active }) => active?.postMessage(KEEP_PACK));
    }
  }

  #useLexicon(): void {
    if (!this.#pad) return;
    this.#pad.lexicon = this.#lexicon.bytes;
    this.#pad.toggleAttribute("ink-only", !this.#lexicon.usable);
  }
}

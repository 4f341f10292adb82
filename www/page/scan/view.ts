// The scan view's place in the page. Its code loads when it is first shown.

import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { errorDetail, fill, h, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { View } from "../ui/view.js";
import type { Desk } from "./desk.js";
import type { OwnForms } from "./own-forms.js";

export function scanView(lexicon: ActiveLexicon, forms: OwnForms): View {
  const body = h("div");
  let desk: Desk | undefined;

  async function load(): Promise<void> {
    try {
      const { Desk } = await import("./desk.js");
      // A scan must not be taken for another form while hers are still being loaded.
      await forms.refresh();
      desk ??= new Desk(lexicon, forms);
      fill(body, desk.element);
    } catch (error) {
      const advice = say(
        "この画面を読み込めません。ページを再読み込みしてください。",
        "This view could not be loaded. Reload the page.",
      );
      fill(body, notice("error", advice, errorDetail(error)));
    }
  }

  return {
    id: "scan",
    title: { ja: "スキャン", en: "Scan" },
    icon: "scan",
    content: h(
      "div",
      { class: "stack" },
      h("h1", {}, say("紙の用紙を読み取る", "Read a paper form")),
      body,
    ),
    shown: () => void (desk ?? load()),
    hasWork: () => desk?.hasWork ?? false,
    reset: () => desk?.reset(),
  };
}

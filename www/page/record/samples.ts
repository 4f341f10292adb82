// Replays sample ink, for visitors who cannot write Japanese.

import inks from "../samples.json";
import { button, card, fill, h, hint, japanese } from "../ui/dom.js";
import { say } from "../ui/language.js";

/** The samples on offer, in order, each with its meaning in English. */
const GLOSSES = [
  ["うっ血性心不全", "Congestive heart failure"],
  ["急性胃炎", "Acute gastritis"],
  ["右急性中耳炎の疑い", "Suspected right acute otitis media"],
  ["とう尿病", "Diabetes, partly in kana"],
  ["洞頻脈", "Sinus tachycardia"],
  ["高血圧症", "Hypertension"],
] as const;

const SAMPLES = GLOSSES.flatMap(([label, gloss]) =>
  inks.filter((ink) => ink.label === label).map(({ strokes }) => ({ label, gloss, strokes })),
);

export interface SampleControls {
  /** Replays one sample after another. */
  readonly next: HTMLElement;
  /** Says what the ink on the pad means, while it is a sample. */
  readonly caption: HTMLElement;
  /** A button for each sample. */
  readonly menu: HTMLElement;
}

export function sampleControls(pad: HTMLElementTagNameMap["karute-ink"]): SampleControls {
  const caption = h("p", { class: "hint caption" });
  let last = -1;
  let replays = 0;

  async function replay(index: number): Promise<void> {
    const sample = SAMPLES[index];
    if (!sample) return;
    last = index;
    replays++;
    // Opening it anew brings the pad into view.
    pad.hidePad();
    fill(caption, japanese(sample.label), " = ", h("span", { lang: "en" }, sample.gloss));
    await pad.replay(sample.strokes);
    replays--;
  }

  pad.addEventListener("karute-strokes", () => {
    if (replays === 0) fill(caption);
  });

  pad.addEventListener("karute-pad", ({ detail }) => detail.open || fill(caption));

  const buttons = SAMPLES.map(({ label, gloss }, index) => {
    const text = h("span", {}, japanese(label), " ", h("small", { lang: "en" }, gloss));
    return button(text, () => replay(index), { icon: "play" });
  });
  return {
    next: button(say("見本", "Sample"), () => replay((last + 1) % SAMPLES.length), { icon: "play" }),
    caption,
    menu: card(
      say("見本の筆跡を再生", "Can’t write Japanese? Replay a sample"),
      h("div", { class: "samples" }, ...buttons),
      hint(say("見本は合成した筆跡です。", "The samples are synthetic ink.")),
    ),
  };
}

// Offers to put what a note states on the chart, so that nothing is written twice.

import { ask } from "../ui/confirm.js";
import { button, type Child, fill, forScreenReaders, h, japanese } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { Chart } from "./chart.js";
import { cautions } from "./diagnosis.js";
import type { Finding, NoteReader } from "./findings.js";
import { SIGNS } from "./signs.js";
import type { Vitals } from "./vitals.js";

/** Those that the chart lacks. */
function offered(chart: Chart, { findings }: NoteReader): Finding[] {
  const { settled, vitals } = chart.state;
  return findings.filter((finding) => {
    if (settled.includes(finding.key)) return false;
    return "entry" in finding ? !chart.lists(finding.entry) : String(vitals[finding.vital.sign]?.numbers) !== String(finding.vital.values);
  });
}

/**
 * One press takes all that has an empty place. What would replace something is then offered beside
 * that, for a press of its own.
 */
export function noteOffer(chart: Chart, vitals: Vitals, reader: NoteReader): HTMLElement {
  const element = h("div", { class: "offer", role: "status" });

  const heldFor = (finding: Finding): string => ("vital" in finding ? vitals.heldIn(finding.vital.sign) : "");

  function describe(finding: Finding): Child {
    if ("entry" in finding) return h("li", {}, japanese(finding.entry.text), ...cautions(finding.entry));
    const { sign, text } = finding.vital;
    const [ja, en] = SIGNS.find(({ name }) => name === sign)?.label ?? [sign, sign];
    const held = heldFor(finding);
    return h("li", {}, say(ja, en), " ", held && h("span", {}, h("s", {}, held), " → "), h("b", {}, text));
  }

  async function take(pressed: readonly Finding[]): Promise<void> {
    // The note may have been edited since they were shown.
    while (reader.reading) await reader.reading;
    const findings = offered(chart, reader).filter(({ key }) => pressed.some((other) => other.key === key));
    if (findings.length === 0) return;
    chart.inOneStep(() => {
      chart.list(findings.flatMap((finding) => ("entry" in finding ? finding.entry : [])));
      for (const finding of findings) if ("vital" in finding) vitals.enter(finding.vital);
      // A finding that was taken must not come back when its field is corrected later.
      chart.settle(findings.map(({ key }) => key));
    });
  }

  let shown = "[]";
  function render(): void {
    element.setAttribute("aria-busy", String(!!reader.reading));
    const all = offered(chart, reader);
    const firsts = all.filter((finding) => finding === all.find(({ key }) => key === finding.key));
    const fresh = firsts.filter((finding) => !heldFor(finding));
    const now = fresh.length > 0 ? fresh : firsts;
    const look = JSON.stringify(now.map((finding) => [finding.key, "entry" in finding && [finding.entry.codes, finding.entry.flags], heldFor(finding)]));
    if (look === shown) return;
    shown = look;
    element.classList.toggle("replaces", fresh.length === 0);
    if (now.length === 0) return fill(element);
    // The second tap of a double one lands on the offer to replace, so that asks first.
    const replace = async (): Promise<void> => {
      const changes = h("div", { class: "review" }, h("ul", {}, ...now.map(describe)));
      if (await ask(say("バイタルを置き換えますか？", "Replace these vital signs?"), changes, say("置き換える", "Replace"))) await take(now);
    };
    const accept = fresh.length > 0 ? button(say("カルテに入れる", "Add to the chart"), () => take(now), { kind: "primary" }) : button(say("置き換える", "Replace"), replace, { kind: "danger" });
    const decline = (): void => chart.settle(now.map(({ key }) => key));
    fill(element, h("ul", {}, ...now.map(describe)), accept, button(forScreenReaders(say("カルテに入れない", "Do not add")), decline, { kind: "quiet", icon: "close" }));
  }
  chart.addEventListener("change", render);
  reader.addEventListener("change", render);
  vitals.element.addEventListener("karute-strokes", render);
  vitals.element.addEventListener("keyup", render);
  return element;
}

// Offers to put what a note states on the chart, so that nothing is written twice.

import { ask } from "../ui/confirm.js";
import { button, type Child, fill, forScreenReaders, h, japanese } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { Chart } from "./chart.js";
import { cautions } from "./diagnosis.js";
import { type Finding, standsIn } from "./findings.js";
import { SIGNS } from "./signs.js";
import type { Vitals } from "./vitals.js";

/** Those that the chart lacks. */
function offered(chart: Chart): Finding[] {
  const { findings, note, vitals } = chart.state;
  return findings.filter((finding) => {
    if (!standsIn(note, finding, findings)) return false;
    return "entry" in finding ? !chart.lists(finding.entry) : String(vitals[finding.vital.sign]?.numbers) !== String(finding.vital.values);
  });
}

/**
 * One press takes all that has an empty place. What would replace something is then offered beside
 * that, for a press of its own. Each press takes one value of a sign, the first that the note has.
 */
export function noteOffer(chart: Chart, vitals: Vitals): HTMLElement {
  const element = h("div", { class: "offer", role: "status" });

  const heldFor = (finding: Finding): string => ("vital" in finding ? vitals.heldIn(finding.vital.sign) : "");

  function describe(finding: Finding): Child {
    if ("entry" in finding) return h("li", {}, japanese(finding.entry.text), ...cautions(finding.entry));
    const { sign, text } = finding.vital;
    const [ja, en] = SIGNS.find(({ name }) => name === sign)?.label ?? [sign, sign];
    const held = heldFor(finding);
    return h("li", {}, say(ja, en), " ", held && h("span", {}, h("s", {}, held), " → "), h("b", {}, text));
  }

  function take(findings: readonly Finding[]): void {
    chart.inOneStep(() => {
      chart.list(findings.flatMap((finding) => ("entry" in finding ? finding.entry : [])));
      for (const finding of findings) if ("vital" in finding) vitals.enter(finding.vital);
      // A finding that was taken must not come back when its field is corrected later.
      const left = offered(chart);
      chart.setFindings(left.filter((finding) => !findings.includes(finding)));
    });
  }

  let shown = "[]";
  function render(): void {
    const all = offered(chart);
    const keyOf = (finding: Finding): string => ("vital" in finding ? finding.vital.sign : finding.entry.text);
    const firsts = all.filter((finding) => finding === all.find((other) => keyOf(other) === keyOf(finding)));
    const fresh = firsts.filter((finding) => !heldFor(finding));
    const now = fresh.length > 0 ? fresh : firsts;
    const look = JSON.stringify(now.map((finding) => [finding, heldFor(finding)]));
    if (look === shown) return;
    shown = look;
    element.classList.toggle("replaces", fresh.length === 0);
    if (now.length === 0) return fill(element);
    // The second tap of a double one lands on the offer to replace, so that asks first.
    const replace = async (): Promise<void> => {
      const changes = h("div", { class: "review" }, h("ul", {}, ...now.map(describe)));
      if (await ask(say("バイタルを置き換えますか？", "Replace these vital signs?"), changes, say("置き換える", "Replace"))) take(now);
    };
    const accept = fresh.length > 0 ? button(say("カルテに入れる", "Add to the chart"), () => take(now), { kind: "primary" }) : button(say("置き換える", "Replace"), replace, { kind: "danger" });
    const decline = (): void => chart.setFindings(chart.state.findings.filter((finding) => !now.includes(finding)));
    fill(element, h("ul", {}, ...now.map(describe)), accept, button(forScreenReaders(say("カルテに入れない", "Do not add")), decline, { kind: "quiet", icon: "close" }));
  }
  chart.addEventListener("change", render);
  vitals.element.addEventListener("karute-strokes", render);
  vitals.element.addEventListener("keyup", render);
  return element;
}

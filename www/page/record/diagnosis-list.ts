// The chart's diagnoses, one row each.

import { h } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { Chart } from "./chart.js";
import { DiagnosisRow, type RowActions } from "./diagnosis-row.js";

export class DiagnosisList {
  readonly #list = h("ol", { class: "entries diagnoses", tabindex: "-1" });
  readonly #empty = h(
    "p",
    { class: "empty" },
    say("候補を選ぶと、ここに病名とコードが入ります。", "Pick a candidate to list it here with its codes."),
  );
  readonly element = h("div", { class: "listed" }, h("h2", { class: "visually-hidden" }, say("今回の病名", "Listed diagnoses")), this.#empty, this.#list);
  readonly #chart: Chart;
  readonly #actions: RowActions;
  readonly #rows = new Map<string, DiagnosisRow>();

  constructor(chart: Chart, actions: RowActions) {
    [this.#chart, this.#actions] = [chart, actions];
  }

  /** Opens the first row with a date that is missing or out of order, and says whether there is one. */
  showWrongDate(): boolean {
    return [...this.#rows.values()].some((row) => row.showWrongDate());
  }

  render(): void {
    const { diagnoses } = this.#chart.state;
    const hadFocus = this.#list.contains(document.activeElement);
    for (const [id, { element }] of this.#rows) {
      if (diagnoses.some((diagnosis) => diagnosis.id === id)) continue;
      element.remove();
      this.#rows.delete(id);
    }
    this.#empty.hidden = diagnoses.length > 0;
    diagnoses.forEach((diagnosis, index) => {
      const known = this.#rows.get(diagnosis.id);
      const row = known ?? new DiagnosisRow(this.#chart, diagnosis.id, this.#actions);
      row.render(diagnosis);
      if (known) return;
      this.#rows.set(diagnosis.id, row);
      this.#list.insertBefore(row.element, this.#list.children[index] ?? null);
      row.reveal();
    });
    if (hadFocus && !this.#list.contains(document.activeElement)) this.#list.focus({ preventScroll: true });
  }
}

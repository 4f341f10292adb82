// The rows of lab results, each a name and a result. The last row is always empty.

import { button, forScreenReaders, h } from "../ui/dom.js";
import { say, sayIn } from "../ui/language.js";
import type { Chart } from "./chart.js";
import { type Field, type FieldMaker, readingOf, section } from "./fields.js";

interface Row {
  readonly element: HTMLElement;
  readonly fields: readonly Field[];
  readonly remove: HTMLButtonElement;
}

export class Labs {
  readonly element: HTMLElement;
  readonly #chart: Chart;
  readonly #makeField: FieldMaker;
  /** A row whose adding was undone is kept out of the document, for a redo or the next one. */
  readonly #rows: Row[] = [];
  readonly #list = h("div", { class: "rows" });

  constructor(chart: Chart, makeField: FieldMaker) {
    [this.#chart, this.#makeField] = [chart, makeField];
    this.element = section("labs", h("h2", {}, say("検査", "Labs")), false, this.#list);
    chart.addEventListener("change", () => this.#render());
    this.#render();
  }

  /** Those of rows that are out of the document too. */
  get fields(): Field[] {
    return this.#rows.flatMap(({ fields }) => fields);
  }

  #render(): void {
    const { labs } = this.#chart.state;
    labs.forEach(({ name, result }, index) => {
      const { element, remove } = (this.#rows[index] ??= this.#makeRow(index));
      if (!element.parentNode) this.#list.append(element);
      remove.disabled = !name && !result;
    });
    for (const { element, fields } of this.#rows.slice(labs.length)) {
      // While it is in the document, the chart hears that the pad has left.
      for (const field of fields) field.hidePad();
      element.remove();
    }
  }

  #makeRow(index: number): Row {
    const chart = this.#chart;
    const make = (attributes: Record<string, string>, ja: string, en: string): Field => {
      const field = this.#makeField({ ...attributes, advance: "" });
      return sayIn(sayIn(field, ja, en, "placeholder"), ja, en, "aria-label");
    };
    // No result is taken unasked, as there are no limits that would catch a slip.
    const [name, result] = [make({ name: "test", mode: "text" }, "検査項目", "Test"), make({ name: "result", mode: "number" }, "結果", "Result")];
    name.addEventListener("change", () => chart.setLab(index, { name: name.value }));
    result.addEventListener("change", () => chart.setLab(index, { result: readingOf(result) }));
    const fields = [name, result];
    const empty = (): void => chart.inOneStep(() => fields.forEach((field) => field.clear()));
    const remove = button(forScreenReaders(say(`検査の${index + 1}行目を消す`, `Empty lab row ${index + 1}`)), empty, { kind: "quiet", icon: "close" });
    const element = h("div", { class: "lab" }, ...fields, remove);
    for (const field of fields) field.addEventListener("karute-pad", ({ detail }) => detail.open && this.#reveal(element));
    return { element, fields, remove };
  }

  /** Scrolls only the list, as the pad must stay where it is. */
  #reveal(row: HTMLElement): void {
    const [own, list] = [row.getBoundingClientRect(), this.#list.getBoundingClientRect()];
    this.#list.scrollTop += Math.min(own.top - list.top, Math.max(0, own.bottom - list.bottom));
  }
}

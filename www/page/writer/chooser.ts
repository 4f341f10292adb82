import { field, fill, h } from "../ui/dom.js";
import { say, sayIn } from "../ui/language.js";
import type { ActiveWriter } from "./active-writer.js";

/** The choice of writer. It shows once there is someone to choose. */
export function writerChooser(writers: ActiveWriter): HTMLElement {
  const select = h("select");
  const element = h("div", { class: "writer-choice", hidden: true }, field(say("書き手", "Writer"), select));
  select.addEventListener("change", () => writers.choose(select.value || undefined));
  writers.addEventListener("change", () => {
    const names = writers.all.map(({ writer }) => writer.name);
    // Rebuilding the list would close it under the finger.
    if (JSON.stringify(names) !== JSON.stringify([...select.options].slice(1).map(({ value }) => value))) {
      const nobody = sayIn(h("option", { value: "" }), "指定なし（学習しない）", "Nobody (learns nothing)");
      fill(select, nobody, ...names.map((name) => h("option", { value: name }, name)));
    }
    select.value = writers.current?.name ?? "";
    element.hidden = names.length === 0;
  });
  return element;
}

// What an update did to each master.

import type { Change, Changes, MasterReport } from "karute-ink";
import { type Child, h, hint, japanese } from "../ui/dom.js";
import { count, say } from "../ui/language.js";
import { formatName, masterDate } from "./formats.js";

export function describeMaster({ format, date, added, changed, withdrawn }: MasterReport): HTMLElement {
  const isChanged = added.count + changed.count + withdrawn.count > 0;
  const lists = [list("追加", "Added", added), list("変更", "Changed", changed), list("廃止", "Withdrawn", withdrawn)];
  return h(
    "section",
    { class: "master" },
    h("h3", {}, formatName(format), " ", masterDate(date)),
    ...(isChanged ? lists : []),
  );
}

function list(ja: string, en: string, changes: Changes): HTMLElement {
  const [total, omitted] = [count(changes.count), changes.count - changes.entries.length];
  const title = say(`${ja} ${total}件`, `${en}: ${total}`);
  if (changes.count === 0) return hint(title);
  return h(
    "details",
    {},
    h("summary", {}, title),
    h("ul", { class: "bullets scrolling", tabindex: "0" }, ...changes.entries.map(describeChange)),
    omitted > 0 && hint(say(`ほか${count(omitted)}件は省略しました。`, `${count(omitted)} more are not listed.`)),
  );
}

function describeChange({ code, name, former, until, successor }: Change): HTMLElement {
  const notes: Child[] = [
    former && say(`旧名称：${former}`, `formerly ${former}`),
    until && say(`${until} まで`, `until ${until}`),
    successor && say(`移行先：${successor}`, `succeeded by ${successor}`),
  ];
  const shown = notes.flatMap((note) => (note ? [" ", h("span", { class: "badge" }, note)] : []));
  return h("li", {}, japanese(name), " ", h("span", { class: "code" }, code), ...shown);
}

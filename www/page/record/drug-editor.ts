// The dialog in which a person fills in or corrects the parts of an order.

import type { Order } from "karute-ink";
import type { ActiveLexicon } from "../dictionary/active-lexicon.js";
import { actions, button, cause, field, fill, h, hint, japanese, notice } from "../ui/dom.js";
import { say, sayIn } from "../ui/language.js";
import { codeChips } from "./diagnosis.js";
import { markedParts, type Part, PARTS, UNITS } from "./dosage.js";
import { type Drug, isCoded } from "./drug.js";
import { UNSEEN } from "./text-box.js";

type Control = HTMLInputElement | HTMLSelectElement;

const SUGGESTIONS = {
  timing: ["朝食後", "夕食後", "朝夕食後", "毎食後", "毎食前", "就寝前", "疼痛時", "発熱時", "不眠時"],
  method: ["塗布", "貼付", "点眼", "点鼻", "吸入", "挿肛"],
};

const KINDS = [
  ["asNeeded", "頓用", "As needed"],
  ["intermittent", "毎日ではない", "Not every day"],
  ["asBefore", "前回どおり（do）", "As before (do)"],
] as const;

/** Room for a third that is written as 0.333. */
const ROUNDING = 0.002;

const amount = (): Control => h("input", { type: "number", min: "0.0001", max: "100000", step: "any", inputmode: "decimal", autocomplete: "off" });
const whole = (max: number): Control => h("input", { type: "number", min: "1", max: String(max), inputmode: "numeric", autocomplete: "off" });
const words = (list?: string): Control => h("input", { type: "text", lang: "ja", list: list ? `order-${list}` : false, ...UNSEEN });

/** A unit that the line gave stays on offer, even one that has no code. */
function units(given = ""): Control {
  const all = new Set([...Object.keys(UNITS), given].filter(Boolean));
  const options = [...all].map((ja) => sayIn(h("option", { value: ja }), ja, UNITS[ja]?.en ?? ja));
  return h("select", { autocomplete: "off" }, h("option", { value: "" }), ...options);
}

function disagrees({ dose, times, daily }: Order): boolean {
  if (dose === undefined || daily === undefined) return false;
  return times === undefined ? dose > daily : Math.abs(dose * times - daily) > daily * ROUNDING;
}

/** What the core reads in the words that a person typed, such as that 週1回 is not every day. */
async function impliedBy(words: string | undefined, lexicon: ActiveLexicon): Promise<Order> {
  if (!words) return {};
  const { candidates } = await (await lexicon.recognizer()).codeOrder(`1回1錠 ${words}`, 1);
  return candidates[0]?.order ?? {};
}

/** `save` is told once, and only if the person agrees. */
export function editDrug(drug: Drug, lexicon: ActiveLexicon, save: (name: string, order: Order) => void): void {
  const controls: Record<Part, Control> = {
    ...{ dose: amount(), daily: amount(), unit: units(drug.order.unit), times: whole(24), timing: words("timing"), days: whole(999) },
    ...{ count: whole(999), total: amount(), totalUnit: units(drug.order.totalUnit), method: words("method"), site: words(), remark: words() },
  };
  const parts = Object.entries(controls) as [Part, Control][];
  const boxes = KINDS.map(([kind, ja, en]) => ({ kind, ja, en, box: h("input", { type: "checkbox", checked: !!drug.order[kind] }) }));
  const name = h("input", { type: "text", lang: "ja", required: true, pattern: ".*\\S.*", ...UNSEEN });
  const message = h("div", { role: "status" });
  name.value = drug.name;
  name.classList.toggle("open", !drug.name);
  for (const [part, control] of parts) control.value = String(drug.order[part] ?? "");

  function read(): Order {
    const given = parts.filter(([, { value }]) => value.trim()).map(([part, { type, value }]) => [part, type === "number" ? Number(value) : value.trim()]);
    const ticked = boxes.filter(({ box }) => box.checked).map(({ kind }) => [kind, true]);
    return Object.fromEntries([...given, ...ticked]) as Order;
  }

  // The day's amount follows from the dose, until the line or a person gives it. A day may be divided unevenly, so no dose follows from it.
  let isDailyGiven = drug.order.daily !== undefined;
  function show(edited?: EventTarget | null): void {
    isDailyGiven ||= edited === controls.daily;
    const { dose, times, asNeeded, intermittent } = read();
    if (edited && !isDailyGiven) controls.daily.value = dose && times && !asNeeded && !intermittent ? String(Number((dose * times).toFixed(4))) : "";
    const open = markedParts(read());
    for (const [part, control] of parts) control.classList.toggle("open", open.includes(part));
  }

  const form: HTMLFormElement = h(
    "form",
    { class: "stack" },
    h("h2", { id: "drug-title" }, drug.name ? japanese(drug.name) : say("処方", "Prescription")),
    isCoded(drug) ? h("p", { class: "chips" }, ...codeChips(drug.picked.codes)) : field(say("薬剤名", "Drug"), name),
    hint(say("選んだ行: ", "The line that was picked: "), japanese(drug.picked.text)),
    h("div", { class: "fields" }, ...parts.map(([part, control]) => field(say(PARTS[part].ja, PARTS[part].en), control))),
    h("div", { class: "marks" }, ...boxes.map(({ box, ja, en }) => h("label", {}, box, say(ja, en)))),
    ...Object.entries(SUGGESTIONS).map(([part, texts]) => h("datalist", { id: `order-${part}` }, ...texts.map((value) => h("option", { value })))),
    message,
    actions(
      button(say("キャンセル", "Cancel"), () => dialog.close()),
      h("button", { class: "button primary" }, say("決定", "Done")),
    ),
  );
  const dialog = h("dialog", { class: "drug-editor", "aria-labelledby": "drug-title" }, form);
  form.addEventListener("input", ({ target }) => show(target));
  const refuse = (ja: string, en: string): void => fill(message, notice("warning", say(ja, en)));
  async function submit(): Promise<void> {
    const [order, typedName] = [read(), name.value.trim()];
    const [timing, remark] = await Promise.all([impliedBy(order.timing, lexicon), impliedBy(order.remark, lexicon)]);
    if (!dialog.open) return;
    const unticked = boxes.find(({ kind }) => !order[kind] && (timing[kind] ?? (kind === "intermittent" && remark[kind])));
    if (unticked) {
      unticked.box.checked = true;
      show(unticked.box);
      return refuse(`書かれた内容に合わせて「${unticked.ja}」に印を付けました。確かめて、もう一度「決定」を押してください。`, `“${unticked.en}” is now ticked, as the words say so. Check it, and press Done again.`);
    }
    const isDaily = !order.asNeeded && !order.intermittent;
    if (isDaily && !timing.remark && timing.times && order.times && timing.times !== order.times) {
      return refuse(`服用時点は1日${timing.times}回ですが、1日の回数が${order.times}です。`, `The timing means ${timing.times} a day, but the times a day are ${order.times}.`);
    }
    if (disagrees(order)) {
      const ja = "1回量と1日の回数が、1日量と合いません。不均等に分けるときは、1回量を空にしてください。";
      return refuse(ja, "The dose and the times a day do not make the day's amount. If it is divided unevenly, leave the dose empty.");
    }
    save(typedName, order);
    dialog.close();
  }
  form.addEventListener("input", () => fill(message));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    fill(message);
    submit().catch((error: unknown) => fill(message, notice("error", cause(error))));
  });
  dialog.addEventListener("close", () => dialog.remove());
  show();
  document.body.append(dialog);
  dialog.showModal();
  // With nothing open, no keyboard should come up over the order that is being read.
  (form.querySelector<Control>(".open") ?? form.querySelector("button"))?.focus();
}

// The board beside the settings of the selected field, with the tools for both.

import { attachPad } from "karute-ink/element";
import type { Box, FormReading } from "karute-ink/paper";
import type { ActiveLexicon } from "../../dictionary/active-lexicon.js";
import { actions, button, card, field as labelled, fill, h, hint } from "../../ui/dom.js";
import { say } from "../../ui/language.js";
import { refresher } from "../refresher.js";
import { Board } from "./board.js";
import { type Draft, isNamed, titleOf } from "./draft.js";
import { select, settingsOf } from "./settings.js";

const ZOOMS = [1, 1.5, 2, 3, 4];

export class Workbench {
  readonly element: HTMLElement;
  readonly #draft: Draft;
  readonly #board: Board;
  readonly #lexicon: ActiveLexicon;
  readonly #settings = h("div");
  readonly #list = h("div", { class: "form-list" });
  readonly #showList = refresher(this.#list);
  readonly #count = h("p", { class: "hint" });
  readonly #buttons;
  #shown: { key: string; refresh?: () => void } = { key: "" };
  #zoom = 0;
  #writesByPen = false;

  constructor(draft: Draft, preview: FormReading["preview"], filledIn: readonly Box[], lexicon: ActiveLexicon) {
    const board = new Board(draft, preview, filledIn);
    [this.#draft, this.#board, this.#lexicon] = [draft, board, lexicon];
    const buttons = (this.#buttons = {
      draw: button(say("欄を描く", "Draw a field"), () => (board.tool = board.tool === "field" ? undefined : "field"), { icon: "pen" }),
      add: button(say("欄を追加", "Add a field"), () => {
        draft.add(board.middle);
        board.reveal(true);
      }, { icon: "plus" }),
      undo: button(say("元に戻す", "Undo"), () => draft.undo()),
      redo: button(say("やり直す", "Redo"), () => draft.redo()),
      smaller: button(say("縮小", "Zoom out"), () => this.#zoomBy(-1)),
      larger: button(say("拡大", "Zoom in"), () => this.#zoomBy(1)),
    });
    const byPen = button(say("名前を手書きで入力", "Write names by pen"), () => {
      byPen.setAttribute("aria-pressed", String((this.#writesByPen = !this.#writesByPen)));
      draft.restructure(() => {});
    }, { kind: "quiet", icon: "pen" });
    byPen.setAttribute("aria-pressed", "false");
    const help = say(
      "欄を押して選び、ドラッグで移動、四隅で大きさを変えます。キーボードでは矢印キーで移動、Shift を押しながらで大きさを変えます。",
      "Press a field to select it. Drag it to move it, and a corner to resize it. The arrow keys move it too, and resize it with Shift.",
    );
    this.element = h(
      "div",
      { class: "form-bench", tabindex: "-1" },
      card(say("白紙", "The blank"), actions(...Object.values(buttons)), board.element, hint(help)),
      card(say("欄の設定", "Field settings"), this.#count, this.#list, this.#settings, actions(byPen)),
    );
    this.element.addEventListener("keydown", (event) => this.#key(event));
    draft.addEventListener("change", () => this.#render());
    board.addEventListener("tool", () => this.#render());
    board.addEventListener("named", () => this.focusName());
    this.#render();
  }

  /** Of the selected field or option. */
  focusName(): void {
    const option = this.#draft.selection?.option;
    this.#board.reveal();
    this.#control(option === undefined ? "label" : `option-${option}`)?.focus({ preventScroll: true });
  }

  #control(name: string): HTMLElement | null {
    return this.element.querySelector(`[name="${name}"]`);
  }

  #zoomBy(steps: number): void {
    this.#zoom += steps;
    this.#board.zoom(ZOOMS[this.#zoom] ?? 1);
    this.#render();
  }

  #step(by: number): void {
    const { fields, selected } = this.#draft;
    const next = fields.at(selected ? (fields.indexOf(selected) + by) % fields.length : Math.min(by, 0));
    this.#draft.select(next && { id: next.id });
    this.#board.reveal();
  }

  #key(event: KeyboardEvent): void {
    const { target, key, ctrlKey, metaKey, shiftKey, isComposing } = event;
    if (isComposing) return;
    if (target instanceof HTMLInputElement) {
      if (key !== "Enter" || target.name !== "label") return;
      this.#step(1);
      this.focusName();
    } else if (key === "Escape") this.#board.tool = undefined;
    else if ((ctrlKey || metaKey) && key.toLowerCase() === "z") this.#draft[shiftKey ? "redo" : "undo"]();
    else if (ctrlKey && key === "y") this.#draft.redo();
    else return;
    event.preventDefault();
  }

  #render(): void {
    const [draft, board, { draw, undo, redo, smaller, larger }] = [this.#draft, this.#board, this.#buttons];
    const { fields, selected, selection, layout } = draft;
    if (board.tool === "option" && selected?.content !== "choice") board.tool = undefined;
    draw.setAttribute("aria-pressed", String(board.tool === "field"));
    [undo.disabled, redo.disabled] = [!draft.canUndo, !draft.canRedo];
    [smaller.disabled, larger.disabled] = [this.#zoom === 0, this.#zoom === ZOOMS.length - 1];
    const unnamed = fields.filter((field) => !isNamed(field)).length;
    const caveat = unnamed > 0 ? ["名前のない欄は、読み取り結果がいつも要確認になります。", " A field without a name always needs checking."] : ["", ""];
    fill(this.#count, say(`${fields.length} 欄のうち、名前のない欄は ${unnamed}。${caveat[0]}`, `${unnamed} of ${fields.length} fields have no name.${caveat[1]}`));
    this.#renderList();

    const key = JSON.stringify([selection, layout]);
    if (key !== this.#shown.key) {
      const focused = this.#settings.contains(document.activeElement) ? (document.activeElement?.getAttribute("name") ?? "") : undefined;
      const settings = selected && settingsOf(selected, draft, board);
      this.#shown = { key, ...(settings && { refresh: settings.refresh }) };
      fill(this.#settings, settings?.element ?? h("p", { class: "empty" }, say("欄を選ぶか、新しく描いてください。", "Select a field, or draw one.")));
      if (this.#writesByPen) this.#attachPads();
      if (focused !== undefined) (this.#control(focused) ?? this.element).focus({ preventScroll: true });
    }
    this.#shown.refresh?.();
  }

  #renderList(): void {
    const { fields, selected } = this.#draft;
    this.#showList([fields.length > 0], () => {
      const list = select([], "", (id) => {
        this.#draft.select(id ? { id: Number(id) } : undefined);
        this.#board.reveal();
      });
      const steps = [button(say("前へ", "Previous"), () => this.#step(-1)), button(say("次へ", "Next"), () => this.#step(1))];
      return fields.length > 0 ? [labelled(say("選択中の欄", "Selected field"), list), ...steps] : [];
    });
    const rows = fields.map((field) => h("option", { value: String(field.id), selected: field === selected }, titleOf(field), !isNamed(field) && field.heading && ` (${field.heading})`));
    this.#list.querySelector("select")?.replaceChildren(h("option", { value: "" }, "—"), ...rows);
  }

  #attachPads(): void {
    for (const input of this.#settings.querySelectorAll<HTMLInputElement>('[name="label"], [name^="option-"]')) {
      // With the chart's own dictionary, no second recognizer is loaded.
      attachPad(input, { mode: "text" }).lexicon = this.#lexicon.diagnoses;
    }
  }
}

// The blank with its fields on it, to be drawn, moved and resized by pen, finger, mouse or keyboard.

import type { Box, FormReading } from "karute-ink/paper";
import { h } from "../../ui/dom.js";
import { say } from "../../ui/language.js";
import { paint } from "../picture.js";
import { type Draft, isNamed, type Selection, titleOf } from "./draft.js";

/** In CSS pixels. A shorter drag is a tap. */
const LEAST_DRAG = 5;
const CORNERS = ["nw", "ne", "sw", "se"] as const;
const ARROWS: Record<string, [number, number] | undefined> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** An arrow key moves by this share of the sheet's longer side: 0.3 mm on A4. */
const NUDGE = 0.001;

type Point = readonly [number, number];
/** What a drag on the sheet draws. Without a tool, a finger scrolls and a mouse draws a field. */
export type Tool = "field" | "option" | undefined;

function spanned([ax, ay]: Point, [bx, by]: Point): Box {
  return [Math.min(ax, bx), Math.min(ay, by), Math.abs(ax - bx), Math.abs(ay - by)];
}

/** A browser may shrink a canvas by dropping pixels, and thin print with them. */
function fitting(whole: HTMLCanvasElement): HTMLCanvasElement {
  const canvas = h("canvas", { width: String(whole.width), height: String(whole.height) });
  canvas.style.aspectRatio = `${whole.width} / ${whole.height}`;
  new ResizeObserver(() => {
    const share = Math.min(1, (canvas.clientWidth * devicePixelRatio) / whole.width) || 1;
    [canvas.width, canvas.height] = [Math.round(whole.width * share), Math.round(whole.height * share)];
    const context = canvas.getContext("2d");
    if (context) context.imageSmoothingQuality = "high";
    context?.drawImage(whole, 0, 0, canvas.width, canvas.height);
  }).observe(canvas);
  return canvas;
}

const keyOf = ({ id, option }: Selection): string => `${id}/${option ?? ""}`;

/** Tells of a new `tool`, and that the selected box is to be `named`. */
export class Board extends EventTarget {
  readonly element = h("div", { class: "form-board" });
  readonly #draft: Draft;
  readonly #sheet = h("div", { class: "form-sheet" });
  readonly #grips = h("div", { class: "form-grips" }, ...CORNERS.map((corner) => h("span", { "data-corner": corner })));
  readonly #band = h("div", { class: "form-band", hidden: true });
  readonly #boxes = new Map<string, HTMLElement>();
  readonly #targets = new WeakMap<Element, Selection>();
  #tool: Tool;
  #isDragging = false;

  constructor(draft: Draft, preview: FormReading["preview"], filledIn: readonly Box[]) {
    super();
    this.#draft = draft;
    const stains = filledIn.map((box) => this.#placed(h("div", { class: "form-stain" }), box));
    this.#sheet.append(fitting(paint(preview)), ...stains, this.#grips, this.#band);
    this.element.append(this.#sheet);
    this.#sheet.addEventListener("pointerdown", (event) => this.#press(event));
    this.#sheet.addEventListener("keydown", (event) => this.#key(event));
    draft.addEventListener("change", () => this.#render());
    this.#render();
  }

  get tool(): Tool {
    return this.#tool;
  }

  set tool(tool: Tool) {
    this.#tool = tool;
    this.#sheet.classList.toggle("drawing", tool !== undefined);
    this.dispatchEvent(new Event("tool"));
  }

  /** In widths of the board. What was in the middle stays there. */
  zoom(times: number): void {
    const board = this.element;
    const middle = [(board.scrollLeft + board.clientWidth / 2) / board.scrollWidth, (board.scrollTop + board.clientHeight / 2) / board.scrollHeight] as const;
    this.#sheet.style.width = `${100 * times}%`;
    board.scrollTo(middle[0] * board.scrollWidth - board.clientWidth / 2, middle[1] * board.scrollHeight - board.clientHeight / 2);
  }

  /** A box for a new field in the middle of what is in view. */
  get middle(): Box {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    const [[x, y], [across]] = [this.#pointOf({ clientX: left + width / 2, clientY: top + height / 2 }), this.#draft.size];
    return [x - across / 8, y - across / 40, across / 4, across / 20];
  }

  /** Scrolls the board, and not the page, to the selected box. */
  reveal(takesFocus = false): void {
    const element = this.#draft.selection && this.#boxes.get(keyOf(this.#draft.selection));
    if (!element) return;
    const [own, view] = [element.getBoundingClientRect(), this.element.getBoundingClientRect()];
    const [isAside, isBeyond] = [own.left < view.left || own.left > view.right, own.top < view.top || own.bottom > view.bottom];
    this.element.scrollBy(isAside ? own.left - view.left - view.width / 4 : 0, isBeyond ? own.top - view.top - view.height / 3 : 0);
    if (takesFocus) element.focus();
  }

  #placed(element: HTMLElement, box: Box): HTMLElement {
    const [left, top, width, height] = box.map((value, at) => `${(100 * value) / (this.#draft.size[at % 2] ?? 1)}%`);
    Object.assign(element.style, { left, top, width, height });
    return element;
  }

  #render(): void {
    const { fields, selection } = this.#draft;
    const all = fields.flatMap((field) => [
      { target: { id: field.id }, box: field.box, name: titleOf(field), kind: isNamed(field) ? "named" : "unnamed" },
      ...(field.content === "choice" ? (field.options ?? []) : []).map(({ value, box }, option) => ({ target: { id: field.id, option }, box, name: value || "?", kind: "option" })),
    ]);
    const gone = new Set(this.#boxes.keys());
    // A small box lies above a large one, or it could not be reached.
    const bySize = [...all].sort((a, b) => b.box[2] * b.box[3] - a.box[2] * a.box[3]);
    for (const it of all) {
      const key = keyOf(it.target);
      const element = this.#boxes.get(key) ?? this.#newBox(it.target);
      gone.delete(key);
      this.#placed(element, it.box).style.zIndex = String(bySize.indexOf(it) + 1);
      element.dataset.kind = it.kind;
      // Its name would cover it.
      element.classList.toggle("small", it.box[2] < this.#draft.size[0] / 16);
      element.setAttribute("aria-pressed", String(selection !== undefined && key === keyOf(selection)));
      if (element.firstElementChild) element.firstElementChild.textContent = it.name;
    }
    for (const key of gone) {
      this.#boxes.get(key)?.remove();
      this.#boxes.delete(key);
    }
    const box = selection && this.#draft.boxOf(selection);
    this.#grips.hidden = !box;
    if (box) this.#placed(this.#grips, box);
  }

  #newBox(target: Selection): HTMLElement {
    const help = h("span", { class: "visually-hidden" }, say("（矢印キーで移動）", " (the arrow keys move it)"));
    const element = h("button", { type: "button", class: "form-box" }, h("span"), help);
    element.addEventListener("click", ({ detail }) => {
      if (detail > 0) return;
      // It was the keyboard's.
      this.#draft.select(target);
      this.dispatchEvent(new Event("named"));
    });
    element.addEventListener("focus", () => element.matches(":focus-visible") && this.#draft.select(target));
    this.#targets.set(element, target);
    this.#boxes.set(keyOf(target), element);
    this.#grips.before(element);
    return element;
  }

  #pointOf({ clientX, clientY }: Pick<PointerEvent, "clientX" | "clientY">): Point {
    const { left, top, width, height } = this.#sheet.getBoundingClientRect();
    const within = (share: number): number => Math.min(Math.max(share, 0), 1);
    return [within((clientX - left) / width) * this.#draft.size[0], within((clientY - top) / height) * this.#draft.size[1]];
  }

  #press(down: PointerEvent): void {
    // A palm that lands while the pen draws must not start a drag of its own.
    if (down.button !== 0 || this.#isDragging) return;
    const [draft, tool, start, element] = [this.#draft, this.#tool, this.#pointOf(down), down.target as HTMLElement];
    const corner = tool ? undefined : element.dataset.corner;
    const target = tool ? undefined : corner ? draft.selection : this.#targets.get(element.closest(".form-box") ?? element);
    const box = target && draft.boxOf(target);
    const [ended, run] = [new AbortController(), {}];
    let drawn: Box | undefined;
    let hasMoved = false;

    const move = (event: PointerEvent): void => {
      if (!hasMoved && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < LEAST_DRAG) return;
      if (!hasMoved && target) draft.select(target);
      hasMoved = true;
      const now = this.#pointOf(event);
      const [dx, dy] = [now[0] - start[0], now[1] - start[1]];
      if (!target || !box) return void (this.#placed(this.#band, (drawn = spanned(start, now))).hidden = false);
      const [x, y, width, height] = box;
      if (!corner) return draft.place(target, [x + dx, y + dy, width, height], run);
      const [isWest, isNorth] = [corner.endsWith("w"), corner.startsWith("n")];
      const fixed = [isWest ? x + width : x, isNorth ? y + height : y] as const;
      draft.place(target, spanned(fixed, [(isWest ? x : x + width) + dx, (isNorth ? y : y + height) + dy]), run);
    };
    const end = ({ type }: PointerEvent): void => {
      ended.abort();
      [this.#isDragging, this.#band.hidden] = [false, true];
      if (type !== "pointerup") return;
      if (!hasMoved && !tool) draft.select(target);
      if (!drawn) return;
      if (tool === "option" && draft.selected) draft.addOption(draft.selected, drawn);
      else draft.add(drawn);
      // Options come several at a time, and a field is named before the next is drawn.
      if (tool === "field") this.tool = undefined;
      if (down.pointerType === "mouse") this.dispatchEvent(new Event("named"));
    };
    // The browser scrolls with any other touch, and may tell of a few moves before it takes over.
    const isHeld = tool !== undefined || down.pointerType === "mouse" || corner !== undefined || element.closest('[aria-pressed="true"]') !== null;
    const own = (listener: (event: PointerEvent) => void) => (event: PointerEvent) => event.pointerId === down.pointerId && listener(event);
    this.#isDragging = isHeld;
    if (isHeld) addEventListener("pointermove", own(move), ended);
    addEventListener("pointerup", own(end), ended);
    addEventListener("pointercancel", own(end), ended);
  }

  #key(event: KeyboardEvent): void {
    const draft = this.#draft;
    const target = this.#targets.get(event.target as Element);
    const [box, arrow] = [target && draft.boxOf(target), ARROWS[event.key]];
    if (!target || !box) return;
    if (arrow) {
      const step = Math.ceil(NUDGE * Math.max(...draft.size)) * (event.ctrlKey || event.metaKey ? 10 : 1);
      const [[x, y, width, height], [dx, dy]] = [box, [arrow[0] * step, arrow[1] * step]];
      draft.place(target, event.shiftKey ? [x, y, width + dx, height + dy] : [x + dx, y + dy, width, height], event.target);
    } else if (event.key === "Delete" || event.key === "Backspace") {
      draft.remove(target);
      this.element.closest<HTMLElement>("[tabindex]")?.focus({ preventScroll: true });
    } else return;
    event.preventDefault();
  }
}

// The compact form of a field: one line, which has the page's one pad while it has the focus.

import { focusedIn, isComposing, isTypingElsewhere, nextTask, onEscape } from "../dom.js";
import { ignoreStrayClicks } from "../hands.js";
import { Pad, type PadOwner } from "../pad.js";
import type { Target } from "../target.js";
import type { Look } from "../view.js";
import { Line } from "./line.js";
import { inDocumentOrder, isReachable } from "./order.js";
import { Panel } from "./panel.js";
import { follow, type Place, place, placeLarge, type Stand, takeOver } from "./placement.js";

export interface CompactField extends PadOwner {
  readonly host: HTMLElement;
  readonly root: ShadowRoot;
  readonly target: Target;
  /** Whether it takes ink now. */
  writable(): boolean;
  /** Whether its picks go in at the caret of a control. */
  inserts(): boolean;
  /** The pad has come to it, or has left. */
  toggled(open: boolean): void;
}

interface Opening {
  readonly pad: Pad;
  readonly panel: Panel;
  readonly connection: AbortController;
  place: Place;
  /** It floats where the last field's pad did, and not beside its own. */
  inherited: boolean;
}

/** How often a pad that waits for the pen to rest looks again. */
const RETRY_MS = 250;

const connected = new Set<Compact>();

export class Compact {
  readonly line = new Line();
  readonly #field: CompactField;
  #opening: Opening | undefined;
  /** Set while the focus is given back, which must not open the pad again. */
  #leaving = false;

  constructor(field: CompactField) {
    this.#field = field;
  }

  get pad(): Pad | undefined {
    return this.#opening?.pad;
  }

  /** What stands for the field in the page: the input that it is attached to, or its own line. */
  get face(): HTMLElement {
    return this.#field.target.control ?? this.line.element;
  }

  get #dock(): Element | undefined {
    const { host } = this.#field;
    const id = host.getAttribute("dock");
    return (id && (host.getRootNode() as Partial<Document>).getElementById?.(id)) || undefined;
  }

  connect(signal: AbortSignal): void {
    connected.add(this);
    signal.addEventListener("abort", () => {
      connected.delete(this);
      this.close();
    });
    const on = (type: string, listener: (event: Event) => void): void => {
      const ofControl = (event: Event): void => {
        if (event.target === this.#field.target.control) listener(event);
      };
      this.line.element.addEventListener(type, listener, { signal });
      // On the root, as a framework may replace the control.
      this.#field.host.getRootNode().addEventListener(type, ofControl, { signal, capture: true });
    };
    on("pointerdown", () => this.#pressed());
    for (const type of ["focus", "click"]) on(type, () => this.#leaving || this.open());
    on("keydown", (event) => this.#onKey(event as KeyboardEvent));
  }

  /** Takes the pad from whichever field has it. */
  open(stand?: Stand): void {
    const field = this.#field;
    if (this.#opening || !connected.has(this) || !field.writable()) return;
    for (const other of connected) other.close();
    const pad = new Pad(field, () => this.#opening && this.#place(this.#opening), stand?.large);
    const panel = new Panel(pad.view.element, {
      previous: () => this.#step(-1),
      next: () => this.#step(1),
      close: () => this.#dismiss(),
    });
    const opening: Opening = { pad, panel, connection: new AbortController(), place: "bottom", inherited: false };
    this.#opening = opening;
    field.root.append(panel.element);
    this.#place(opening, stand);
    pad.connect(opening.connection.signal);
    this.#watchPage(opening);
    field.toggled(true);
  }

  close(): void {
    const opening = this.#opening;
    if (!opening) return;
    opening.connection.abort();
    // A host that hears of the last stroke may have closed it already.
    if (this.#opening !== opening) return;
    this.#opening = undefined;
    if (focusedIn(opening.panel.element)) this.#focusFace();
    opening.panel.element.remove();
    this.#field.target.freeKeyboard();
    this.#field.state.arrival = undefined;
    // What was typed stays with the field, as its ink does.
    if (!this.#field.state.typed) this.#field.state.search(undefined);
    this.#field.toggled(false);
  }

  /**
   * Passes the pad on without moving it, so that the writer can go on writing. A pad beside its field
   * goes to the next one, unless it must keep `still`. False if the other cannot take it.
   */
  handTo(other: Compact, still: boolean): boolean {
    if (!this.#opening) return false;
    const { place, panel, pad } = this.#opening;
    const stays = place === "dock" ? other.#dock === this.#dock : still || (place !== "beside" && !pad.large);
    const takesFocus = !isTypingElsewhere(this.#field.host, this.face);
    other.open(stays ? { place, box: panel.element.getBoundingClientRect(), large: pad.large } : undefined);
    if (other.#opening && takesFocus) other.#takeFocus({ preventScroll: true });
    return !!other.#opening;
  }

  render(look: Look): void {
    const { state, target } = this.#field;
    this.line.render(state, look, !!this.#opening, target.control);
    this.#opening?.panel.render(look, !!state.arrival);
    this.#opening?.pad.render(look);
  }

  #place(opening: Opening, stand?: Stand): void {
    const { element } = opening.panel;
    const beside = this.#field.host.getAttribute("compact")?.toLowerCase() === "beside";
    if (stand) opening.place = takeOver(element, stand, this.face);
    else opening.place = opening.pad.large ? placeLarge(element, this.face) : place(element, this.face, beside, this.#dock);
    opening.inherited = stand?.place === "beside";
    opening.panel.offer(!!this.#neighbour(-1), !!this.#neighbour(1));
  }

  #watchPage(opening: Opening): void {
    const { host } = this.#field;
    const page = host.ownerDocument;
    const { signal } = opening.connection;
    const options = { signal, capture: true };
    let retry: ReturnType<typeof setTimeout> | undefined;
    const keepUp = (): void => {
      clearTimeout(retry);
      if (signal.aborted || opening.inherited) return;
      if (opening.pad.inUse) retry = setTimeout(keepUp, RETRY_MS);
      else follow(opening.panel.element, opening.place, this.face, this.#dock);
    };
    const resizes = new (page.defaultView ?? window).ResizeObserver(keepUp);
    for (const box of [page.body, this.#dock]) if (box) resizes.observe(box);
    signal.addEventListener("abort", () => resizes.disconnect());
    page.addEventListener("scroll", keepUp, options);
    let width = page.defaultView?.innerWidth;
    const resized = (): void => {
      // A phone's address bar changes the height at every scroll, which is no reason to move.
      if (width === page.defaultView?.innerWidth || opening.pad.touched) return keepUp();
      width = page.defaultView?.innerWidth;
      this.#place(opening);
    };
    page.defaultView?.addEventListener("resize", resized, { signal });

    // A palm beside the pad must not send it to the field that it rests on.
    ignoreStrayClicks(page, signal);
    const floats = (): boolean => opening.place !== "dock";
    const isOutside = (event: Event): boolean =>
      !event.composedPath().some((node) => node === host || node === this.face);
    // Not the press that opened it, whose click may land elsewhere now that the page has scrolled.
    let pressedOutside = false;
    page.addEventListener("pointerdown", (event) => (pressedOutside = isOutside(event)), options);
    const leave = (): void => {
      if (opening.pad.large && this.#dock) opening.pad.large = false;
      if (floats()) this.close();
    };
    page.addEventListener("click", (event) => pressedOutside && isOutside(event) && leave(), options);
    page.addEventListener("focusin", (event) => isOutside(event) && leave(), options);
    const escape = (): boolean => {
      if (!floats()) return false;
      if (opening.pad.large) opening.pad.large = false;
      else this.#dismiss();
      return true;
    };
    onEscape(host, escape, signal);
  }

  #onKey(event: KeyboardEvent): void {
    if (isComposing(event) || event.ctrlKey || event.metaKey) return;
    const onLine = event.currentTarget === this.line.element;
    if (event.key === "Tab") {
      // Tab goes from field to field, not through every button of the pad.
      const panel = this.#opening?.panel.element;
      panel?.toggleAttribute("inert", true);
      void nextTask().then(() => panel?.removeAttribute("inert"));
    } else if (event.key === "ArrowDown" && (onLine || event.altKey)) {
      event.preventDefault();
      this.open();
      this.pad?.view.focus();
    } else if (onLine && (/^\S$/u.test(event.key) || event.key === "Enter")) {
      this.open();
      if (event.key === "Enter") event.preventDefault();
      // The key's own character then lands in the search.
      this.pad?.view.startTyping(event.key === "Enter");
    }
  }

  #neighbour(direction: -1 | 1): Compact | undefined {
    const usable = (other: Compact): boolean =>
      other === this || (other.#field.writable() && isReachable(this.#field.host, other.face));
    const fields = [...connected].filter(usable).sort((a, b) => inDocumentOrder(a.face, b.face));
    return fields[fields.indexOf(this) + direction];
  }

  #step(direction: -1 | 1): void {
    const other = this.#neighbour(direction);
    if (!other) return;
    other.#takeFocus();
    other.open();
  }

  #takeFocus(options?: FocusOptions): void {
    const { target } = this.#field;
    if (target.control) target.focus(options);
    else this.line.element.focus(options);
  }

  #dismiss(): void {
    this.#focusFace();
    this.close();
  }

  #focusFace(): void {
    this.#leaving = true;
    this.face.focus({ preventScroll: true });
    this.#leaving = false;
  }

  /** The first tap on an input opens the pad, and a second brings up the keyboard, unless taps place the caret. */
  #pressed(): void {
    const { target } = this.#field;
    if (this.#opening && !this.#field.inserts()) target.freeKeyboard();
    else if (this.#field.writable()) target.holdKeyboardBack();
  }
}

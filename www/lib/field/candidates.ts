import type { Candidate } from "../types.js";
import { focusedIn, make, movedBy, setAttribute, setHidden } from "./dom.js";
import { sameEntry } from "./entry.js";
import { optionOf } from "./option.js";
import type { Strings } from "./strings.js";

/** A listbox in which arrow keys move the focus, and only Enter, Space or a click picks. */
export class CandidateList {
  readonly element = make("div", { role: "listbox", part: "candidates" });
  readonly #onPick: (candidate: Candidate, byHand: boolean) => void;
  #candidates: readonly Candidate[] = [];
  #options: HTMLElement[] = [];
  #strings: Strings | undefined;
  /** Noted as it happens, since asking the element would force a layout. */
  #scrolled = false;
  /** The click that stands for a key is a script's, whoever pressed the key. */
  #pressedByHand = false;

  constructor(onPick: (candidate: Candidate, byHand: boolean) => void) {
    this.#onPick = onPick;
    this.element.addEventListener("keydown", (event) => this.#onKey(event));
    this.element.addEventListener("scroll", () => (this.#scrolled = true));
  }

  /** False when there is none. */
  focusFirst(): boolean {
    this.#options[0]?.focus();
    return this.#options.length > 0;
  }

  render(
    candidates: readonly Candidate[],
    picked: Candidate | null,
    sure: boolean,
    strings: Strings,
    areNotes = false,
  ): void {
    const hadFocus = focusedIn(this.element);
    const focused = this.#candidates[this.#options.indexOf(hadFocus as HTMLElement)];
    if (candidates !== this.#candidates || strings !== this.#strings) {
      this.#candidates = candidates;
      this.#strings = strings;
      // New nodes, so that a tap which began on an old candidate cannot land on another.
      const note = areNotes ? candidates[0] : undefined;
      this.#options = candidates.map((candidate) => {
        const option = optionOf(candidate, strings, candidate === note ? undefined : note);
        option.addEventListener("click", ({ isTrusted }) => this.#onPick(candidate, isTrusted || this.#pressedByHand));
        return option;
      });
      this.element.replaceChildren(...this.#options);
      if (this.#scrolled) this.element.scrollTop = 0;
      this.#scrolled = false;
      this.element.setAttribute("aria-label", strings.candidates);
    }
    setHidden(this.element, candidates.length === 0);
    const selected = candidates.findIndex((candidate) => sameEntry(candidate, picked));
    this.#options.forEach((option, index) => {
      setAttribute(option, "aria-selected", index === selected);
      option.part.toggle("selected", index === selected);
      option.part.toggle("sure", sure && index === 0);
      option.tabIndex = index === Math.max(selected, 0) ? 0 : -1;
    });
    if (hadFocus && !hadFocus.isConnected) {
      const index = candidates.findIndex((candidate) => sameEntry(candidate, focused));
      this.#options[Math.max(index, 0)]?.focus({ preventScroll: true });
    }
  }

  #press(option: HTMLElement | undefined, byHand: boolean): void {
    this.#pressedByHand = byHand;
    option?.click();
    this.#pressedByHand = false;
  }

  #onKey(event: KeyboardEvent): void {
    const at = this.#options.indexOf(event.target as HTMLElement);
    const to = movedBy(event, at, this.#options.length);
    if (to !== undefined) this.#options[to]?.focus();
    else if (event.key === "Enter" || event.key === " ") this.#press(this.#options[at], event.isTrusted);
    else return;
    event.preventDefault();
  }
}

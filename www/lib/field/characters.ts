import { button, focusedIn, make, movedBy, nextTask, setAttribute, setHidden, setText } from "./dom.js";
import type { Trace } from "./geometry.js";
import { isDoubtful } from "./marks.js";
import type { Strings } from "./strings.js";
import type { Piece } from "./words.js";

export interface CharacterActions {
  /** Opens the alternatives of a character, or closes them. */
  inspect(character: Piece | undefined): void;
  choose(text: string, byHand: boolean): void;
  rewrite(): void;
  /** Writes a tap that was taken to ask for a word, and was meant as a dot. */
  dot(tap: Trace): void;
}

export interface Inspection {
  readonly character: Piece;
  readonly alternatives: readonly string[];
  readonly tap?: Trace | undefined;
}

/**
 * The writing as it was read: a row of characters, or a note's words as running text. Touching one opens
 * its alternatives. It is one stop for Tab, and arrow keys move within it.
 */
export class CharacterStrip {
  readonly element: HTMLElement;
  readonly #actions: CharacterActions;
  readonly #caption = make("span", { class: "caption", id: "characters" });
  readonly #row = make("div", { class: "row", role: "toolbar", "aria-labelledby": "characters" }, this.#caption);
  readonly #choices = make("div", { class: "row", role: "group", part: "alternatives" });
  #characters: readonly Piece[] = [];
  #buttons: HTMLElement[] = [];
  #tabStop = 0;
  #inspection: Inspection | undefined;
  #strings: Strings | undefined;

  constructor(actions: CharacterActions) {
    this.#actions = actions;
    this.element = make("div", { part: "characters" }, this.#row, this.#choices);
    this.#row.addEventListener("focusin", ({ target }) => this.#moveTabStop(this.#buttons.indexOf(target as HTMLElement)));
    this.#row.addEventListener("keydown", (event) => {
      const to = movedBy(event, this.#tabStop, this.#buttons.length);
      if (to === undefined) return;
      event.preventDefault();
      this.#buttons[to]?.focus();
    });
  }

  get inspecting(): boolean {
    return this.#inspection !== undefined;
  }

  render(
    characters: readonly Piece[],
    inspection: Inspection | undefined,
    strings: Strings,
  ): void {
    const hadFocus = focusedIn(this.element);
    const place = this.#choices.contains(hadFocus ?? null)
      ? this.#characters.findIndex((character) => character === this.#inspection?.character)
      : this.#buttons.indexOf(hadFocus as HTMLElement);
    const translated = strings !== this.#strings;
    const opened = inspection && inspection.character !== this.#inspection?.character;
    if (translated || characters !== this.#characters) this.#fillRow(characters, strings);
    if (translated || inspection !== this.#inspection) this.#fillChoices(inspection, strings);
    [this.#characters, this.#inspection, this.#strings] = [characters, inspection, strings];
    setHidden(this.element, characters.length === 0);
    setHidden(this.#choices, !inspection);
    this.#buttons.forEach((element, index) => {
      setAttribute(element, "aria-expanded", characters[index] === inspection?.character);
    });
    this.#moveTabStop(opened ? characters.indexOf(inspection.character) : this.#tabStop);
    if (opened) this.#reveal(this.#buttons[this.#tabStop]);
    if (hadFocus && !hadFocus.isConnected) {
      (this.#buttons[place] ?? this.#buttons.at(-1))?.focus({ preventScroll: true });
    }
  }

  #moveTabStop(to: number): void {
    this.#tabStop = Math.max(0, Math.min(to, this.#buttons.length - 1));
    this.#buttons.forEach((element, index) => setAttribute(element, "tabindex", index === this.#tabStop ? "0" : "-1"));
  }

  /** Scrolls the text alone, as the page must not move. */
  #reveal(word: HTMLElement | undefined): void {
    if (!word?.isConnected) return;
    const [own, row] = [word.getBoundingClientRect(), this.#row.getBoundingClientRect()];
    this.#row.scrollTop += Math.min(own.top - row.top, 0) + Math.max(own.bottom - row.bottom, 0);
    this.#row.scrollLeft += Math.min(own.left - row.left, 0) + Math.max(own.right - row.right, 0);
  }

  #fillRow(characters: readonly Piece[], strings: Strings): void {
    const old = this.#buttons;
    this.#buttons = characters.map(({ text, word, before = "", named }, index) => {
      const doubtful = word && isDoubtful(word);
      const label = strings.character(text, index + 1) + (doubtful ? strings.doubtful : "");
      const key = [label, before, named].join();
      // A stroke seldom changes the characters before it, and buttons that stay need no layout.
      if (old[index]?.dataset.key === key) return old[index];
      const shown = make("span", { lang: "ja", ...(doubtful && { part: "doubtful" }) }, text);
      const element = button(word ? "character word" : "character", () => this.#toggle(index), shown);
      element.setAttribute("aria-label", label);
      element.classList.toggle("named", !!named);
      element.dataset.key = key;
      const spaced = make("span", {}, before, element);
      if (old[index]) old[index].parentElement?.replaceWith(spaced);
      else this.#row.append(spaced);
      return element;
    });
    for (const spare of old.slice(characters.length)) spare.parentElement?.remove();
    const last = this.#buttons.at(-1);
    // Where the writing goes on. In a task of its own, as it forces a layout.
    if (characters[0]?.word && last !== old.at(-1)) void nextTask().then(() => this.#inspection ?? this.#reveal(last));
    this.#row.className = characters[0]?.word ? "words" : "row";
    setText(this.#caption, strings.characters);
  }

  #toggle(index: number): void {
    const character = this.#characters[index];
    this.#actions.inspect(character === this.#inspection?.character ? undefined : character);
  }

  #fillChoices(inspection: Inspection | undefined, strings: Strings): void {
    const choices = (inspection?.alternatives ?? []).map((text) =>
      button("alternative", ({ isTrusted }) => this.#actions.choose(text, isTrusted), make("span", { lang: "ja" }, text)),
    );
    const rewrite = button("rewrite", () => this.#actions.rewrite(), strings.rewrite);
    const tap = inspection?.tap;
    const dot = tap ? [button("dot", () => this.#actions.dot(tap), strings.dot)] : [];
    this.#choices.setAttribute("aria-label", strings.alternatives);
    this.#choices.replaceChildren(...(inspection ? [rewrite, ...choices, ...dot] : []));
  }
}

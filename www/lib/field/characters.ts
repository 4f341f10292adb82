import type { Character } from "../types.js";
import { button, focusedIn, make, setAttribute, setText } from "./dom.js";
import { isDoubtful } from "./marks.js";
import type { Strings } from "./strings.js";
import type { Piece } from "./words.js";

export interface CharacterActions {
  /** Opens the alternatives of a character, or closes them. */
  inspect(character: Character | undefined): void;
  choose(text: string, byHand: boolean): void;
  rewrite(): void;
}

export interface Inspection {
  readonly character: Piece;
  readonly alternatives: readonly string[];
}

/** The characters as they were read, each a button that opens its alternatives. */
export class CharacterStrip {
  readonly element: HTMLElement;
  readonly #actions: CharacterActions;
  readonly #caption = make("span", { class: "caption", id: "characters" });
  readonly #row = make("div", { class: "row", role: "group", "aria-labelledby": "characters" }, this.#caption);
  readonly #choices = make("div", { class: "row", role: "group", part: "alternatives" });
  #characters: readonly Character[] = [];
  #buttons: HTMLElement[] = [];
  #inspection: Inspection | undefined;
  #strings: Strings | undefined;

  constructor(actions: CharacterActions) {
    this.#actions = actions;
    this.element = make("div", { part: "characters" }, this.#row, this.#choices);
  }

  get inspecting(): boolean {
    return this.#inspection !== undefined;
  }

  render(
    characters: readonly Character[],
    inspection: Inspection | undefined,
    strings: Strings,
  ): void {
    const hadFocus = focusedIn(this.element);
    const place = this.#choices.contains(hadFocus ?? null)
      ? this.#characters.findIndex((character) => character === this.#inspection?.character)
      : this.#buttons.indexOf(hadFocus as HTMLElement);
    const translated = strings !== this.#strings;
    if (translated || characters !== this.#characters) this.#fillRow(characters, strings);
    if (translated || inspection !== this.#inspection) this.#fillChoices(inspection, strings);
    [this.#characters, this.#inspection, this.#strings] = [characters, inspection, strings];
    this.element.hidden = characters.length === 0;
    this.#choices.hidden = !inspection;
    this.#buttons.forEach((element, index) => {
      setAttribute(element, "aria-expanded", characters[index] === inspection?.character);
    });
    if (hadFocus && !hadFocus.isConnected) {
      (this.#buttons[place] ?? this.#buttons.at(-1))?.focus({ preventScroll: true });
    }
  }

  #fillRow(characters: readonly Piece[], strings: Strings): void {
    const old = this.#buttons;
    this.#buttons = characters.map((character, index) => {
      const doubtful = character.word && isDoubtful(character.word);
      const label = strings.character(character.text, index + 1) + (doubtful ? strings.doubtful : "");
      // A stroke seldom changes the characters before it, and buttons that stay need no layout.
      if (old[index]?.getAttribute("aria-label") === label) return old[index];
      const text = make("span", { lang: "ja", ...(doubtful && { part: "doubtful" }) }, character.text);
      const element = button("character", () => this.#toggle(index), text);
      element.setAttribute("aria-label", label);
      if (old[index]) old[index].replaceWith(element);
      else this.#row.append(element);
      return element;
    });
    for (const spare of old.slice(characters.length)) spare.remove();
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
    this.#choices.setAttribute("aria-label", strings.alternatives);
    this.#choices.replaceChildren(...(inspection ? [rewrite, ...choices] : []));
  }
}

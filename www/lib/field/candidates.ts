import type { Candidate, Codes, Flag, Mention } from "../types.js";
import { focusedIn, make, setAttribute } from "./dom.js";
import { differencesOf, markedText } from "./marks.js";
import type { Strings } from "./strings.js";

/** Whether two candidates put the same thing in the record. */
export function sameEntry(
  a: Candidate | null | undefined,
  b: Candidate | null | undefined,
): boolean {
  const key = ({ text, codes, modifiers, flags = [] }: Candidate): string =>
    JSON.stringify([text, codes, modifiers, flags]);
  return !!a && !!b && key(a) === key(b);
}

function fact(part: string, label: string, value: string): HTMLElement {
  return make("span", { part }, `${label} `, make("b", { lang: "ja" }, value), " ");
}

function codesOf(codes: Codes, strings: Strings): HTMLElement[] {
  const keys = new Set([...strings.codes.keys(), ...Object.keys(codes)]);
  return [...keys]
    .filter((key) => codes[key])
    .map((key, index) => fact(index === 0 ? "code" : "code further", strings.codes.get(key) ?? key, codes[key] ?? ""));
}

function note(text: string): HTMLElement {
  return make("span", { part: "note" }, text, " ");
}

function warningsOf(flags: readonly Flag[] | undefined, strings: Strings): string[] {
  // A stored entry may have a flag of a later release.
  return (flags ?? []).map((flag) => strings.flags[flag] ?? strings.faultTag);
}

function mentionOf({ name, codes, verdict, flags }: Mention, strings: Strings): HTMLElement[] {
  const code = codes.icd10 ?? Object.values(codes)[0];
  const warnings = warningsOf(flags, strings);
  const shown = code && (verdict === "sure" ? code : `${code}${strings.unsureCode}`);
  return [...(shown ? [fact("code", name, shown)] : []), ...warnings.map((text) => note(name + strings.colon + text))];
}

/** The small print of a candidate: its warnings, what was changed, and its codes. */
export function factsOf(candidate: Candidate, strings: Strings): HTMLElement[] {
  const { standard, modifiers, unread = [], struck = [], diagnoses = [] } = candidate;
  return [
    ...(candidate.withdrawn ? [note(strings.withdrawal(candidate.withdrawn))] : []),
    ...warningsOf(candidate.flags, strings).map(note),
    ...differencesOf(candidate).map(strings.difference).map(note),
    ...(struck.length > 0 ? [note(strings.struck)] : []),
    ...(unread.length > struck.length ? [note(strings.unread(unread.length - struck.length))] : []),
    ...codesOf(candidate.codes, strings),
    ...(standard ? [fact("standard", strings.standard, standard)] : []),
    ...diagnoses.flatMap((mention) => mentionOf(mention, strings)),
    ...modifiers.map(({ text, position, codes }) => {
      const code = codes.receipt ?? Object.values(codes)[0];
      return fact("modifier", strings[position], code ? `${text} ${code}` : text);
    }),
  ];
}

function optionOf(candidate: Candidate, strings: Strings): HTMLElement {
  const { match, needsModifier, flags = [] } = candidate;
  const tag = (text: string): HTMLElement => make("span", { part: "tag" }, text, " ");
  const facts = factsOf(candidate, strings);
  return make(
    "div",
    { role: "option", part: `candidate ${candidate.words ? "text" : match}`, "data-match": match },
    make(
      "span",
      { class: "headline" },
      make("span", { part: "name", lang: "ja" }, ...markedText(candidate)),
      " ",
      match !== "exact" && strings[match] !== "" && tag(strings[match]),
      candidate.withdrawn !== undefined && tag(strings.withdrawnTag),
      needsModifier && tag(strings.needsModifier),
      flags.length > 0 && tag(strings.faultTag),
    ),
    facts.length > 0 && make("span", { class: "facts" }, ...facts),
  );
}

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
  ): void {
    const hadFocus = focusedIn(this.element);
    const focused = this.#candidates[this.#options.indexOf(hadFocus as HTMLElement)];
    if (candidates !== this.#candidates || strings !== this.#strings) {
      this.#candidates = candidates;
      this.#strings = strings;
      // New nodes, so that a tap which began on an old candidate cannot land on another.
      this.#options = candidates.map((candidate) => {
        const option = optionOf(candidate, strings);
        option.addEventListener("click", ({ isTrusted }) => this.#onPick(candidate, isTrusted || this.#pressedByHand));
        return option;
      });
      this.element.replaceChildren(...this.#options);
      if (this.#scrolled) this.element.scrollTop = 0;
      this.#scrolled = false;
      this.element.setAttribute("aria-label", strings.candidates);
    }
    this.element.hidden = candidates.length === 0;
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
    const moves: Record<string, number> = {
      ArrowDown: at + 1,
      ArrowRight: at + 1,
      ArrowUp: at - 1,
      ArrowLeft: at - 1,
      Home: 0,
      End: this.#options.length - 1,
    };
    const to = moves[event.key];
    if (to !== undefined) this.#options[to]?.focus();
    else if (event.key === "Enter" || event.key === " ") this.#press(this.#options[at], event.isTrusted);
    else return;
    event.preventDefault();
  }
}

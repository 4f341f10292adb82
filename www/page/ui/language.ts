// Text in both languages. A phrase stays tied to its element, so that a switch of language
// rebuilds nothing: ink, focus and half-filled fields are untouched.

export type Language = "ja" | "en";
export type Phrase = Readonly<Record<Language, string>>;

const phrases = new WeakMap<Element, Phrase>();

export function currentLanguage(): Language {
  return document.documentElement.lang === "en" ? "en" : "ja";
}

export function say(ja: string, en: string): HTMLSpanElement {
  return sayIn(document.createElement("span"), ja, en);
}

/** For elements that may hold only text, such as `option` and `title`. */
export function sayIn<T extends HTMLElement>(element: T, ja: string, en: string): T {
  const phrase = { ja, en };
  phrases.set(element, phrase);
  element.dataset.phrase = "";
  element.textContent = phrase[currentLanguage()];
  return element;
}

export function showLanguage(language: Language): void {
  document.documentElement.lang = language;
  for (const element of document.querySelectorAll("[data-phrase]")) {
    const phrase = phrases.get(element);
    if (phrase) element.textContent = phrase[language];
  }
}

/** Both languages group digits by thousands with a comma. */
export function count(value: number): string {
  return value.toLocaleString("en");
}

export function plural(value: number, one: string, many: string): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

// Text in both languages. A phrase stays tied to its element, so that a switch of language
// rebuilds nothing: ink, focus and half-filled fields are untouched.

export type Language = "ja" | "en";
export type Phrase = Readonly<Record<Language, string>>;

/** An element's phrases, by the attribute that shows each. That of its text has none. */
const phrases = new WeakMap<Element, Map<string | undefined, Phrase>>();

export function currentLanguage(): Language {
  return document.documentElement.lang === "en" ? "en" : "ja";
}

export function say(ja: string, en: string): HTMLSpanElement {
  return sayIn(document.createElement("span"), ja, en);
}

/** For elements that may hold only text, such as `option` and `title`, and for attributes. */
export function sayIn<T extends HTMLElement>(element: T, ja: string, en: string, attribute?: string): T {
  phrases.set(element, new Map(phrases.get(element)).set(attribute, { ja, en }));
  element.dataset.phrase = "";
  show(element, currentLanguage());
  return element;
}

function show(element: Element, language: Language): void {
  for (const [attribute, phrase] of phrases.get(element) ?? []) {
    if (attribute) element.setAttribute(attribute, phrase[language]);
    else element.textContent = phrase[language];
  }
}

export function showLanguage(language: Language): void {
  document.documentElement.lang = language;
  for (const element of document.querySelectorAll("[data-phrase]")) show(element, language);
}

/** Both languages group digits by thousands with a comma. */
export function count(value: number): string {
  return value.toLocaleString("en");
}

export function plural(value: number, one: string, many: string): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

// Building blocks. Strings only ever become text nodes, so no entry or file name can be markup.

import { inJapanese, type KaruteInkError } from "karute-ink";
import { icon, type IconName } from "./icons.js";
import { say } from "./language.js";

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | boolean>>;

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** Text that is Japanese in either language, marked so for fonts and screen readers. */
export function japanese(text: string, className = ""): HTMLSpanElement {
  return h("span", { lang: "ja", class: className || false }, text);
}

export function forScreenReaders(...children: Child[]): HTMLSpanElement {
  return h("span", { class: "visually-hidden" }, ...children);
}

export function button(
  label: Node,
  onClick: () => unknown,
  look: { kind?: "primary" | "quiet" | "danger"; icon?: IconName } = {},
): HTMLButtonElement {
  const attributes = { type: "button", class: `button ${look.kind ?? "plain"}` };
  const element = h("button", attributes, look.icon && icon(look.icon), label);
  element.addEventListener("click", () => void onClick());
  return element;
}

export function actions(...buttons: Child[]): HTMLDivElement {
  return h("div", { class: "actions" }, ...buttons);
}

export function card(title: Node, ...children: Child[]): HTMLElement {
  return h("section", { class: "card" }, h("h2", {}, title), ...children);
}

export function hint(...children: Child[]): HTMLParagraphElement {
  return h("p", { class: "hint" }, ...children);
}

export function field(label: Node, control: HTMLElement): HTMLLabelElement {
  return h("label", { class: "field" }, label, control);
}

/** A list of terms and their values. */
export function facts(className: string, rows: readonly (readonly [Child, Child])[]): HTMLElement {
  const pairs = rows.map(([term, value]) => h("div", {}, h("dt", {}, term), h("dd", {}, value)));
  return h("dl", { class: className }, ...pairs);
}

const NOTICE_ICONS = { info: "info", success: "check", warning: "alert", error: "alert" } as const;

export function notice(tone: keyof typeof NOTICE_ICONS, ...children: Child[]): HTMLDivElement {
  const attributes = { class: `notice ${tone}`, role: tone === "error" && "alert" };
  return h("div", attributes, icon(NOTICE_ICONS[tone]), h("div", {}, ...children));
}

/** An error or a warning, in the page's language. */
export function cause(problem: unknown): HTMLSpanElement {
  const { kind, name, japanese, message = String(problem) } = Object(problem) as Partial<KaruteInkError>;
  return say(inJapanese({ kind, name, message, japanese }), message || (name ?? ""));
}

export function errorDetail(error: unknown): HTMLParagraphElement {
  return h("p", { class: "detail" }, cause(error));
}

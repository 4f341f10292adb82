// Elements are built node by node, so that text from a lexicon can never become markup.

type Child = Node | string | false | undefined;

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function button(part: string, onClick: (event: Event) => void, ...children: Child[]): HTMLButtonElement {
  const element = make("button", { type: "button", part: `button ${part}` }, ...children);
  element.addEventListener("click", (event) => {
    if (element.getAttribute("aria-disabled") !== "true") onClick(event);
  });
  return element;
}

export function icon(outline: string): SVGElement {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", outline);
  return svg;
}

/** Leaves equal text alone, or a live region would announce it again. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

export function focusedIn(element: Element): Element | undefined {
  const { activeElement } = element.getRootNode() as Partial<ShadowRoot>;
  return activeElement && element.contains(activeElement) ? activeElement : undefined;
}

/** The parent, through shadow roots. */
export function parentOf(element: Element): Element | null | undefined {
  return element.parentElement ?? (element.parentNode as Partial<ShadowRoot> | null)?.host;
}

/** A label may wrap its control, whose content is no part of the name. */
function wordsOf(node: Node): string {
  if (node.nodeType === Node.TEXT_NODE) return node.textContent ?? "";
  return /^(textarea|select)$/i.test(node.nodeName) ? "" : Array.from(node.childNodes, wordsOf).join("");
}

/** The words that name a form control. */
export function labelOf(control: (Element & { labels: NodeList | null }) | undefined): string {
  const root = control?.getRootNode() as Partial<Document> | undefined;
  const ids = control?.getAttribute("aria-labelledby")?.split(/\s+/);
  const labels = ids?.map((id) => root?.getElementById?.(id)) ?? [...(control?.labels ?? [])];
  const text = labels.map((label) => label && wordsOf(label).trim()).join(" ");
  return (ids ? text : control?.getAttribute("aria-label")) || text;
}

/** Leaves an equal value alone, as even that would have the browser work out styles again. */
export function setAttribute(element: Element, name: string, value: string | boolean): void {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

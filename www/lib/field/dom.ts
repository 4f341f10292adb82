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

/** Whether the focus is in a text control that is none of these elements', from which it must not be taken. */
export function isTypingElsewhere(...own: Element[]): boolean {
  if (own.some(focusedIn)) return false;
  let active = own[0]?.ownerDocument.activeElement;
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement;
  return !!active?.matches(":read-write");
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

/** Unlike the property, it too leaves an equal value alone. */
export function setHidden(element: Element, hidden: boolean): void {
  element.toggleAttribute("hidden", hidden);
}

/** Resolves in a task of its own. A timer would do, but background tabs delay those. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/**
 * Offers each Escape to `close`, before the page sees it. One that closed something goes no further,
 * or it would close the host's modal too, whichever key event and phase that listens to.
 */
export function onEscape(element: Element, close: () => boolean, signal: AbortSignal): void {
  const frame = element.ownerDocument.defaultView;
  const swallow = (event: KeyboardEvent): void => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  const pressed = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" || isComposing(event) || !close()) return;
    swallow(event);
    // Not under `signal`, which closing may have aborted.
    frame?.addEventListener("keyup", swallow, { capture: true, once: true });
  };
  frame?.addEventListener("keydown", pressed, { capture: true, signal });
}

/** Keys belong to the input method while it composes; Safari says so only by keyCode. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === 229;
}

/** Where an arrow key, Home or End leads from one item of a list. */
export function movedBy({ key }: KeyboardEvent, at: number, count: number): number | undefined {
  const moves: Record<string, number> = { ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1, Home: 0, End: count - 1 };
  return moves[key];
}

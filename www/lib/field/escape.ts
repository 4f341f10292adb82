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

// Scrolling by script. The browser cannot be left to do it on the pad, as it would for the pen too.

import { parentOf } from "./dom.js";
import { hands } from "./hands.js";

/** A resting hand shifts by less than this many pixels. */
const SLOP = 16;

function scrolls(element: Element): boolean {
  const { scrollingElement, body } = element.ownerDocument;
  if (element !== scrollingElement) return /auto|scroll/.test(getComputedStyle(element).overflow);
  // This is how a page keeps itself still behind a modal.
  return ![element, body].some((box) => /hidden|clip/.test(getComputedStyle(box).overflowY));
}

/** Scrolls the nearest box around an element that can, and the next one by what is left. */
export function scrollAround(element: Element, left: number, top: number): void {
  let box = parentOf(element);
  for (; box && Math.hypot(left, top) >= 1; box = parentOf(box) ?? box.ownerDocument.defaultView?.frameElement) {
    if (!scrolls(box)) continue;
    const { scrollLeft, scrollTop } = box;
    box.scrollBy({ left, top, behavior: "instant" });
    left -= box.scrollLeft - scrollLeft;
    top -= box.scrollTop - scrollTop;
  }
}

/** Lets a finger that does not write drag the page, or tap. A touch that meets the pen does neither. */
export function scrollByFinger(canvas: HTMLElement, takesTouches: () => boolean, tapped: (event: PointerEvent) => void, signal: AbortSignal): void {
  let finger: { last: PointerEvent; dragging: boolean } | undefined;
  const down = (event: PointerEvent): void => {
    const free = takesTouches() && !hands.fingerWrites && !hands.isPalm(event);
    // A second touch means the side of a hand.
    const alone = event.pointerType === "touch" && event.isPrimary;
    finger = free && alone ? { last: event, dragging: false } : undefined;
  };
  const move = (event: PointerEvent): void => {
    // The hand that moves a hovering pen slides over the glass as it does so.
    if (event.pointerType === "pen" || hands.isPalm(event)) finger = undefined;
    if (finger?.last.pointerId !== event.pointerId) return;
    const [left, top] = [finger.last.screenX - event.screenX, finger.last.screenY - event.screenY];
    if (Math.hypot(left, top) < (finger.dragging ? 1 : SLOP)) return;
    finger = { last: event, dragging: true };
    scrollAround(canvas, left, top);
  };
  const up = (event: PointerEvent): void => {
    if (finger?.last.pointerId === event.pointerId && !finger.dragging) tapped(event);
  };
  canvas.addEventListener("pointerup", up, { signal });
  canvas.addEventListener("pointerdown", down, { signal });
  canvas.addEventListener("pointermove", move, { signal });
  hands.addEventListener("pendown", () => (finger = undefined), { signal });
}

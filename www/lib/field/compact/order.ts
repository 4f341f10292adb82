// The order in which next and previous go through a page's compact fields.

import { parentOf } from "../dom.js";

/** From the root down to the element, through shadow roots. */
function pathTo(element: Element): Element[] {
  const parent = parentOf(element);
  return parent ? [...pathTo(parent), element] : [element];
}

export function inDocumentOrder(a: Element, b: Element): number {
  const [ours, theirs] = [pathTo(a), pathTo(b)];
  const fork = ours.findIndex((element, depth) => element !== theirs[depth]);
  const [one, other] = [ours[fork], theirs[fork]];
  if (!one || !other) return ours.length - theirs.length;
  return one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
}

/** Whether the pad can go from one field to the other: it is displayed, and in the same dialog. */
export function isReachable(from: Element, to: Element): boolean {
  const enclosure = (element: Element): Element | undefined =>
    pathTo(element).findLast((box, depth) => depth === 0 || box.matches("dialog, [aria-modal=true], [inert]"));
  const shown = to.getClientRects().length > 0 && getComputedStyle(to).visibility === "visible";
  return shown && enclosure(from) === enclosure(to);
}

// Where the shared pad stands: in the page's own dock, beside its field, or at the screen's edge.

import { scrollAround } from "../scrolling.js";

export type Place = "dock" | "beside" | "bottom" | "top";

/** Where a panel stands, for the next one to take its very place. */
export interface Stand {
  readonly place: Place;
  readonly box: DOMRect;
  readonly large: boolean;
}

/** Between the pad and its field, and around the pad. */
const GAP = 8;
/** An enlarged pad has at least this share of the screen, even if it then hides its field. */
const LARGE_SHARE = 0.7;

function viewportOf(element: Element): { width: number; height: number } {
  const { documentElement, defaultView } = element.ownerDocument;
  // Without a doctype the root is as high as the whole page.
  return { width: documentElement.clientWidth, height: defaultView?.innerHeight ?? 0 };
}

/** Goes by measurement, as any ancestor may be the box that `left` and `top` count from. */
function moveTo(panel: HTMLElement, left: number, top: number): void {
  const { style } = panel;
  style.left = style.top = "0";
  const origin = panel.getBoundingClientRect();
  style.left = `${left - origin.left}px`;
  style.top = `${top - origin.top}px`;
}

/** Floating in the top layer, where there is one, it escapes the clipping of any dialog. */
function take(panel: HTMLElement, place: Place): Place {
  panel.dataset.place = place;
  panel.style.cssText = "";
  panel.removeAttribute("data-large");
  if (!("showPopover" in panel)) return place;
  panel.popover = place === "dock" ? null : "manual";
  if (panel.popover && !panel.matches(":popover-open")) panel.showPopover();
  return place;
}

/** Below, above, right or left of the field: the first that the screen has room for. */
function spotBeside(panel: HTMLElement, field: Element): [left: number, top: number] | undefined {
  const [own, at, screen] = [panel.getBoundingClientRect(), field.getBoundingClientRect(), viewportOf(field)];
  const [lastLeft, lastTop] = [screen.width - own.width - GAP, screen.height - own.height - GAP];
  const [left, top] = [Math.min(Math.max(at.left, GAP), lastLeft), Math.min(Math.max(at.top, GAP), lastTop)];
  const spots: [number, number][] = [
    [left, at.bottom + GAP],
    [left, at.top - GAP - own.height],
    [at.right + GAP, top],
    [at.left - GAP - own.width, top],
  ];
  return spots.find(([x, y]) => x >= 0 && y >= 0 && x <= lastLeft && y <= lastTop);
}

/** Whether the screen can show the field and the dock at once. */
function shareScreen(dock: Element, field: Element): boolean {
  const [one, other] = [dock.getBoundingClientRect(), field.getBoundingClientRect()];
  const span = Math.max(one.bottom, other.bottom) - Math.min(one.top, other.top);
  return span <= viewportOf(field).height;
}

function takeEdge(panel: HTMLElement, field: Element): Place {
  take(panel, "bottom");
  const covered = (): number => field.getBoundingClientRect().bottom + GAP - panel.getBoundingClientRect().top;
  // Of a field that is higher than the room left, the top stays in view.
  const spare = Math.max(0, field.getBoundingClientRect().top - GAP);
  if (covered() > 0) scrollAround(field, 0, Math.min(covered(), spare));
  const fitsBelow = field.getBoundingClientRect().top >= panel.offsetHeight;
  return covered() > GAP && fitsBelow ? take(panel, "top") : "bottom";
}

/** Finds a place that leaves the field in view, scrolling if it must, and puts the panel there. */
export function place(panel: HTMLElement, field: Element, beside: boolean, dock: Element | undefined): Place {
  if (dock && shareScreen(dock, field)) {
    dock.scrollIntoView({ block: "nearest", behavior: "instant" });
    follow(panel, take(panel, "dock"), field, dock);
    return "dock";
  }
  if (!beside) return takeEdge(panel, field);
  take(panel, "beside");
  const spot = spotBeside(panel, field);
  if (!spot) return takeEdge(panel, field);
  moveTo(panel, ...spot);
  return "beside";
}

/** Gives the panel all of the screen on one side of the field. */
export function placeLarge(panel: HTMLElement, field: Element): Place {
  const { height } = viewportOf(field);
  const rooms = (): [above: number, below: number] => {
    const { top, bottom } = field.getBoundingClientRect();
    return [top - GAP, height - bottom - GAP];
  };
  if (Math.max(...rooms()) < height * LARGE_SHARE) scrollAround(field, 0, rooms()[0]);
  const [above, below] = rooms();
  const edge = take(panel, above > below ? "top" : "bottom");
  panel.toggleAttribute("data-large", true);
  panel.style.height = `${Math.min(height, Math.max(above, below, height * LARGE_SHARE))}px`;
  return edge;
}

/** Puts the panel just where the last one stood. Only the page behind a floating one may scroll, to show the field. */
export function takeOver(panel: HTMLElement, { place, box, large }: Stand, field: Element): Place {
  take(panel, place);
  panel.toggleAttribute("data-large", large);
  panel.style.height = `${box.height}px`;
  if (place === "dock" || place === "beside") {
    panel.style.width = `${box.width}px`;
    moveTo(panel, box.left, box.top);
    return place;
  }
  const [from, to] = place === "top" ? [box.bottom, viewportOf(field).height] : [0, box.top];
  const { top, bottom } = field.getBoundingClientRect();
  scrollAround(field, 0, Math.min(Math.max(bottom + GAP - to, 0), top - GAP - from));
  return place;
}

/** Keeps the panel with its dock or field after the page has scrolled or changed. */
export function follow(panel: HTMLElement, current: Place, field: Element, dock: Element | undefined): void {
  const box = current === "dock" ? dock?.getBoundingClientRect() : undefined;
  if (box && box.width > 0) {
    panel.style.width = `${box.width}px`;
    panel.style.height = `${box.height}px`;
    moveTo(panel, box.left, box.top);
  }
  const spot = current === "beside" && spotBeside(panel, field);
  if (spot) moveTo(panel, ...spot);
}

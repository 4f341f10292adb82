import { type Child, fill } from "../ui/dom.js";

/** Fills an element only when what it shows has changed, so that it keeps the focus and speaks once. */
export function refresher(element: HTMLElement): (shows: readonly unknown[], children: () => Child[]) => void {
  let shown: readonly unknown[] = [];
  return (shows, children) => {
    if (shows.length === shown.length && shows.every((it, at) => it === shown[at])) return;
    shown = shows;
    fill(element, ...children());
  };
}

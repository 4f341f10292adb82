// The browser's own record of what was typed in a host's control, from which Ctrl+Z brings it back:
// how to add to it, and how to drop it.

import { focusedIn, make } from "./dom.js";

export type TextControl = HTMLInputElement | HTMLTextAreaElement;

/** A part of a control's text, in UTF-16 units. */
export type Span = readonly [start: number, end: number];

const FOCUS_EVENTS = ["blur", "focusout", "focus", "focusin"];

/**
 * No call clears that record. Chromium and Firefox drop it when the control leaves the document, so it leaves
 * and comes back at once, with its focus, selection and scroll, and with no focus event for the page to act on.
 */
export function forgetEdits(control: TextControl): void {
  const { parentNode, nextSibling, selectionStart, selectionEnd, scrollTop, ownerDocument } = control;
  if (!parentNode || !control.isConnected) return;
  const hadFocus = focusedIn(control);
  const muting = new AbortController();
  for (const type of FOCUS_EVENTS) {
    ownerDocument.defaultView?.addEventListener(type, (event) => event.stopImmediatePropagation(), { capture: true, signal: muting.signal });
  }
  // Otherwise the browser blurs it in the middle of its removal.
  control.blur();
  parentNode.insertBefore(control, nextSibling);
  // WebKit keeps one record for the whole page, and drops it when any frame closes.
  ownerDocument.documentElement.appendChild(make("iframe", { hidden: "" })).remove();
  if (hadFocus) control.focus({ preventScroll: true });
  if (hadFocus && selectionStart !== null) control.setSelectionRange(selectionStart, selectionEnd);
  control.scrollTop = scrollTop;
  muting.abort();
}

/** Replaces a span as typing would, so that the control's own undo takes it back. The control must have the focus. */
export function typeInto(control: TextControl, [start, end]: Span, text: string): void {
  const before = control.value;
  control.setSelectionRange(start, end);
  if (before.slice(start, end) === text) return control.setSelectionRange(end, end);
  // Only this deprecated call adds to the browser's record. It types wherever the focus is.
  if (focusedIn(control) && control.ownerDocument.execCommand(text ? "insertText" : "delete", false, text)) return;
  control.setRangeText(text, start, end, "end");
  const inputType = text ? "insertText" : "deleteContentBackward";
  control.dispatchEvent(new InputEvent("input", { bubbles: true, composed: true, inputType, data: text || null }));
}

import { KaruteInkElement } from "./field/karute-ink.js";

export { KaruteInkElement };
export { setAssetsUrl } from "./assets-url.js";
export { attachPad } from "./field/attach.js";
export type { StoredEntry, StoredField } from "./field/entry.js";
export type { KaruteInkAttributes } from "./typings/attributes.js";
export type { KaruteInkEventMap, ValueDetail } from "./field/events.js";

declare global {
  interface HTMLElementTagNameMap {
    "karute-ink": KaruteInkElement;
  }
}

// A server has no registry, and a page may import two copies.
if (typeof customElements === "object" && !customElements.get("karute-ink")) {
  customElements.define("karute-ink", KaruteInkElement);
}

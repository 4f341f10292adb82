import { KaruteInkElement } from "./field/karute-ink.js";

export { KaruteInkElement };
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

import type { IconName } from "./icons.js";
import type { Phrase } from "./language.js";

/** One screen of the page. All stay in the document, so leaving one loses nothing. */
export interface View {
  readonly id: string;
  readonly title: Phrase;
  readonly icon: IconName;
  readonly content: HTMLElement;
  /** Called each time the view comes on screen. */
  shown?(): void;
  /** Whether a reload would lose something that the user entered. */
  hasWork?(): boolean;
  /** Forgets all that the user entered. */
  reset?(): void;
}

import type { KaruteInkError } from "../error.js";
import type { Candidate, Recognition } from "../types.js";

export interface ValueDetail {
  value: string;
  entry: Candidate | null;
}

export interface KaruteInkEventMap extends Omit<HTMLElementEventMap, "input" | "change"> {
  input: CustomEvent<ValueDetail>;
  change: CustomEvent<ValueDetail>;
  "karute-strokes": CustomEvent<null>;
  "karute-recognition": CustomEvent<Recognition>;
  "karute-pad": CustomEvent<{ open: boolean }>;
  "karute-error": CustomEvent<KaruteInkError>;
}

/** `HTMLElement`, with listeners that know the details of the events above. */
export interface TypedElement extends HTMLElement {
  addEventListener<Type extends keyof KaruteInkEventMap>(
    type: Type,
    listener: (event: KaruteInkEventMap[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | AddEventListenerOptions,
  ): void;
  removeEventListener<Type extends keyof KaruteInkEventMap>(
    type: Type,
    listener: (event: KaruteInkEventMap[Type]) => void,
    options?: boolean | EventListenerOptions,
  ): void;
  removeEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | EventListenerOptions,
  ): void;
}

import type { KaruteInkError } from "../error.js";
import type { Candidate, Recognition } from "../types.js";
import type { WriterSummary } from "../writer/types.js";

export interface ValueDetail {
  value: string;
  entry: Candidate | null;
}

export interface KaruteInkEventMap extends Omit<HTMLElementEventMap, "input" | "change"> {
  /** The writer changed the value. */
  input: CustomEvent<ValueDetail>;
  /** Follows every `input`. */
  change: CustomEvent<ValueDetail>;
  /** The ink changed. */
  "karute-strokes": CustomEvent<null>;
  /** The field is about to be emptied as a whole, which is no correction of what it held. */
  "karute-clear": CustomEvent<null>;
  /** The ink shown has been read in full. */
  "karute-recognition": CustomEvent<Recognition>;
  /** The shared pad came to this compact field, or left it. */
  "karute-pad": CustomEvent<{ open: boolean }>;
  /** The field has `advance`, and is about to go on to the next one. Cancel it to stay. */
  "karute-advance": CustomEvent<null>;
  /** The writer's profile has loaded or changed. */
  "karute-writer": CustomEvent<WriterSummary>;
  /** Loading, recognition or learning failed. The ink is kept. */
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

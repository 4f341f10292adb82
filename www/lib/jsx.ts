// `karute-ink/jsx`: teaches React's JSX the element. It has no code.

import type { DetailedHTMLProps, HTMLAttributes } from "react";
import type { KaruteInkEventMap } from "./field/events.js";
import type { KaruteInkElement } from "./field/karute-ink.js";
import type { KaruteInkProperties } from "./typings/attributes.js";

/** React takes the rest of the name as it stands, as in `onkarute-error`. */
type Listeners = {
  [Type in keyof KaruteInkEventMap & `karute-${string}` as `on${Type}`]?: (event: KaruteInkEventMap[Type]) => void;
};

export type KaruteInkProps = DetailedHTMLProps<HTMLAttributes<KaruteInkElement>, KaruteInkElement> &
  KaruteInkProperties &
  Listeners;

declare module "react" {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- JSX can be extended in no other way.
  namespace JSX {
    interface IntrinsicElements {
      "karute-ink": KaruteInkProps;
    }
  }
}

// `karute-ink/vue`: teaches Vue's templates the element. It has no code.

import type { EmitFn, HTMLAttributes, PublicProps } from "vue";
import type { KaruteInkEventMap } from "./field/events.js";
import type { KaruteInkElement } from "./field/karute-ink.js";
import type { KaruteInkProperties } from "./typings/attributes.js";

type OwnEvent = keyof KaruteInkEventMap & ("input" | "change" | `karute-${string}`);
type Camel<Name> = Name extends `${infer Head}-${infer Tail}` ? `${Head}${Capitalize<Tail>}` : Name & string;
type Listeners = { [Type in OwnEvent as `on${Capitalize<Camel<Type>>}`]?: (event: KaruteInkEventMap[Type]) => void };
/** A template's checker looks a hyphenated attribute up in camel case. */
type CamelProperties = { [Name in keyof KaruteInkProperties as Camel<Name>]: KaruteInkProperties[Name] };

export type KaruteInkComponent = new () => KaruteInkElement & {
  $props: Omit<HTMLAttributes, keyof Listeners> &
    PublicProps &
    KaruteInkProperties &
    CamelProperties &
    Listeners & { modelValue?: string };
  $emit: EmitFn<{ [Type in OwnEvent]: (event: KaruteInkEventMap[Type]) => void }>;
};

declare module "vue" {
  interface GlobalComponents {
    "karute-ink": KaruteInkComponent;
  }
}

import type {} from "karute-ink/jsx";
import type {} from "karute-ink/vue";
import type { KaruteInkElement } from "karute-ink/element";
import { createRef } from "react";
import type { GlobalComponents } from "vue";

export const field = (
  <karute-ink
    ref={createRef<KaruteInkElement>()}
    compact="beside"
    entry-name="coded"
    entry={{ text: "てんかん" }}
    onChange={({ currentTarget }) => currentTarget.entry?.codes}
    onkarute-recognition={({ detail }) => detail.verdict}
  />
);
// @ts-expect-error There is no such mode.
export const wrong = <karute-ink mode="guess" />;

type VueProps = InstanceType<GlobalComponents["karute-ink"]>["$props"];
export const props: VueProps = { entryName: "coded", readonly: true, onChange: ({ detail }) => detail.entry?.codes };
// @ts-expect-error There is no such mode.
export const wrongProps: VueProps = { mode: "guess" };

// The same chart in React and in Vue. Each renders again at every event of its field.

import "karute-ink/element";
import { createElement, useRef, useState } from "react";
import { createRoot } from "react-dom/client";
import { createApp, h, ref, vModelText, withDirectives } from "vue";

function ReactChart() {
  const [{ value, entry }, setField] = useState({ value: "", entry: null });
  const [events, setEvents] = useState(0);
  const field = useRef(null);
  const count = () => setEvents((before) => before + 1);
  const onChange = ({ currentTarget }) => setField({ value: currentTarget.value, entry: currentTarget.entry });
  const empty = () => setField({ value: "", entry: null });
  const next = () => {
    field.current.reset();
    empty();
  };
  const listeners = { onChange, "onkarute-strokes": count, "onkarute-recognition": count };
  return createElement(
    "section",
    { "data-events": events },
    createElement("karute-ink", { ref: field, value, entry, ...listeners }),
    createElement("output", null, value),
    createElement("button", { onClick: empty }, "empty"),
    createElement("button", { onClick: next }, "next"),
  );
}

/** `bind` gives the field's node, as the compiler makes it of a template. */
function vueChart(bind) {
  const [text, events, field] = [ref(""), ref(0), ref()];
  const next = () => {
    field.value.reset();
    text.value = "";
  };
  const render = () =>
    h("section", { "data-events": events.value }, [
      bind(text, { ref: field }, () => events.value++),
      h("output", text.value),
      h("button", { onClick: () => (text.value = "") }, "empty"),
      h("button", { onClick: next }, "next"),
    ]);
  return createApp({ render });
}

createRoot(document.getElementById("react")).render(createElement(ReactChart));

vueChart((text, props, count) => {
  const listeners = { "onUpdate:modelValue": (value) => (text.value = value), onKaruteStrokes: count, onKaruteRecognition: count };
  return withDirectives(h("karute-ink", { ...props, ...listeners }), [[vModelText, text.value]]);
}).mount("#vue-model");

vueChart((text, props) =>
  h("karute-ink", { ...props, value: text.value, onInput: ({ detail }) => (text.value = detail.value) }),
).mount("#vue-value");

import "karute-ink/element";
import { createElement as h, useState } from "react";

export function Form() {
  const [diagnosis, setDiagnosis] = useState("");
  return h(
    "form",
    null,
    h("input", {
      id: "text",
      value: diagnosis,
      onChange: (event) => setDiagnosis(event.target.value),
    }),
    h("karute-ink", { for: "text" }),
    h("output", null, diagnosis),
  );
}

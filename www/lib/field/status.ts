import type { FieldState } from "./state.js";
import type { Look, Status } from "./view.js";

/** The one line under the pad, which a screen reader also announces. */
export function statusOf(state: FieldState, { strings, fault, readOnly }: Look): Status {
  const { value, found, recognition, sheet } = state;
  if (readOnly) return { tone: value.text ? "entered" : "neutral", text: value.text && strings.entered(value.text) };
  if (state.error) return { tone: "error", text: strings.failed };
  if (state.refusal) return { tone: "error", text: strings[state.refusal] };
  if (found) {
    const entries = found.filter(({ match }) => match !== "free").length;
    return { tone: entries > 0 ? "neutral" : "unknown", text: strings.found(entries) };
  }
  if (value.text && fault) return { tone: "error", text: `${value.text}${strings.colon}${fault}` };
  if (value.text) {
    const say = value.automatic ? strings.automatic : strings.entered;
    return { tone: "entered", text: say(value.text) };
  }
  const { arrival } = state;
  if (arrival?.text && !recognition) return { tone: "entered", text: strings.entered(`${arrival.label} ${arrival.text}`.trim()) };
  if (state.loading) return { tone: "neutral", text: strings.loading };
  if (sheet.gap && !sheet.gap.written) return { tone: "neutral", text: strings.rewriting };
  const { notice } = state.tutor;
  if (notice && !recognition && !state.withdrawn) return { tone: "unsure", text: strings.profile[notice] };
  const verdict = recognition ? [strings[recognition.verdict]] : [];
  const text = [...(state.withdrawn ? [strings.withdrawn] : []), ...verdict].join(strings.stop);
  return { tone: recognition?.verdict ?? "neutral", text };
}

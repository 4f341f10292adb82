import { COMPACT_CSS } from "./compact/styles.js";
import { make } from "./dom.js";

// No size here depends on what is written or offered, as a field that grew would move under the pen.
const CSS = `
:host {
  --_ki-surface: var(--karute-surface, #fff);
  --_ki-paper: var(--karute-paper, #fffefb);
  --_ki-text: var(--karute-text, #1f2a30);
  --_ki-muted: var(--karute-muted, #55646c);
  --_ki-line: var(--karute-border, #c9d3d6);
  --_ki-accent: var(--karute-accent, #0f6b66);
  --_ki-warning: var(--karute-warning, #8a5200);
  --_ki-danger: var(--karute-danger, #b3261e);
  --_ki-radius: var(--karute-radius, 12px);
  --_ki-pad-height: 220px;
  --_ki-results-height: 12.5em;
  --_ki-tint: #e9f2f1;
  --_ki-caution: #f2ece3;
  display: block;
  container-type: inline-size;
  /* A size container has no width of its own, and would collapse in a flex row. */
  contain-intrinsic-inline-size: 40rem;
  min-width: 0;
  max-width: 100%;
  color: var(--_ki-text);
  line-height: 1.4;
}
@supports (color: color-mix(in srgb, red, red)) {
  :host {
    --_ki-tint: color-mix(in srgb, var(--_ki-accent) 9%, var(--_ki-surface));
    --_ki-caution: color-mix(in srgb, var(--_ki-warning) 11%, var(--_ki-surface));
  }
}
:host([mode=text i]) { --_ki-pad-height: 300px; }
:host([mode=order i]) { --_ki-pad-height: 240px; --_ki-results-height: 17em; }
:host([hidden]), [hidden] { display: none !important; }
* { box-sizing: border-box; }
:focus-visible { outline: 2px solid var(--_ki-accent); outline-offset: 2px; }

fieldset {
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 1px solid var(--_ki-line);
  border-radius: var(--_ki-radius);
  background: var(--_ki-surface);
  -webkit-user-select: none;
  user-select: none;
  -webkit-touch-callout: none;
  -webkit-tap-highlight-color: transparent;
  touch-action: manipulation;
}
fieldset:disabled { opacity: .55; }
.body { display: grid; grid-template-columns: minmax(0, 1fr); }
.body > * { contain: size layout; }

[part~=pad] {
  position: relative;
  height: var(--karute-pad-height, var(--_ki-pad-height));
  overflow: hidden;
  border-radius: calc(var(--_ki-radius) - 1px) calc(var(--_ki-radius) - 1px) 0 0;
  background: var(--_ki-paper);
}
.large [part~=pad] { height: max(65vh, 1.5 * var(--karute-pad-height, var(--_ki-pad-height))); }
/* Ruled paper shows that a long line may go on in the next row. */
:host([mode=text i]) [part~=pad], :host([mode=order i]) [part~=pad] {
  background-image: linear-gradient(to top, var(--_ki-tint) 1.5px, transparent 0);
  background-size: 100% 84px;
  background-repeat: round;
}
canvas {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  color: var(--karute-ink, #16264a);
  cursor: crosshair;
  touch-action: none;
  transition: color 1ms;
}
:disabled canvas { cursor: not-allowed; touch-action: auto; }
.readonly canvas { cursor: default; touch-action: auto; }
.readonly [part~=pad], [part~=filled] { background: var(--_ki-tint); }
[part~=filled] { overflow: hidden; color: var(--_ki-text) !important; }
[part~=filled] [part~=value] { font-size: 1.75em; font-weight: 600; white-space: pre-line; overflow-wrap: anywhere; }
:host(:is([mode=text i], [mode=order i])) [part~=filled] [part~=value] { font-size: 1.125em; font-weight: 400; text-align: start; }
[part~=filled] .facts { justify-content: center; }
[part~=hint], [part~=filled], [part~=awaiting] {
  position: absolute;
  inset: 0;
  display: grid;
  place-content: center;
  padding: 1em;
  color: var(--_ki-muted);
  text-align: center;
  letter-spacing: .04em;
}
/* Its own paper hides the row line behind it. */
[part~=hint] { width: fit-content; height: fit-content; margin: auto; padding-block: 0; background-color: inherit; white-space: pre-line; }
[part~=hint]:not([data-label=""])::before { content: attr(data-label); color: var(--_ki-accent); font-size: 1.5em; font-weight: 600; }
[part~=awaiting] { font-size: .8125em; }
[part~=frame] {
  position: absolute;
  border: 1.5px dashed var(--_ki-accent);
  border-radius: 8px;
  background: color-mix(in srgb, var(--_ki-accent) 6%, transparent);
  pointer-events: none;
}

[part~=toolbar] {
  display: flex;
  align-items: center;
  gap: 0 8px;
  height: max(53px, 2.8em);
  padding: 4px 6px 4px 14px;
  border-top: 1px solid var(--_ki-line);
}
.tools { display: flex; flex: none; gap: 2px; }
[part~=status] {
  display: -webkit-box;
  flex: 1;
  overflow: hidden;
  color: var(--_ki-muted);
  font-size: .875em;
  overflow-wrap: anywhere;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
[part~=status]:not([data-tone=neutral])::before {
  content: "";
  display: inline-block;
  width: .6em;
  height: .6em;
  margin-right: .55em;
  border-radius: 50%;
  background: currentColor;
}
[data-tone=sure], [data-tone=entered] { color: var(--_ki-accent) !important; }
[data-tone=unsure], [data-tone=unknown] { color: var(--_ki-warning) !important; }
[data-tone=error] { color: var(--_ki-danger) !important; }
[data-tone=entered], [data-tone=unknown] { font-weight: 600; }

button {
  display: inline-flex;
  align-items: center;
  justify-content: center;
  gap: 5px;
  min-width: 44px;
  min-height: 44px;
  padding: 0 10px;
  border: 1px solid var(--_ki-line);
  border-radius: calc(var(--_ki-radius) * .66);
  background: var(--_ki-surface);
  color: inherit;
  font: inherit;
  white-space: nowrap;
  cursor: pointer;
}
[part~=tool] { border-color: transparent; color: var(--_ki-muted); font-size: .8125em; }
.many [part~=tool] { flex-direction: column; gap: 0; padding: 0 2px; font-size: .625em; line-height: 1.3; }
button[aria-pressed=true], button[aria-expanded=true] {
  border-color: var(--_ki-accent);
  background: var(--_ki-tint);
  color: var(--_ki-accent);
}
button[aria-disabled=true] { opacity: .45; cursor: default; }
svg {
  width: 20px;
  height: 20px;
  fill: none;
  stroke: currentColor;
  stroke-width: 1.6;
  stroke-linecap: round;
  stroke-linejoin: round;
}

[part~=error] {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 12px;
  padding-left: 4px;
  font-size: .8125em;
  overflow-wrap: anywhere;
  -webkit-user-select: text;
  user-select: text;
}
[part~=retry] { flex: none; }
[part~=results] {
  position: relative;
  display: flex;
  flex-direction: column;
  gap: 4px;
  height: var(--karute-results-height, var(--_ki-results-height));
  padding: 6px 10px;
  overflow: hidden auto;
  border-top: 1px solid var(--_ki-line);
}
[part~=results] > * { flex: none; }
/* They may come before the first candidates, and must not move for those. */
[part~=characters] { margin-top: auto; }
[part~=results] :focus-visible { outline-offset: -2px; }
[part~=search] {
  display: block;
  width: 100%;
  min-height: 44px;
  padding: 0 12px;
  border: 1px solid var(--_ki-muted);
  border-radius: calc(var(--_ki-radius) * .66);
  background: var(--_ki-surface);
  color: inherit;
  font: inherit;
  font-size: max(1em, 16px);
  -webkit-user-select: text;
  user-select: text;
}
textarea[part~=search] { padding-block: 4px; resize: none; }
[part~=search]::placeholder { color: var(--_ki-muted); }

[part~=results] > [role=listbox] {
  display: flex;
  flex: 1 1 0;
  flex-wrap: wrap;
  align-content: start;
  gap: 6px;
  min-height: 56px;
  overflow: hidden auto;
  overscroll-behavior: contain;
  /* A shadow at the foot while more candidates lie below; the end of the list covers it. */
  background:
    linear-gradient(var(--_ki-surface), var(--_ki-surface)) bottom / 100% 12px no-repeat local,
    linear-gradient(transparent, rgb(20 40 40 / 30%)) bottom / 100% 10px no-repeat scroll;
}
[role=option] {
  display: flex;
  flex: 1 1 auto;
  flex-direction: column;
  justify-content: center;
  gap: 1px;
  min-width: min(9em, 100%);
  min-height: 56px;
  padding: 6px 12px;
  border: 1px solid var(--_ki-line);
  border-radius: calc(var(--_ki-radius) * .66);
  overflow-wrap: anywhere;
  cursor: pointer;
}
[role=option][data-match=free] { border-style: dashed; }
[role=option][part~=sure] { flex-basis: 100%; border-color: var(--_ki-accent); }
[role=option][aria-selected=true] {
  border-color: var(--_ki-accent);
  background: var(--_ki-tint);
  box-shadow: inset 0 0 0 1px var(--_ki-accent);
}
[aria-selected=true] .headline::before {
  content: "";
  width: .4em;
  height: .8em;
  margin: -.25em .15em 0 .2em;
  border: solid var(--_ki-accent);
  border-width: 0 2px 2px 0;
  rotate: 45deg;
}
.headline, .facts { display: flex; flex-wrap: wrap; align-items: center; gap: 0 8px; }
.facts { column-gap: 12px; color: var(--_ki-muted); font-size: .78em; }
b { color: var(--_ki-text); font-weight: 500; font-variant-numeric: tabular-nums; }
[part~=name] { font-size: 1.125em; font-weight: 500; }
[part~=sure] [part~=name] { font-size: 1.3em; font-weight: 600; }
[part~=tag] {
  padding: 1px 8px;
  border-radius: 1em;
  background: var(--_ki-caution);
  color: var(--_ki-warning);
  font-size: .72em;
  font-weight: 600;
}
[part~=note] { color: var(--_ki-warning); }
mark { border-bottom: 2px solid var(--_ki-warning); background: var(--_ki-caution); color: var(--_ki-warning); }
[part~=diagnosis] { border-color: var(--_ki-accent); background: var(--_ki-tint); color: inherit; }
[role=option][part~=text] { min-width: min(5em, 100%); min-height: 44px; padding-block: 2px; border-style: solid; white-space: pre-line; }
[part~=text]:not(:first-child) [part~=name] { font-size: 1em; font-weight: 400; white-space: normal; }
/* The whole note stands below, so its candidate keeps to one line and leaves room for the others. */
.note [part~=text]:first-child { max-width: 100%; border-color: var(--_ki-accent); }
.note [part~=text]:first-child .headline { flex-wrap: nowrap; }
.note [part~=tag] { flex: none; }
.long [role=option][part~=text] { flex-basis: 8em; min-width: 0; padding-inline: 8px; }
.long [role=option][part~=text]:first-child { flex-basis: 12em; }
.note [part~=text]:first-child [part~=name] { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.note [part~=text]:first-child .facts, .long .facts { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
[part~=results].note > [role=listbox] { min-height: 68px; }
[part~=results].note.inspecting > [role=listbox] { min-height: 44px; }
.large [part~=results] { height: max(15em, var(--karute-results-height, var(--_ki-results-height))); }
.elided { position: relative; }
.elided::before { content: "…"; color: var(--_ki-muted); }
.unseen, .words .caption { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }
[role=option]:is([part~=order], [part~=several]) { flex-basis: 100%; border-style: solid; }
[role=option][part~=order] { padding-block: 3px; line-height: 1.3; }
[part~=order] .headline { display: block; }
[part~=order][aria-selected=true] .headline::before { display: inline-block; margin-right: .5em; }
[part~=order] [part~=tag] { white-space: nowrap; }
[role=option][part~=order] [part~=name] { font-size: 1em; }
/* Both readings of a dose must be in view, so an order's characters wait for a touch on their ink, or for the focus. */
:host([mode=order i]) :not(.inspecting) > [part~=characters]:not(:focus-within) { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
[part~=amount] b, [part~=member] > :first-child { color: var(--_ki-text); font-size: 1.25em; font-weight: 600; }
[role=option][part~=several] [part~=name] { color: var(--_ki-muted); font-size: .8125em; font-weight: 400; }
[part~=several] [part~=diagnosis] { border: 0; background: none; }
[part~=doubtful] { text-decoration: underline wavy var(--_ki-warning); text-underline-offset: .2em; }
[part~=doubtful]::after { content: "?"; color: var(--_ki-warning); font-size: .7em; font-weight: 700; vertical-align: super; }
:host([mode=number i]) [role=option] { border-style: solid; }
mark:empty { padding-left: 4px; }

.row { display: flex; align-items: center; gap: 4px; overflow: auto hidden; scrollbar-width: thin; }
.row > * { flex: none; }
.caption { margin: 0 6px 0 4px; color: var(--_ki-muted); font-size: .78em; }
[part~=character], [part~=alternative] { padding: 0 8px; font-size: 1.125em; }
.note > [part~=characters] { display: flex; flex: 0 1 auto; flex-direction: column; min-height: 0; }
.words { position: relative; min-height: 32px; overflow: hidden auto; overscroll-behavior: contain; white-space: pre-wrap; }
[part~=word] {
  min-width: 24px;
  min-height: 32px;
  margin-right: 2px;
  padding: 0 1px;
  border-width: 0 0 1px;
  border-bottom-style: dotted;
  border-color: var(--_ki-muted);
  border-radius: 0;
  font-size: 1.0625em;
}
[part~=word].named { border-bottom: 2px solid var(--_ki-accent); }
[part~=alternatives] {
  flex: none;
  margin-top: 6px;
  padding: 6px;
  border-radius: calc(var(--_ki-radius) * .66);
  background: var(--_ki-tint);
}
[part~=rewrite], [part~=dot] { border-color: var(--_ki-accent); color: var(--_ki-accent); font-size: .875em; }

@media (hover: hover) {
  [role=option]:hover, button:enabled:not([aria-disabled=true]):hover { background: var(--_ki-tint); }
}
@media (forced-colors: active) {
  [role=option][aria-selected=true], button[aria-pressed=true] { border: 3px solid Highlight; }
}
@container (max-width: 560px) {
  [part~=toolbar] { flex-direction: column-reverse; align-items: stretch; height: calc(48px + 2.5em); padding: 2px 6px; }
  [part~=status] { flex: none; height: 2.8em; padding: 0 8px; }
  .readonly [part~=toolbar] { height: calc(6px + 2.5em); }
  .tools { justify-content: flex-end; }
  [part~=tool] { padding: 0 6px; gap: 3px; font-size: .75em; }
  .many { gap: 0; }
  .many [part~=tool] { flex: 0 1 auto; width: 54px; min-width: min-content; padding: 0; }
}
${COMPACT_CSS}
@media print {
  .tools, [part~=results], [part~=hint], [part~=frame], [part~=panel], [part~=placeholder], [part~=badge],
  [part~=status]:not([data-tone=entered], [data-tone=error]) { display: none !important; }
  fieldset { break-inside: avoid; }
  [part~=toolbar], [part~=line] { height: auto !important; contain: none !important; }
  [data-tone=entered], [data-tone=error], [part~=line] [part~=value]:not([part~=placeholder]) { display: block !important; height: auto; overflow: visible; white-space: pre-line; }
}
`;

const sheets = new WeakMap<Document, CSSStyleSheet>();

/**
 * Styles a shadow root with a constructed sheet, which a strict CSP allows where it forbids a style
 * element. Such a sheet serves one document only, so a field needs another after a move into a frame.
 */
export function adoptStyles(root: ShadowRoot): void {
  const page = root.ownerDocument;
  if (!page.defaultView || !Reflect.has(root, "adoptedStyleSheets")) {
    if (!root.querySelector("style")) root.append(make("style", {}, CSS));
    return;
  }
  let sheet = sheets.get(page);
  if (!sheet) {
    sheets.set(page, (sheet = new page.defaultView.CSSStyleSheet()));
    sheet.replaceSync(CSS);
  }
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets];
}

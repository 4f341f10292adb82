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
  --_ki-tint: color-mix(in srgb, var(--_ki-accent) 9%, var(--_ki-surface));
  --_ki-caution: color-mix(in srgb, var(--_ki-warning) 11%, var(--_ki-surface));
  display: block;
  container-type: inline-size;
  /* A size container has no width of its own, and would collapse in a flex row. */
  contain-intrinsic-inline-size: 40rem;
  min-width: 0;
  max-width: 100%;
  color: var(--_ki-text);
  line-height: 1.4;
}
:host([mode=text i]) { --_ki-pad-height: 300px; }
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

[part~=pad] {
  position: relative;
  height: var(--karute-pad-height, var(--_ki-pad-height));
  overflow: hidden;
  border-radius: calc(var(--_ki-radius) - 1px) calc(var(--_ki-radius) - 1px) 0 0;
  background: var(--_ki-paper);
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
[part~=hint] {
  position: absolute;
  inset: 0;
  display: grid;
  place-items: center;
  padding: 1em;
  color: var(--_ki-muted);
  text-align: center;
  letter-spacing: .04em;
}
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
  padding: 4px 6px 4px 14px;
  border-top: 1px solid var(--_ki-line);
}
.tools { display: flex; flex: none; gap: 2px; }
[part~=status] { flex: 1; color: var(--_ki-muted); font-size: .875em; overflow-wrap: anywhere; }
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
  padding: 0 10px 10px 14px;
  font-size: .8125em;
  overflow-wrap: anywhere;
  -webkit-user-select: text;
  user-select: text;
}
[part~=retry] { flex: none; }
[part~=results] > * { margin: 0 10px 10px; }
input {
  display: block;
  width: calc(100% - 20px);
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
input::placeholder { color: var(--_ki-muted); }

[role=listbox] { display: flex; flex-wrap: wrap; gap: 6px; }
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
[role=option][part~=text] { flex-basis: 100%; min-height: 44px; border-style: solid; white-space: pre-line; }
[part~=text]:not(:first-child) [part~=name] { font-size: 1em; font-weight: 400; }
mark:empty { padding-left: 4px; }

.row { display: flex; flex-wrap: wrap; align-items: center; gap: 4px; }
.caption { margin: 0 6px 0 4px; color: var(--_ki-muted); font-size: .78em; }
[part~=character], [part~=alternative] { padding: 0 8px; font-size: 1.125em; }
[part~=alternatives] {
  margin-top: 6px;
  padding: 6px;
  border-radius: calc(var(--_ki-radius) * .66);
  background: var(--_ki-tint);
}
[part~=rewrite] { border-color: var(--_ki-accent); color: var(--_ki-accent); font-size: .875em; }

@media (hover: hover) {
  [role=option]:hover, button:enabled:not([aria-disabled=true]):hover { background: var(--_ki-tint); }
}
@media (forced-colors: active) {
  [role=option][aria-selected=true], button[aria-pressed=true] { border: 3px solid Highlight; }
}
@container (max-width: 560px) {
  [part~=toolbar] { flex-direction: column-reverse; align-items: stretch; padding: 2px 6px; }
  [part~=status]:not(:empty) { padding: 0 8px 8px; }
  .tools { justify-content: flex-end; }
  [part~=tool] { padding: 0 6px; gap: 3px; font-size: .75em; }
  .caption { flex-basis: 100%; }
}
`;

let sheet: CSSStyleSheet | undefined;

/** A constructed sheet, which a strict CSP allows where it forbids a style element. */
export function styleSheet(): CSSStyleSheet {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(CSS);
  }
  return sheet;
}

export const COMPACT_CSS = `
:host([compact]) {
  --_ki-pad-height: 180px;
  --_ki-results-height: 11.625em;
  display: inline-block;
  width: 16em;
  vertical-align: middle;
  container-type: normal;
}
:host([compact][mode=text i]) { --_ki-pad-height: 240px; }
:host([compact][mode=order i]) { width: 36em; }
:host([compact][for]), :host([compact][attached]) { position: absolute; width: 0; height: 0; }

[part~=line] {
  position: relative;
  display: flex;
  justify-content: start;
  gap: 6px;
  width: 100%;
  height: max(44px, 2.2em);
  border-color: var(--_ki-muted);
  contain: size;
  overflow: hidden;
  text-align: start;
}
[part~=line]:disabled { opacity: .55; cursor: not-allowed; }
[part~=line][aria-disabled=true] { border-color: var(--_ki-line); opacity: 1; }
[part~=line][aria-expanded=true] { color: inherit; box-shadow: inset 0 0 0 1px var(--_ki-accent); }
[part~=line] > :empty { display: none; }
[part~=line] [part~=value] { overflow: hidden; text-overflow: ellipsis; }
/* A second row, before a drug's strength or a name's の疑い is cut off. */
:host(:not([mode=number i])) [part~=line] [part~=value] {
  display: -webkit-box;
  line-height: 1.15;
  white-space: normal;
  overflow-wrap: anywhere;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
:host([mode=order i]) [part~=line] [part~=value] { font-size: .8125em; line-height: 1.05; -webkit-line-clamp: 3; }
[part~=line] [part~=placeholder], [part~=line] [part~=code] { color: var(--_ki-muted); }
[part~=line] [part~=code] { margin-left: auto; font-size: .78em; }
[part~=line] [part~=tag] { flex: none; padding: 1px 5px; }
/* Over the corner, as a narrow field has no room for it beside the whole of its number. */
[part~=line] [part~=value]:not(:empty) ~ [part~=tag] { position: absolute; top: 0; right: 0; font-size: .625em; line-height: 1.1; }
[part~=line][part~=badge] {
  position: absolute;
  width: auto;
  min-width: 0;
  height: auto;
  min-height: 0;
  padding: 0;
  border: 0;
  background: none;
  box-shadow: none;
  contain: none;
}

[part~=panel] {
  position: fixed;
  z-index: 2147483647;
  inset: auto 0 0;
  display: flex;
  flex-direction: column;
  width: min(100%, 1100px);
  height: calc(
    var(--karute-pad-height, var(--_ki-pad-height)) + var(--karute-results-height, var(--_ki-results-height)) + 104px
  );
  max-height: 75vh;
  margin: 0 auto;
  padding: 0;
  overflow: hidden;
  container-type: inline-size;
  border: 1px solid var(--_ki-line);
  border-radius: var(--_ki-radius) var(--_ki-radius) 0 0;
  background: var(--_ki-surface);
  box-shadow: 0 0 28px rgb(20 40 40 / 25%);
  color: inherit;
  font-weight: 400;
  text-align: start;
  white-space: normal;
  -webkit-user-select: none;
  user-select: none;
}
[data-place=top] { inset: 0 0 auto; border-radius: 0 0 var(--_ki-radius) var(--_ki-radius); }
[data-place=beside], [data-place=dock] { inset: 0 auto auto 0; margin: 0; border-radius: var(--_ki-radius); }
[data-place=beside] { width: min(100% - 16px, 600px); }
[data-place=dock] { position: absolute; z-index: 1; max-height: none; box-shadow: none; }
[data-place=dock] [part~=close] { display: none; }
[part~=head] { display: flex; flex: none; align-items: center; gap: 2px; height: 48px; padding: 0 6px 0 14px; }
[part~=title] { flex: 1; overflow: hidden; font-weight: 600; text-overflow: ellipsis; white-space: nowrap; }
.arrived { color: var(--_ki-accent); }
[part~=step] { gap: 0; padding: 0 8px; border-color: transparent; color: var(--_ki-accent); font-size: .875em; }
[part~=next] { flex-direction: row-reverse; }
[part~=panel] fieldset { position: relative; flex: 1; border-width: 1px 0 0; border-radius: 0; }
/* The pad takes the height that the tools and the candidates leave. */
[part~=panel] .body { position: absolute; inset: 0; grid-template-rows: minmax(0, 1fr); }
[part~=panel] fieldset [part~=pad] { height: auto; border-radius: 0; }
[part~=panel][data-large] { width: 100%; max-height: none; }

/* On a wide screen the candidates stand beside the pad, which leaves more of the page in view. */
@media (min-width: 900px), (max-height: 500px) {
  [data-place=bottom], [data-place=top] { height: calc(var(--karute-pad-height, var(--_ki-pad-height)) + 124px); }
  :is([data-place=bottom], [data-place=top]) .body { grid-template-columns: minmax(0, 1fr) 36%; }
  :is([data-place=bottom], [data-place=top]) [part~=results] {
    grid-area: 1 / 2 / 3;
    height: auto;
    border-top: 0;
    border-left: 1px solid var(--_ki-line);
  }
}
`;

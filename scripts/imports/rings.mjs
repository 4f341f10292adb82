// Finds rings in a graph of imports.

/** @typedef {{ from: string, to: string }} Import */

/**
 * Enough rings to name every node that is on one, each as short as it can be and ending where it starts.
 * @param {Import[]} imports
 */
export function ringsOf(imports) {
  /** @type {Map<string, string[]>} */
  const targets = new Map();
  for (const { from, to } of imports) targets.set(from, [...(targets.get(from) ?? []), to]);
  /** @type {string[][]} */
  const rings = [];
  for (const start of [...targets.keys()].sort()) {
    const ring = rings.some((known) => known.includes(start)) ? undefined : shortestRing(start, targets);
    if (ring) rings.push(ring);
  }
  return rings;
}

/**
 * @param {string} start
 * @param {Map<string, string[]>} targets
 */
function shortestRing(start, targets) {
  // A map's loop also visits what is added to it meanwhile, which makes this breadth first.
  const paths = new Map([[start, [start]]]);
  for (const [node, path] of paths) {
    for (const next of targets.get(node) ?? []) {
      if (next === start) return [...path, start];
      if (!paths.has(next)) paths.set(next, [...path, next]);
    }
  }
  return undefined;
}

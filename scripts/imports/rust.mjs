// Checks that the modules of a crate import one way.
//
// Modules with the same parent form no ring. In a lib.rs, a module also imports nothing from a
// group that is declared below its own. A module and its own parent may use each other.

import { posix } from "node:path";
import { ringsOf } from "./rings.mjs";
import { readRust } from "./rust-source.mjs";

/** @typedef {ReturnType<typeof readRust> & { file: string }} Module */
/** @typedef {Map<string, Module>} Crate Modules by their paths, which start with `crate`. */

/**
 * @param {string} root the crate's lib.rs or main.rs
 * @param {Map<string, string>} sources by path
 * @returns {string[]} what is wrong
 */
export function checkCrate(root, sources) {
  /** @type {Crate} */
  const crate = new Map(modulesUnder("crate", root, sources));
  const imports = [...crate].flatMap(([name, { file, paths }]) =>
    paths.flatMap((path) => crossing(crate, name.split("::"), path).map((found) => ({ ...found, file }))),
  );

  const groups = root.endsWith("lib.rs") ? (crate.get("crate")?.groups ?? []) : [];
  /** @param {string} name */
  const groupOf = (name) => groups.findIndex((group) => group.some((member) => name === `crate::${member}`));
  const upward = imports
    .filter(({ from, to }) => groupOf(to) > groupOf(from))
    .map(({ file, to }) => `${file} imports ${to}, which stands below it in ${root}`);

  const rings = ringsOf(imports).map((ring) => {
    const files = ring.slice(1).map((next, at) => imports.find(({ from, to }) => from === ring[at] && to === next)?.file);
    return `ring: ${ring.join(" -> ")} (in ${files.join(", ")})`;
  });

  const globs = [...crate.values()]
    .filter(({ uses }) => uses.some(({ path }) => /^(crate|super)(::super)*::\*$/.test(path.join("::"))))
    .map(({ file }) => `${file} imports * from a module above it, which hides what it depends on`);
  return [...new Set([...upward, ...rings, ...globs])];
}

/**
 * @param {string} name
 * @param {string} file
 * @param {Map<string, string>} sources
 * @returns {[string, Module][]}
 */
function modulesUnder(name, file, sources) {
  const module = { ...readRust(sources.get(file) ?? ""), file };
  const folder = /\b(lib|main|mod)\.rs$/.test(file) ? posix.dirname(file) : file.replace(/\.rs$/, "");
  const children = module.groups.flat().flatMap((child) => {
    // A module whose #[path] lies outside the crate is in neither place.
    const found = [`${folder}/${child}.rs`, `${folder}/${child}/mod.rs`].find((path) => sources.has(path));
    return found ? modulesUnder(`${name}::${child}`, found, sources) : [];
  });
  return [[name, module], ...children];
}

/**
 * The two siblings between which a path leads, if it leaves the importer's own branch. A name that
 * a module above only passes on is followed to where it comes from.
 * @param {Crate} crate
 * @param {string[]} importer
 * @param {string[]} path
 * @param {string[]} [start] the module in which the path is written
 * @returns {import("./rings.mjs").Import[]}
 */
function crossing(crate, importer, path, start = importer) {
  let at = start;
  for (const [index, name] of path.entries()) {
    if (name === "crate") at = ["crate"];
    else if (name === "super") at = at.slice(0, -1);
    else if (crate.has([...at, name].join("::"))) {
      at = [...at, name];
      if (at.length > importer.length) return [];
      if (name !== importer[at.length - 1]) return [{ from: importer.slice(0, at.length).join("::"), to: at.join("::") }];
    } else {
      // A path's first name, if it is no module, is another crate or has a `use` of its own.
      const passedOn = index > 0 && crate.get(at.join("::"))?.uses.find((use) => use.name === name);
      return passedOn && passedOn.path !== path ? crossing(crate, importer, passedOn.path, at) : [];
    }
  }
  return [];
}

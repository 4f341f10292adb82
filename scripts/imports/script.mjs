// Checks that TypeScript and JavaScript files import one way. Types and lazy imports count too.

import { posix } from "node:path";
import ts from "typescript";
import { ringsOf } from "./rings.mjs";

/**
 * @param {Map<string, string>} sources by path
 * @returns {string[]} what is wrong
 */
export function checkScripts(sources) {
  const imports = [...sources].flatMap(([from, source]) =>
    ts.preProcessFile(source).importedFiles.flatMap(({ fileName }) => {
      if (!fileName.startsWith(".")) return [];
      const path = posix.join(posix.dirname(from), fileName);
      const to = [path, path.replace(/(\.js)?$/, ".ts"), `${path}/index.ts`].find((file) => sources.has(file));
      return to ? [{ from, to }] : [];
    }),
  );
  const upward = imports
    .filter(({ from, to }) => from.startsWith("www/lib/") && to.startsWith("www/page/"))
    .map(({ from, to }) => `${from} imports ${to}, but the package must not need the page`);
  return [...upward, ...ringsOf(imports).map((ring) => `ring: ${ring.join(" -> ")}`)];
}

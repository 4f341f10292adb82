/**
 * A helper of the tests. They carry no types, so they are loaded where the type checker does not follow.
 * @param {string} name its path under tests/, without the extension
 */
export function testHelper(name) {
  return import(new URL(`../tests/${name}.mjs`, import.meta.url).href);
}

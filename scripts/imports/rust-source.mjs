// Reads the modules and paths out of Rust source that rustfmt has formatted.

const COMMENT_OR_LITERAL = /\/\/.*|\/\*[^]*?\*\/|\bb?r(#*)"[^]*?"\1|"(?:\\[^]|[^"\\])*"|'(?:\\.[^']*|[^'\\])'/gu;
const TEST_MODULE = /^#\[cfg\((?:all\()?test\b.*\n(?:#.*\n)*(?:pub\S* )?mod \w+(?:;| \{\n[^]*?^\})/gm;
const MODULE = /^(?:pub\S* )?mod (\w+);/gm;
const USE = /\buse ([^;]+);/g;
const PATH_IN_CODE = /\b(?:crate|super)(?:::\w+)+/g;

/** @typedef {{ path: string[], name: string }} Use */

/**
 * Test modules are left out: a test may use whatever it needs.
 * @param {string} source
 */
export function readRust(source) {
  const code = source.replace(COMMENT_OR_LITERAL, '""').replace(TEST_MODULE, "");
  const uses = [...code.matchAll(USE)].flatMap(([, tree = ""]) => flattened(tree.match(/\w+|[{},*]/g) ?? [], []));
  const inCode = code.replace(USE, "").match(PATH_IN_CODE) ?? [];
  return {
    /** The declared modules, in the runs that empty lines part. */
    groups: code
      .split(/\n\s*\n/)
      .map((paragraph) => [...paragraph.matchAll(MODULE)].map(([, name = ""]) => name))
      .filter((group) => group.length > 0),
    uses,
    paths: [...uses.map(({ path }) => path), ...inCode.map((path) => path.split("::"))],
  };
}

/**
 * Takes one tree of a `use` off the front of its tokens.
 * @param {string[]} tokens
 * @param {string[]} prefix
 * @returns {Use[]}
 */
function flattened(tokens, prefix) {
  const path = [...prefix];
  let alias;
  while (tokens[0] !== undefined && tokens[0] !== "," && tokens[0] !== "}") {
    const token = tokens.shift() ?? "";
    if (token === "{") return branches(tokens, path);
    if (token === "as") alias = tokens.shift();
    else if (token !== "self") path.push(token);
  }
  return [{ path, name: alias ?? path.at(-1) ?? "" }];
}

/**
 * Takes the trees up to a closing brace, and that brace.
 * @param {string[]} tokens
 * @param {string[]} prefix
 */
function branches(tokens, prefix) {
  const uses = [];
  while (tokens.length > 0 && tokens[0] !== "}") {
    if (tokens[0] === ",") tokens.shift();
    else uses.push(...flattened(tokens, prefix));
  }
  tokens.shift();
  return uses;
}

// Builds the recognizer: for wasm with the files that it loads, and as the native command.

import * as fs from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { cachedBuild, filesUnder, withTargetDirectory } from "./cache.mjs";
import { buildMeaningScript } from "./meaning.mjs";
import { writeMessages } from "./messages.mjs";
import { Failure, ask, root, run, say } from "./process.mjs";
import { WASM_TARGET, ensureNpmPackages, ensureRust, ensureWasmBindgen, ensureWasmToolchain } from "./setup.mjs";

/** @import { Environment } from "./process.mjs" */

export const generated = join(root, "www/lib/generated");
export const MODEL = "models/ink.model";
const PACK_FILES = ["models/japanese.pack", "models/japanese.pack.LICENSE"];
export const BUNDLED_LISTS = ["lexicons/diseases.tsv", "lexicons/modifiers.tsv"];
const ENGLISH_LISTS = ["terms", "words", "abbreviations"].map((kind) => `lexicons/english-${kind}.tsv`);

const NOT_FOR_THE_PEN = /^(src\/(bin|paper|wasm\/paper)|models\/(latin|marks|japanese)|jpeg\/|pdf\/)/;
const FLAVOURS = { simd: ["-C", "target-feature=+simd128"], scalar: [] };

export function crateFiles() {
  const files = filesUnder("Cargo.toml", "Cargo.lock", "messages.tsv", "src", "meaning", "jpeg", "pdf", "lexicons", "models", "scripts/lib/core.mjs");
  return files.filter((file) => !file.endsWith(".md"));
}

/** Brings www/lib/generated up to date. */
export async function buildCore() {
  // The browser loads the model and the lists as files, so they are no reason to compile again.
  const loaded = [MODEL, ...BUNDLED_LISTS, ...ENGLISH_LISTS];
  const compiled = crateFiles().filter((file) => !NOT_FOR_THE_PEN.test(file) && !loaded.includes(file));
  const wasm = await cachedBuild("wasm", compiled, (into) => compileBothFlavours({ name: "core", features: "", scalar: "core-scalar" }, into));
  // Compiling word lists gains nothing from SIMD.
  const importer = await cachedBuild("import", compiled, (into) => compilePlainWasm("import", into));
  const lexicon = await cachedBuild("lexicon", [...compiled, ...loaded], (into) => compileBundledLexicon(importer, into));
  const meaning = await buildMeaningScript(flagsThatHidePaths);

  fs.mkdirSync(generated, { recursive: true });
  writeMessages(generated);
  const built = [wasm, importer, lexicon, meaning].flatMap((folder) => fs.readdirSync(folder).map((name) => join(folder, name)));
  for (const file of [...built, ...[MODEL, ...PACK_FILES].map((name) => join(root, name))]) {
    copyIfChanged(file, join(generated, basename(file)));
  }
}

/** The path of the optimized `karute-ink` command. */
export function buildCommand() {
  // The feature only opens the internals. With it, the crate in measure/ needs no second build of the library.
  return buildProgram("karute-ink", [], ["--features", "training"]);
}

/**
 * The path of an optimized program of the workspace, which has its package's name.
 * @param {string} name
 * @param {string[]} sources those beyond the main crate's
 * @param {string[]} [flags]
 */
export async function buildProgram(name, sources, flags = []) {
  const folder = await cachedBuild(name, [...crateFiles(), ...filesUnder(...sources)], async (folder) => {
    await ensureRust();
    say(`compiling ${name}`);
    await withTargetDirectory("native", async (env) => {
      await run("cargo", ["build", "--locked", "--release", "--package", name, "--bin", name, ...flags], { env });
      fs.copyFileSync(join(env.CARGO_TARGET_DIR, "release", name), join(folder, name));
    });
  });
  return join(folder, name);
}

/**
 * A module of the main crate as NAME-simd.wasm, and without SIMD under the name `scalar`.
 * @param {{ name: string, features: string, scalar: string }} module
 * @param {string} folder
 */
export function compileBothFlavours({ name, features, scalar }, folder) {
  return compileWasm({ name, features, flavours: FLAVOURS }, async (bound, flavour) => {
    adoptGlue(name, bound, folder);
    await optimize(join(bound, `${name}_bg.wasm`), join(folder, flavour === "simd" ? `${name}-simd.wasm` : `${scalar}.wasm`));
  });
}

/**
 * A module of one flavour: by default the main crate, with the feature of its name.
 * @param {string} name
 * @param {string} folder
 * @param {{ crate: string, features: string, binding: string[] }} [source]
 */
export function compilePlainWasm(name, folder, source) {
  return compileWasm({ name, features: name, flavours: { scalar: [] }, ...source }, async (bound) => {
    for (const file of [`${name}.js`, `${name}.d.ts`]) fs.copyFileSync(join(bound, file), join(folder, file));
    await optimize(join(bound, `${name}_bg.wasm`), join(folder, `${name}.wasm`));
  });
}

/**
 * Compiles and binds each flavour of a module, and hands over the folder that wasm-bindgen wrote.
 * @param {{ name: string, features: string, flavours: Record<string, string[]>, crate?: string, binding?: string[] }} module
 * @param {(bound: string, flavour: string) => Promise<void>} take
 */
async function compileWasm({ name, features, flavours, crate = "karute-ink", binding = [] }, take) {
  await ensureNpmPackages();
  const toolchain = await ensureWasmToolchain();
  const bindgen = join(await ensureWasmBindgen(), "wasm-bindgen");
  await run("cargo", ["fetch", "--locked", "--target", WASM_TARGET], { env: toolchain });
  const rustFlags = { CARGO_ENCODED_RUSTFLAGS: flagsThatHidePaths(toolchain).join("\x1f") };

  // The paper and PDF modules are built beside the others, which share their dependencies.
  await withTargetDirectory(["paper", "pdf"].includes(name) ? `wasm-${name}` : "wasm", async (target) => {
    const env = { ...toolchain, ...target, ...rustFlags };
    const compiled = join(target.CARGO_TARGET_DIR, WASM_TARGET, `wasm/${crate.replaceAll("-", "_")}.wasm`);
    const bound = join(target.CARGO_TARGET_DIR, "bound");
    for (const [flavour, flags] of Object.entries(flavours)) {
      say(`compiling the ${name} module to wasm (${flavour})`);
      // `cargo rustc` gives the flags to our crate alone, so both flavours share the dependencies.
      const build = ["rustc", "--locked", "--lib", "--crate-type", "cdylib", "--no-default-features", `--features=${features}`];
      await run("cargo", [...build, "--package", crate, "--profile", "wasm", "--target", WASM_TARGET, "--", ...flags], { env });
      const glue = ["--target", "web", "--omit-default-module-path", "--out-name", name];
      await run(bindgen, [...glue, ...binding, "--out-dir", bound, compiled]);
      await take(bound, flavour);
    }
  });
}

/**
 * Panic messages name source files, which would publish the layout of this machine.
 * @param {Environment} toolchain
 */
function flagsThatHidePaths(toolchain) {
  const cargoHome = process.env.CARGO_HOME || join(homedir(), ".cargo");
  const registries = join(cargoHome, "registry/src");
  const crates = fs.existsSync(registries) ? fs.readdirSync(registries).map((name) => join(registries, name)) : [];
  const sysroot = ask("rustc", ["--print", "sysroot"], toolchain);
  // The last match counts, so the longer paths come later.
  return [`${sysroot}=rust`, `${cargoHome}=cargo`, ...crates.map((folder) => `${folder}=crates`)].map(
    (mapping) => `--remap-path-prefix=${mapping}`,
  );
}

/**
 * Both binaries are loaded by one glue, which holds only while wasm-bindgen writes the same for each.
 * @param {string} name
 * @param {string} bound
 * @param {string} folder
 */
function adoptGlue(name, bound, folder) {
  /** @param {string} place */
  const sortedLines = (place) => fs.readFileSync(join(place, `${name}.js`), "utf8").split("\n").sort().join("\n");
  if (fs.existsSync(join(folder, `${name}.js`)) && sortedLines(bound) !== sortedLines(folder)) {
    throw new Failure("wasm-bindgen wrote different glue for the SIMD and the scalar binary");
  }
  for (const file of [`${name}.js`, `${name}.d.ts`]) fs.copyFileSync(join(bound, file), join(folder, file));
}

/**
 * @param {string} input
 * @param {string} output
 */
async function optimize(input, output) {
  const wasmOpt = join(root, "node_modules/binaryen/bin/wasm-opt");
  // The copies of a generic function compress better side by side.
  const passes = ["-Os", "--reorder-functions-by-name", "--strip-debug", "--strip-producers"];
  await run(process.execPath, [wasmOpt, ...passes, input, "-o", output]);
}

/**
 * The wasm build compiles its own lexicon, which spares `npm start` a native build.
 * @param {string} importer
 * @param {string} folder
 */
async function compileBundledLexicon(importer, folder) {
  say("compiling the bundled lexicon");
  // Under this name Node takes the glue for a module, though no package.json stands beside it.
  const glue = join(folder, "import.mjs");
  fs.copyFileSync(join(importer, "import.js"), glue);
  const compiler = await import(pathToFileURL(glue).href);
  fs.rmSync(glue);
  compiler.initSync({ module: fs.readFileSync(join(importer, "import.wasm")) });
  const model = new compiler.Model(fs.readFileSync(join(root, MODEL)));
  for (const [file, lists] of Object.entries({ "diseases.lexicon": BUNDLED_LISTS, "english.lexicon": ENGLISH_LISTS })) {
    const sources = lists.map((name) => ({ name, bytes: fs.readFileSync(join(root, name)) }));
    fs.writeFileSync(join(folder, file), compiler.compileLexicon(sources, model, undefined, () => {}).bytes);
  }
}

/**
 * @param {string} from
 * @param {string} to
 */
export function copyIfChanged(from, to) {
  if (!fs.existsSync(to) || !fs.readFileSync(from).equals(fs.readFileSync(to))) fs.copyFileSync(from, to);
}

// Compiles the crate in meaning/ to plain script, by way of wasm. A page can call a script at once,
// in any browser and under any content security policy, which does not hold for wasm.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cachedBuild, filesUnder, withTargetDirectory } from "./cache.mjs";
import { root, run, say } from "./process.mjs";
import { WASM_TARGET, ensureNpmPackages, ensureWasmToolchain } from "./setup.mjs";

const DECLARATIONS = `export function push(codePoint: number): void;
export function read_statement(): number;
export function take_pattern(): void;
export function check_number(min: number, max: number, step: number): number;
export function open_parts(given: number): number;
export function value(index: number): number;
`;

/**
 * The folder that holds meaning.js and its types.
 * @param {(toolchain: import("./process.mjs").Environment) => string[]} flagsFor those of rustc
 */
export function buildMeaningScript(flagsFor) {
  return cachedBuild("meaning", filesUnder("meaning", "lexicons/cues.tsv", "scripts/lib/meaning.mjs"), async (folder) => {
    await ensureNpmPackages();
    const toolchain = await ensureWasmToolchain();
    say("compiling the meaning module to script");
    /** @type {(tool: string, args: string[]) => Promise<unknown>} */
    const binaryen = (tool, args) => run(process.execPath, [join(root, "node_modules/binaryen/bin", tool), ...args]);
    const script = join(folder, "meaning.js");

    await withTargetDirectory("wasm-meaning", async (target) => {
      const env = { ...toolchain, ...target, CARGO_ENCODED_RUSTFLAGS: flagsFor(toolchain).join("\x1f") };
      const build = ["rustc", "--locked", "--package", "karute-ink-meaning", "--features", "script", "--crate-type", "cdylib"];
      const small = ["-C", "opt-level=z", "-C", "link-arg=-zstack-size=32768"];
      await run("cargo", [...build, "--profile", "wasm", "--target", WASM_TARGET, "--", ...small], { env });
      const compiled = join(target.CARGO_TARGET_DIR, WASM_TARGET, "wasm/karute_ink_meaning.wasm");
      const lowered = join(target.CARGO_TARGET_DIR, "lowered.wasm");
      await binaryen("wasm-opt", ["--llvm-nontrapping-fptoint-lowering", "--signext-lowering", "-Oz", compiled, "-o", lowered]);
      await binaryen("wasm2js", ["-Oz", lowered, "-o", script]);
    });
    const minified = (await import("rolldown/utils")).minifySync("meaning.js", readFileSync(script, "utf8"), { module: true });
    writeFileSync(script, minified.code);
    writeFileSync(join(folder, "meaning.d.ts"), DECLARATIONS);
  });
}

// Builds dist/ from www/lib and the assets that build-core.mjs has put in www/lib/generated.

import { cp, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import ts from "typescript";

const root = fileURLToPath(new URL("..", import.meta.url));
const source = join(root, "www/lib");
const dist = join(root, "dist");

const ENTRIES = ["index", "element", "polyfill"];
const ASSETS = ["core-simd.wasm", "core-scalar.wasm", "ink.model", "diseases.lexicon", "english.lexicon"];

async function bundle() {
  const common = /** @type {const} */ ({ platform: "neutral", transform: { target: "es2022" } });
  // The entries share chunks, and so one worker. All lie beside the assets that they refer to.
  await build({
    ...common,
    input: ENTRIES.map((name) => join(source, `${name}.ts`)),
    output: { dir: dist, format: "es", chunkFileNames: "[name]-[hash].js" },
  });
  // A classic script with no imports, which a host's bundler can copy as it would an image.
  await build({
    ...common,
    input: join(source, "worker.ts"),
    transform: { ...common.transform, define: { "import.meta": "{}" } },
    output: { file: join(dist, "worker.js"), format: "iife", strict: true },
  });
}

async function writeDeclarations() {
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
  // Checking is the linter's work, and would take most of this build's time.
  const emit = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const program = ts.createProgram(
    ENTRIES.map((name) => join(source, `${name}.ts`)),
    { ...options, ...emit, types: [], rootDir: source, outDir: dist },
  );
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }
  await rm(join(dist, "runtime"), { recursive: true });
}

await rm(dist, { recursive: true, force: true });
await bundle();
await writeDeclarations();
for (const asset of ASSETS) await cp(join(source, "generated", asset), join(dist, asset));

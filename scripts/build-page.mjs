// Builds the page into .cache/page: static files that work from any folder of any origin.

import { createHash } from "node:crypto";
import { copyFile, readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "vite";

const SOURCE = fileURLToPath(new URL("../www/page", import.meta.url));
const PACK_LICENCE = "japanese.pack.LICENSE";
export const PAGE_DIRECTORY = fileURLToPath(new URL("../.cache/page", import.meta.url));

/** No directive names another origin. A host should also send this as a header. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "connect-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** @type {import("vite").InlineConfig} */
const COMMON = { configFile: false, envDir: false, root: SOURCE, logLevel: "warn" };

/** The page uses the package as any host would, so dist/ must be built first. */
export async function buildPage({ outDir = PAGE_DIRECTORY, assetsDir = "assets" } = {}) {
  await build({
    ...COMMON,
    base: "./",
    worker: { format: "es" },
    // The policy allows no data: URL, so nothing may be inlined.
    build: { outDir, assetsDir, emptyOutDir: true, assetsInlineLimit: 0, modulePreload: false },
    plugins: [
      {
        name: "content-security-policy",
        transformIndexHtml: {
          order: "pre",
          handler: (html) => html.replace("%CONTENT_SECURITY_POLICY%", CONTENT_SECURITY_POLICY),
        },
      },
    ],
  });
  // Its terms ask that this text goes wherever the language pack does.
  await copyFile(new URL(`../models/${PACK_LICENCE}`, import.meta.url), path.join(outDir, PACK_LICENCE));
  await buildServiceWorker(outDir);
  return outDir;
}

/**
 * The worker holds the hash of every file, so any change to the page is a new worker.
 * @param {string} outDir
 */
async function buildServiceWorker(outDir) {
  const files = await hashFiles(outDir);
  const id = createHash("sha256").update(JSON.stringify(files)).digest("hex").slice(0, 16);
  await build({
    ...COMMON,
    publicDir: false,
    define: { RELEASE: JSON.stringify({ id, policy: CONTENT_SECURITY_POLICY, files }) },
    build: {
      outDir,
      emptyOutDir: false,
      lib: {
        entry: "offline/service-worker.ts",
        formats: ["iife"],
        name: "serviceWorker",
        fileName: () => "service-worker.js",
      },
    },
  });
}

/** @param {string} directory */
async function hashFiles(directory) {
  const entries = await readdir(directory, { recursive: true, withFileTypes: true });
  const files = entries.filter((e) => e.isFile()).map((e) => path.join(e.parentPath, e.name));
  /** @type {Record<string, string>} */
  const hashes = {};
  for (const file of files.sort()) {
    const digest = createHash("sha256").update(await readFile(file)).digest("base64");
    hashes[path.relative(directory, file).replaceAll(path.sep, "/")] = `sha256-${digest}`;
  }
  return hashes;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(`Built the page in ${path.relative(".", await buildPage())}`);
}

// `npm run train` rebuilds a model. Arguments go on to training/rebuild.py, whose --help lists them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { main, root, run } from "./lib/process.mjs";
import { ensurePythonPackages, ensureRust } from "./lib/setup.mjs";

/** @param {string[]} args */
async function pythonFor(args) {
  const paragraphs = readFileSync(join(root, "training/requirements.txt"), "utf8").split(/\n\s*\n/);
  const [libraries = [], wordLists = []] = paragraphs.map((text) => text.match(/^\S+==\S+/gm) ?? []);
  if (args.includes("--english")) return join(await ensurePythonPackages("the English word lists", wordLists), "python");

  await ensureRust();
  const folder = await ensurePythonPackages("the training libraries, about 6 GB", libraries);
  if (args.some((arg) => /^--(latin|line)/.test(arg))) {
    await run(join(folder, "pip"), ["install", "--quiet", "--disable-pip-version-check", ...wordLists]);
  }
  return join(folder, "python");
}

await main(async () => {
  const args = process.argv.slice(2);
  await run(await pythonFor(args), ["training/rebuild.py", ...args], { stdout: "inherit" });
});

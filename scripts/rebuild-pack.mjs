// `npm run pack:rebuild` rebuilds models/japanese.pack.

import { join } from "node:path";
import { buildCommand } from "./lib/core.mjs";
import { main, run } from "./lib/process.mjs";
import { ensurePythonPackages } from "./lib/setup.mjs";

await main(async () => {
  const python = join(await ensurePythonPackages("word frequencies", ["wordfreq==3.1.1"]), "python");
  await run(python, ["training/pack.py", await buildCommand()], { stdout: "inherit" });
});

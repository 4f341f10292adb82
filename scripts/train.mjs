// `npm run train` rebuilds models/ink.model. Arguments go on to training/rebuild.py.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { main, root, run } from "./lib/process.mjs";
import { ensurePythonPackages, ensureRust } from "./lib/setup.mjs";

await main(async () => {
  await ensureRust();
  const requirements = readFileSync(join(root, "training/requirements.txt"), "utf8").trim().split(/\s+/);
  const python = join(await ensurePythonPackages("the training libraries, about 6 GB", requirements), "python");
  await run(python, ["training/rebuild.py", ...process.argv.slice(2)], { stdout: "inherit" });
});

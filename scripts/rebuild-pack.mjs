// `npm run pack:rebuild` rebuilds models/japanese.pack.

import { buildCommand } from "./lib/core.mjs";
import { main, run } from "./lib/process.mjs";

await main(async () => {
  await run("python3", ["training/pack.py", await buildCommand()], { stdout: "inherit" });
});

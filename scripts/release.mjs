// `npm run release` makes the files that users take, so that they need no Rust.

import { parseArgs } from "node:util";
import { buildCommand } from "./lib/core.mjs";
import { main, say } from "./lib/process.mjs";
import { buildAll } from "./lib/product.mjs";

await main(async () => {
  const { values } = parseArgs({ options: { out: { type: "string", default: "release" } } });
  await buildAll();
  const command = await buildCommand();
  // Imported late, because the build may only just have installed what it needs.
  const { writeRelease } = await import("./lib/archives.mjs");
  for (const file of await writeRelease(values.out, command)) say(`wrote ${file}`);
});

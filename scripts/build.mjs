// `npm run build` makes the library in dist/ and the page; `--library` leaves the page out.

import { parseArgs } from "node:util";
import { main } from "./lib/process.mjs";
import { buildAll, buildLibrary } from "./lib/product.mjs";

await main(async () => {
  const { values } = parseArgs({ options: { library: { type: "boolean" } } });
  await (values.library ? buildLibrary() : buildAll());
});

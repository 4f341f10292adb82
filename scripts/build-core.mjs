// Writes www/lib/generated: the wasm binaries, their glue, the model and the bundled lexicon.

import { buildCore } from "./lib/core.mjs";
import { buildPaper } from "./lib/paper.mjs";
import { main } from "./lib/process.mjs";

await main(() => buildCore().then(buildPaper));

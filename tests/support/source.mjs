import { fileURLToPath } from "node:url";
import { build } from "rolldown";

/** Imports a module of www/lib that the package does not export. */
export async function importSource(path) {
  const input = fileURLToPath(new URL(`../../www/lib/${path}`, import.meta.url));
  const { output } = await build({ input, write: false });
  return import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
}

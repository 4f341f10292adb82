// Runs a command's named steps.

import { Failure, say } from "./process.mjs";

/**
 * Runs the named steps, or all of them. One that fails does not keep the others from running.
 * @param {Record<string, () => Promise<unknown>>} steps
 * @param {string[]} names
 */
export async function runSteps(steps, names) {
  const unknown = names.find((name) => !Object.hasOwn(steps, name));
  if (unknown) throw new Failure(`there is no step "${unknown}"; the steps are ${Object.keys(steps).join(", ")}`);
  const failed = [];
  for (const [name, step] of Object.entries(steps)) {
    if (names.length > 0 && !names.includes(name)) continue;
    say(`${name}: starting`);
    const start = performance.now();
    try {
      await step();
      say(`${name}: passed in ${Math.round((performance.now() - start) / 1000)} s`);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      say(`${name}: ${error.message}`);
      failed.push(name);
    }
  }
  if (failed.length > 0) throw new Failure(`failed: ${failed.join(", ")}`);
}

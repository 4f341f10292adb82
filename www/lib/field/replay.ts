import type { Sample, Trace } from "./geometry.js";
import type { Surface } from "./surface.js";

const FRAME_MS = 16;
const STROKE_MS = 70;
const LONGEST_MS = 3000;

/** Writes traces one after another as a hand would, until done or aborted. */
export async function replay(
  traces: readonly Trace[],
  surface: Surface,
  write: (trace: Trace) => void,
  signal: AbortSignal,
): Promise<void> {
  const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const duration = still ? 0 : Math.min(LONGEST_MS, traces.length * STROKE_MS);
  const total = traces.reduce((sum, trace) => sum + trace.length, 0);
  const start = performance.now();
  let drawn = 0;
  for (const trace of traces) {
    const live: Sample[] = [];
    for (const sample of trace) {
      live.push(sample);
      // Going by the clock, a slow or hidden page takes no longer than a fast one.
      if (performance.now() - start >= (duration * ++drawn) / total) continue;
      surface.extend(live);
      await new Promise((resolve) => setTimeout(resolve, FRAME_MS));
      if (signal.aborted) return surface.abandon(live);
    }
    write(live);
    if (signal.aborted) return;
  }
}

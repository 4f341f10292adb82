import { h } from "./dom.js";

/** Long enough for a browser that first asks where to save. */
const LINK_LIFETIME_MS = 60_000;

/** Browsers keep file names in their download history, so a name must say nothing of a patient. */
export function download(fileName: string, type: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  h("a", { href, download: fileName }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, LINK_LIFETIME_MS);
}

/** YYYY-MM-DD where the device is; in Japan the UTC date is yesterday's until 9 in the morning. */
export function localDate(moment = new Date()): string {
  const shifted = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 10);
}

// Bundlers find the assets by this exact form of expression. The paths are those of dist/, where
// all that only paper needs is named paper*, so that a host can leave it out of its precache.

export const paperWasmUrl = (): URL => new URL("./paper.wasm", import.meta.url);
export const paperWorkerUrl = (): URL => new URL("./paper-worker.js", import.meta.url);
export const pdfWasmUrl = (): URL => new URL("./paper-pdf.wasm", import.meta.url);
export const latinModelUrl = (): URL => new URL("./paper-latin.model", import.meta.url);
export const englishLexiconUrl = (): URL => new URL("./english.lexicon", import.meta.url);

/** The four blank medical forms that come with the package. */
export function bundledTemplates(): { name: string; image: URL; fields: URL }[] {
  return [
    {
      name: "first-visit",
      image: new URL("./paper-first-visit.png", import.meta.url),
      fields: new URL("./paper-first-visit.json", import.meta.url),
    },
    {
      name: "progress-notes",
      image: new URL("./paper-progress-notes.png", import.meta.url),
      fields: new URL("./paper-progress-notes.json", import.meta.url),
    },
    {
      name: "referral",
      image: new URL("./paper-referral.png", import.meta.url),
      fields: new URL("./paper-referral.json", import.meta.url),
    },
    {
      name: "ambulance-report",
      image: new URL("./paper-ambulance-report.png", import.meta.url),
      fields: new URL("./paper-ambulance-report.json", import.meta.url),
    },
  ];
}

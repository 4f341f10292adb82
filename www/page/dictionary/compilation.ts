// Decides whether files make a new dictionary or bring the stored one up to date.

import { type BuildReport, type CompiledLexicon, compileLexicon, type CompileOptions, KaruteInkError } from "karute-ink";
import type { ImportedLexicon } from "../storage.js";

/** What the user has said of how to read the files. */
export interface Reading extends Pick<CompileOptions, "encoding" | "columns"> {
  /** Even a newer release of a stored master is to replace the whole dictionary. */
  replaces?: boolean;
}

export interface Compilation extends CompiledLexicon {
  fileNames: string[];
  /** What was laid over the stored dictionary, if anything was. */
  applied?: "update" | "release";
}

const NEEDS_MASTER = "an update needs its full master";

/** A dictionary of an update alone would lack nearly every name, so the page refuses to make one. */
async function compileWhole(...[sources, options]: Parameters<typeof compileLexicon>): Promise<CompiledLexicon> {
  const compiled = await compileLexicon(sources, options);
  const warning = compiled.report.warnings.find(({ kind }) => kind === "missing-master");
  if (warning) throw new KaruteInkError("invalid-source", warning.message, { japanese: warning.japanese });
  return compiled;
}

function isNewerRelease({ sources, masters }: BuildReport, stored: ImportedLexicon): boolean {
  const succeeds = (format: string): boolean => {
    const [date, held] = [masters, stored.masters].map((list) => list?.find((it) => it.format === format)?.date);
    return date !== undefined && held !== undefined && date >= held;
  };
  return sources.every(({ format }) => succeeds(format));
}

export async function compileFiles(
  files: readonly File[],
  stored: ImportedLexicon | undefined,
  { replaces, ...options }: Reading & CompileOptions,
): Promise<Compilation> {
  const names = files.map((file) => file.name);
  let applied: Compilation["applied"] = "release";
  try {
    const alone = await compileWhole(files, options);
    if (!stored || replaces || !isNewerRelease(alone.report, stored)) return { ...alone, fileNames: names };
  } catch (error) {
    if (!stored || !(error instanceof KaruteInkError && error.message.includes(NEEDS_MASTER))) throw error;
    applied = "update";
  }
  const held = { name: `karute-ink-${stored.importedOn}.lexicon`, bytes: stored.bytes };
  const updated = await compileWhole([held, ...files], options);
  return { ...updated, fileNames: [...new Set([...stored.fileNames, ...names])], applied };
}

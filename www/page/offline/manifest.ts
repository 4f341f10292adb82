// clinic/clinic.json, which an administrator writes by hand.

import { KaruteInkError } from "karute-ink";
import { isPhrase, LONGEST_PHRASE, MOST_CLINIC_PHRASES } from "../writer/phrase-lists.js";

export const MANIFEST = "clinic.json";
const VERSION = 1;
const MOST_FORM_FILES = 200;

export interface Manifest {
  readonly lexicon: string | undefined;
  readonly forms: readonly string[];
  readonly phrases?: readonly string[];
  readonly force?: true;
}

function refuse(english: string, japanese: string, kind = "invalid-options"): never {
  throw new KaruteInkError(kind, `clinic/${MANIFEST} ${english}`, { japanese: `clinic/${MANIFEST} ${japanese}` });
}

/** A name with a folder in it could lead out of clinic/. */
function isFileName(name: unknown): name is string {
  return typeof name === "string" && /^[^./\\\p{Cs}][^/\\\p{Cs}]*$/u.test(name);
}

function decode(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch {
    refuse("is not JSON in UTF-8; check its quotation marks, commas and encoding", "を UTF-8 の JSON として読めません。引用符、カンマ、文字コードを確認してください");
  }
}

export function parseManifest(bytes: Uint8Array): Manifest {
  const { version, lexicon, forms = [], phrases = [], force = false, ...others } = Object(decode(bytes)) as Record<string, unknown>;
  if (typeof version === "number" && version > VERSION) {
    refuse(`has version ${version}; this page reads version ${VERSION}`, `はバージョン ${version} です。このページが読めるのはバージョン ${VERSION} です`, "unsupported-version");
  }
  if (version !== VERSION) refuse(`needs "version": ${VERSION}`, `には "version": ${VERSION} が必要です`);
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) refuse(`has "${unknown}", but may have only version, lexicon, forms, phrases and force`, `の "${unknown}" は使えません。使えるのは version、lexicon、forms、phrases、force です`);
  if (lexicon !== undefined && !isFileName(lexicon)) refuse("must give as lexicon the name of one file beside it", "の lexicon には、同じフォルダーのファイル名を 1 つ書いてください");
  if (!Array.isArray(forms) || forms.length > MOST_FORM_FILES || !forms.every(isFileName)) {
    refuse(`must give as forms a list of up to ${MOST_FORM_FILES} names of files beside it`, `の forms には、同じフォルダーのファイル名を ${MOST_FORM_FILES} 個まで、[ ] の中に並べてください`);
  }
  if (!Array.isArray(phrases) || phrases.length > MOST_CLINIC_PHRASES || !phrases.every(isPhrase)) {
    const [most, longest] = [MOST_CLINIC_PHRASES, LONGEST_PHRASE];
    refuse(`must give as phrases a list of up to ${most} texts of 1 to ${longest} characters`, `の phrases には、1 文字から ${longest} 文字までの定型文を ${most} 件まで、[ ] の中に並べてください`);
  }
  if (typeof force !== "boolean") refuse("must give as force true or false", "の force には、true か false を書いてください");
  return { lexicon, forms: [...new Set(forms)], ...(phrases.length > 0 && { phrases }), ...(force && { force }) };
}

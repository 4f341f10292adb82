// All that the page stores, besides its own files. docs/privacy.md must list the same.

import { deleteDB, openDB, type IDBPDatabase } from "idb";
import { storagePrefix } from "./offline/names.js";
import type { Language } from "./ui/language.js";

export const STORAGE_PREFIX = storagePrefix(location.href);

const SETTINGS = `${STORAGE_PREFIX}settings`;
const SETTINGS_VERSION = 1;

/** The library keeps the profiles here, and only those that the user has it store. */
export const WRITERS = { database: `${STORAGE_PREFIX}writers` };
const WRITER_NAME = `${STORAGE_PREFIX}writer`;

const DATABASE = `${STORAGE_PREFIX}data`;
const DATABASE_VERSION = 1;
const STORE = "lexicons";
const KEY = "active";
const RECORD_VERSION = 1;

export interface ImportedLexicon {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly entries: number;
  readonly fileNames: readonly string[];
  /** YYYY-MM-DD. */
  readonly importedOn: string;
  /** The official masters in it, each with its date. A record from before they were noted has none. */
  readonly masters?: readonly { readonly format: string; readonly date?: string | undefined }[];
}

export function loadLanguage(): Language {
  try {
    const settings = JSON.parse(localStorage.getItem(SETTINGS) ?? "{}") as Record<string, unknown>;
    return settings.version === SETTINGS_VERSION && settings.language === "en" ? "en" : "ja";
  } catch {
    return "ja";
  }
}

export function saveLanguage(language: Language): void {
  try {
    localStorage.setItem(SETTINGS, JSON.stringify({ version: SETTINGS_VERSION, language }));
  } catch {
    // Where storage is blocked or full, the choice lasts for this visit.
  }
}

export function loadWriterName(): string | undefined {
  try {
    return localStorage.getItem(WRITER_NAME) ?? undefined;
  } catch {
    return undefined;
  }
}

export function saveWriterName(name: string | undefined): void {
  try {
    if (name === undefined) localStorage.removeItem(WRITER_NAME);
    else localStorage.setItem(WRITER_NAME, name);
  } catch {
    // Where storage is blocked or full, the choice lasts for this visit.
  }
}

/** Undefined when none is stored; throws when one may be there but cannot be read. */
export async function loadLexicon(): Promise<ImportedLexicon | undefined> {
  const record = await unlessBlocked(() => withDatabase<unknown>((db) => db.get(STORE, KEY)));
  if (record === undefined) return undefined;
  const fields = Object(record) as Record<string, unknown>;
  const { version, bytes, entries, fileNames, importedOn } = fields;
  if (typeof version === "number" && version !== RECORD_VERSION) {
    throw new Error(`the stored record has version ${version}; this page reads ${RECORD_VERSION}`);
  }
  const complete =
    version === RECORD_VERSION &&
    bytes instanceof Uint8Array &&
    typeof entries === "number" &&
    Array.isArray(fileNames) &&
    typeof importedOn === "string";
  if (!complete) throw new Error("the stored record is incomplete");
  return record as ImportedLexicon;
}

/** One transaction replaces the record, so a failure leaves the old one as it was. */
export async function saveLexicon(lexicon: ImportedLexicon): Promise<void> {
  await withDatabase(async (db) => {
    const transaction = db.transaction(STORE, "readwrite", { durability: "strict" });
    const record = { version: RECORD_VERSION, ...lexicon };
    await Promise.all([transaction.store.put(record, KEY), transaction.done]);
  });
  // Asks the browser not to evict it when space runs low. Plain HTTP has no `storage`.
  if ("storage" in navigator) navigator.storage.persist().catch(() => {});
}

export async function deleteLexicon(): Promise<void> {
  await unlessBlocked(() => deleteDB(DATABASE));
}

export async function deleteSettings(): Promise<void> {
  await unlessBlocked(() => {
    localStorage.removeItem(SETTINGS);
  });
}

/** No connection stays open, so one tab never blocks another's deletion. */
async function withDatabase<T>(use: (db: IDBPDatabase) => Promise<T>): Promise<T> {
  const db = await openDB(DATABASE, DATABASE_VERSION, {
    upgrade: (created) => void created.createObjectStore(STORE),
  });
  try {
    return await use(db);
  } finally {
    db.close();
  }
}

/** A browser that denies this page all storage holds nothing of it to read or delete. */
async function unlessBlocked<T>(access: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await access();
  } catch (error) {
    if (error instanceof DOMException && error.name === "SecurityError") return undefined;
    throw error;
  }
}

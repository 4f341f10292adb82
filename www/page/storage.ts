// All that the page stores, besides its own files. docs/privacy.md must list the same.

import { deleteDB, openDB, type IDBPDatabase } from "idb";
import type { Dictionary } from "karute-ink";
import { storagePrefix } from "./offline/names.js";
import type { Language } from "./ui/language.js";

export const STORAGE_PREFIX = storagePrefix(location.href);

const SETTINGS = `${STORAGE_PREFIX}settings`;
const SETTINGS_VERSION = 1;

/** The library keeps the profiles here, and only those that the user has it store. */
export const WRITERS = { database: `${STORAGE_PREFIX}writers` };
const WRITER_NAME = `${STORAGE_PREFIX}writer`;
const PHRASES = `${STORAGE_PREFIX}phrases`;

const FORMS = `${STORAGE_PREFIX}forms`;
const FORMS_STORE = "forms";

const DATABASE = `${STORAGE_PREFIX}data`;
/** Version 2 has the stores of version 1. It shuts out a tab of an earlier release, which would overwrite the sources. */
const DATABASE_VERSION = 2;
const STORE = "lexicons";
const RECORD_VERSION = 2;

export interface ImportedLexicon extends Omit<Dictionary, "version"> {
  /** The day of its last change, as YYYY-MM-DD. */
  readonly importedOn: string;
}

/** The record of version 1, from before a dictionary had sources. */
export interface EarlierLexicon extends Pick<ImportedLexicon, "bytes" | "entries" | "importedOn"> {
  readonly fileNames: readonly string[];
}

/** What the database holds, each under its own key. */
export interface Stored {
  /** The record of the dictionary in use, if it is not the bundled list. */
  readonly active?: unknown;
  /** What was in use before the last change. After an undo, it is what was undone. */
  readonly previous?: { readonly record: unknown; readonly isUndone: boolean } | undefined;
  /** Tells which edition of the lexicon beside the page was last taken. */
  readonly served?: string | undefined;
  /** Differs after every write, so that a tab can tell when another has written. */
  readonly stamp?: string | undefined;
}

const KEYS = ["active", "previous", "served", "stamp"] as const;

/** Another tab has changed the dictionary since this one read it. */
export class StaleError extends Error {}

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

/** The lists of set phrases, as writer/phrase-lists.ts prints them. */
export function loadPhrases(): string | undefined {
  try {
    return localStorage.getItem(PHRASES) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Throws where storage is blocked or full. */
export function savePhrases(lists: string | undefined): void {
  if (lists === undefined) localStorage.removeItem(PHRASES);
  else localStorage.setItem(PHRASES, lists);
}

export async function deletePhrases(): Promise<void> {
  await unlessBlocked(() => savePhrases(undefined));
}

export async function loadStored(): Promise<Stored> {
  const read = (db: IDBPDatabase): Promise<unknown[]> => {
    const { store } = db.transaction(STORE);
    return Promise.all(KEYS.map((key) => store.get(key)));
  };
  const values = await unlessBlocked(() => withDatabase(read));
  return Object.fromEntries(KEYS.map((key, at) => [key, values?.[at]]));
}

const refusal = (english: string, japanese: string): Error => Object.assign(new Error(english), { japanese });

/** Undefined for no record; throws for one that cannot be read. */
export function lexiconOf(record: unknown): ImportedLexicon | EarlierLexicon | undefined {
  if (record === undefined) return undefined;
  const { version, bytes, entries, fileNames, sources, masters, importedOn } = Object(record) as Record<string, unknown>;
  if (typeof version === "number" && version > RECORD_VERSION) {
    const english = `the stored record has version ${version}; this page reads ${RECORD_VERSION}`;
    throw refusal(english, `保存データはバージョン ${version} です。このページが読めるのはバージョン ${RECORD_VERSION} です`);
  }
  const complete =
    (version === 1 ? Array.isArray(fileNames) : version === RECORD_VERSION && Array.isArray(sources) && Array.isArray(masters)) &&
    bytes instanceof Uint8Array &&
    typeof entries === "number" &&
    typeof importedOn === "string";
  if (!complete) throw refusal("the stored record is incomplete", "保存データの一部が欠けています");
  return record as ImportedLexicon | EarlierLexicon;
}

export function recordOf(lexicon: ImportedLexicon | undefined): unknown {
  return lexicon && { ...lexicon, version: RECORD_VERSION };
}

/**
 * Writes the keys that are given, unless the stamp is no longer the one that was read, and gives the new
 * stamp. It is one transaction, so a failure leaves everything as it was.
 */
export async function saveStored(change: Omit<Stored, "stamp">, read: Stored["stamp"]): Promise<string> {
  const stamp = crypto.getRandomValues(new Uint32Array(2)).join();
  await withDatabase(async (db) => {
    const { store, done } = db.transaction(STORE, "readwrite", { durability: "strict" });
    async function write(): Promise<void> {
      if ((await store.get("stamp")) !== read) throw new StaleError("another tab has changed the dictionary");
      const entries = Object.entries({ ...change, stamp });
      await Promise.all(entries.map(([key, value]) => (value === undefined ? store.delete(key) : store.put(value, key))));
    }
    await Promise.all([write(), done]);
  });
  askToPersist();
  return stamp;
}

export async function deleteLexicon(): Promise<void> {
  await unlessBlocked(() => deleteDB(DATABASE));
}

/** The record of each of the user's own forms, by its name. */
export async function loadForms(): Promise<Map<string, unknown>> {
  const read = async (db: IDBPDatabase): Promise<Map<string, unknown>> => {
    const { store } = db.transaction(FORMS_STORE);
    const [names, records] = await Promise.all([store.getAllKeys(), store.getAll()]);
    return new Map(names.map((name, at) => [name as string, records[at]]));
  };
  return (await unlessBlocked(() => withDatabase(read, FORMS, 1, FORMS_STORE))) ?? new Map();
}

/** Without a record, it deletes the form. */
export async function saveForm(name: string, record?: object): Promise<void> {
  const write = async (db: IDBPDatabase): Promise<void> => {
    const { store, done } = db.transaction(FORMS_STORE, "readwrite", { durability: "strict" });
    await Promise.all([record ? store.put(record, name) : store.delete(name), done]);
  };
  await withDatabase(write, FORMS, 1, FORMS_STORE);
  askToPersist();
}

export async function deleteForms(): Promise<void> {
  await unlessBlocked(() => deleteDB(FORMS));
}

/** Asks the browser not to evict what is stored when space runs low. Plain HTTP has no `storage`. */
function askToPersist(): void {
  if ("storage" in navigator) navigator.storage.persist().catch(() => {});
}

export async function deleteSettings(): Promise<void> {
  await unlessBlocked(() => {
    localStorage.removeItem(SETTINGS);
  });
}

/** No connection stays open, so one tab never blocks another's deletion. */
async function withDatabase<T>(use: (db: IDBPDatabase) => Promise<T>, name = DATABASE, version = DATABASE_VERSION, store = STORE): Promise<T> {
  const db = await openDB(name, version, {
    upgrade(opened, before) {
      if (before === 0) opened.createObjectStore(store);
    },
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

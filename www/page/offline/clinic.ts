// The dictionary, forms and set phrases that an administrator has put in clinic/ beside the page. The
// server's files come first, and a copy of each is kept for when it cannot be reached.

import { KaruteInkError } from "karute-ink";
import { type Manifest, MANIFEST, parseManifest } from "./manifest.js";
import { storagePrefix } from "./names.js";

export interface ClinicFile {
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** With a `problem`, any `value` is the last that was kept. */
interface Found<Value> {
  readonly value?: Value | undefined;
  readonly problem?: KaruteInkError | undefined;
}

const FOLDER = new URL("clinic/", location.href);
const CACHE = `${storagePrefix(location.href)}clinic`;
/** A ward's network may swallow a request, and the chart waits for this answer. */
const ANSWER_MS = 5_000;
const DOWNLOAD_MS = 120_000;
const ABSENT = [204, 404, 410];

const addressOf = (name: string): URL => new URL(encodeURIComponent(name), FOLDER);

/** Where storage is blocked or full, as on plain HTTP, the files are the server's alone. */
async function ifStorable<Result>(use: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await use();
  } catch {
    return undefined;
  }
}

function kept(name: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
  return ifStorable(async () => {
    const response = await caches.match(addressOf(name), { cacheName: CACHE });
    return response && new Uint8Array(await response.arrayBuffer());
  });
}

async function keep(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
  await ifStorable(async () => (await caches.open(CACHE)).put(addressOf(name), new Response(bytes)));
}

async function keepOnly(names: readonly string[]): Promise<void> {
  const wanted = names.map((name) => addressOf(name).href);
  await ifStorable(async () => {
    const cache = await caches.open(CACHE);
    for (const { url } of await cache.keys()) if (!wanted.includes(url)) await cache.delete(url);
  });
}

/** The file, or the status that came in its place: 0 for no answer, and 200 for a web page. */
async function request(name: string, patience: number): Promise<Uint8Array<ArrayBuffer> | number> {
  try {
    const response = await fetch(addressOf(name), { cache: "no-cache", signal: AbortSignal.timeout(patience) });
    const isPage = /html/i.test(response.headers.get("content-type") ?? "");
    return response.status === 200 && !isPage ? new Uint8Array(await response.arrayBuffer()) : response.status;
  } catch {
    return 0;
  }
}

function refusal(name: string, status: number): KaruteInkError {
  const file = `clinic/${name}`;
  const told = (kind: string, english: string, japanese: string): KaruteInkError =>
    new KaruteInkError(kind, `${file} ${english}`, { japanese: `${file} ${japanese}` });
  if (status === 0) return told("download-failed", "could not be loaded: there is no connection", "を読み込めません。通信を確認してください");
  if (status === 200) return told("unexpected-html", "is an HTML page, not the file", "の代わりに HTML ページが届きました");
  return told("download-failed", `could not be loaded: the server answered HTTP ${status}`, `を読み込めません。サーバーが HTTP ${status} を返しました`);
}

async function keptManifest(): Promise<Manifest | undefined> {
  const bytes = await kept(MANIFEST);
  return bytes && ifStorable(() => Promise.resolve(parseManifest(bytes)));
}

async function findManifest(): Promise<Found<Manifest> & { readonly isOffline?: boolean }> {
  const answer = await request(MANIFEST, ANSWER_MS);
  if (typeof answer === "number") {
    if (ABSENT.includes(answer)) return ifStorable(() => caches.delete(CACHE)).then(() => ({}));
    const value = await keptManifest();
    // Some hosts answer for any missing file with their index page, or with 403. And a page that
    // came from its offline copy, and has never seen the folder, must work while the server is down.
    const isFromServer = !("serviceWorker" in navigator && navigator.serviceWorker.controller);
    const isFault = value ? answer !== 0 : answer >= 500 && isFromServer;
    return { value, problem: isFault ? refusal(MANIFEST, answer) : undefined, isOffline: answer === 0 };
  }
  try {
    const value = parseManifest(answer);
    await keep(MANIFEST, answer);
    await keepOnly([MANIFEST, value.lexicon ?? [], value.forms].flat());
    return { value };
  } catch (problem) {
    return { value: await keptManifest(), problem: problem as KaruteInkError };
  }
}

let finding: ReturnType<typeof findManifest> | undefined;

/** Those who ask at once share one request. */
function manifest(): ReturnType<typeof findManifest> {
  return (finding ??= findManifest().finally(() => (finding = undefined)));
}

async function findFile(name: string, isOffline = false): Promise<Found<ClinicFile>> {
  const answer = isOffline ? 0 : await request(name, DOWNLOAD_MS);
  if (typeof answer !== "number") return keep(name, answer).then(() => ({ value: { name, bytes: answer } }));
  const bytes = await kept(name);
  return { value: bytes && { name, bytes }, problem: bytes && answer === 0 ? undefined : refusal(name, answer) };
}

/** Undefined if the clinic has put none there. The bytes are not yet known to be a lexicon. */
export async function clinicLexicon(): Promise<(ClinicFile & { force: boolean }) | undefined> {
  const { value, problem, isOffline } = await manifest();
  // A clinic that serves only forms hears of the problem beside them, and its chart goes on.
  if (problem && (!value || value.lexicon !== undefined)) throw problem;
  const found = value?.lexicon === undefined ? {} : await findFile(value.lexicon, isOffline);
  if (found.problem) throw found.problem;
  return found.value && { ...found.value, force: value?.force === true };
}

/** The blank images and files of fields. One that fails costs no other. */
export async function clinicForms(): Promise<{ files: ClinicFile[]; problems: KaruteInkError[] }> {
  const listed = await manifest();
  const found = await Promise.all((listed.value?.forms ?? []).map((name) => findFile(name, listed.isOffline)));
  // An image without its file of fields would be read by its ruled cells, as another form.
  const lost = (listed.value?.forms ?? []).filter((_, index) => !found[index]?.value).map(stemOf);
  return {
    files: found.flatMap(({ value }) => (value && !lost.includes(stemOf(value.name)) ? value : [])),
    problems: [listed, ...found].flatMap(({ problem }) => problem ?? []),
  };
}

export async function clinicPhrases(): Promise<{ phrases: readonly string[]; problem: KaruteInkError | undefined }> {
  const { value, problem } = await manifest();
  return { phrases: value?.phrases ?? [], problem };
}

export function stemOf(fileName: string): string {
  return fileName.replace(/(.)\.[^.]*$/, "$1");
}

// Forms as files: one JSON file that carries any number of them to another device.

import { KaruteInkError } from "karute-ink/paper";
import { download, localDate } from "../ui/download.js";
import { type FormFiles, laterVersion } from "./own-forms.js";

const FORMAT = "karute-ink-forms";
const VERSION = 1;
const MAX_BYTES = 200 * 2 ** 20;
/** Any more would overflow the stack as arguments. */
const CHUNK = 0x4000;

/** In UTF-8 or, after its byte-order mark, in UTF-16, as the reader takes a file of fields. */
export function parseJson(bytes: Uint8Array): unknown {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
}

export function jsonBytes(value: unknown): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${JSON.stringify(value, null, 2)}\n`);
}

/** A form's name is that of its files too. */
export function safeName(name: string): string {
  return name.trim().replace(/[\\/:*?"<>|\p{Cc}]/gu, "_").replace(/^\./, "_");
}

function toBase64(bytes: Uint8Array): string {
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, at) => bytes.subarray(at * CHUNK, (at + 1) * CHUNK));
  return btoa(chunks.map((chunk) => String.fromCharCode(...chunk)).join(""));
}

export function exportForms(forms: readonly FormFiles[]): void {
  const each = forms.map(({ name, image, fields }) => ({ name, fields: fields && parseJson(fields), image: toBase64(image) }));
  download(`karute-ink-forms-${localDate()}.json`, "application/json", jsonBytes({ format: FORMAT, version: VERSION, forms: each }));
}

/** The image and the file of fields, as the command and the clinic's folder take them. */
export function exportFiles({ name, image, fields }: FormFiles, part: "image" | "fields"): void {
  const extension = { 0x89: "png", 0xff: "jpg", 0x49: "tif", 0x4d: "tif" }[image[0] ?? 0] ?? "pdf";
  if (part === "image") download(`${name}.${extension}`, "application/octet-stream", image);
  else if (fields) download(`${name}.json`, "application/json", fields);
}

const refusal = (english: string, japanese: string): KaruteInkError => new KaruteInkError("invalid-template", english, { japanese });

export async function importForms(file: File): Promise<FormFiles[]> {
  if (file.size > MAX_BYTES) throw refusal("the file is larger than 200 MiB", "ファイルが上限の 200 MiB を超えています");
  const damaged = refusal("the file is damaged or cut off, or is not in UTF-8", "ファイルが壊れているか、途中で切れているか、UTF-8 ではありません");
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    const { format, version, forms } = Object(parseJson(bytes)) as Record<string, unknown>;
    if (format !== FORMAT) {
      throw refusal("it is no export of forms; choose a file of fields together with the blank image of its name", "書き出した用紙のファイルではありません。欄定義は、同じ名前の白紙の画像と一緒に選んでください");
    }
    if (typeof version === "number" && version > VERSION) throw laterVersion(version, VERSION);
    if (version !== VERSION || !Array.isArray(forms) || forms.length === 0) throw damaged;
    return forms.map((form) => {
      const { name, image, fields } = Object(form) as Record<string, unknown>;
      if (typeof name !== "string" || !name.trim() || typeof image !== "string") throw damaged;
      return { name: safeName(name), image: Uint8Array.from(atob(image), (it) => it.charCodeAt(0)), fields: fields == null ? undefined : jsonBytes(fields) };
    });
  } catch (error) {
    throw error instanceof KaruteInkError ? error : damaged;
  }
}

// Choosing files, and saying why one could not be used.

import { button, errorDetail, h, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";

export const IMAGE_TYPES = "image/png,image/jpeg,image/tiff,application/pdf,.tif,.tiff,.pdf";

const CAUSES = new Map<unknown, readonly [string, string]>([
  ["invalid-image", ["画像として読めません", "It cannot be read as an image"]],
  ["image-too-large", ["画像が大きすぎます", "The image is too large"]],
  ["invalid-template", ["用紙として使えません", "It cannot be used as a form"]],
  ["unsupported-version", ["別のバージョン用のファイルです", "The file is for another version"]],
  ["storage-failed", ["この端末に保存できません", "It cannot be stored on this device"]],
  ["invalid-lexicon", ["使用中の辞書を読めません", "The dictionary in use cannot be read"]],
  [
    "download-failed",
    ["読み込めません。初回は通信が必要です", "Loading failed. The first use needs a connection"],
  ],
]);

export function failure(name: string, error: unknown, tools?: HTMLElement): HTMLElement {
  const [ja, en] = CAUSES.get((error as { kind?: unknown } | null)?.kind) ?? [
    "読み取れませんでした",
    "It could not be read",
  ];
  return notice("error", h("strong", {}, `${name}: `, say(ja, en)), errorDetail(error), tools);
}

export function fileButton(
  label: Node,
  accept: string,
  take: (files: File[]) => unknown,
  kind?: "primary",
): HTMLElement {
  const input = h("input", { type: "file", multiple: true, accept, hidden: true });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    // Or choosing the same file again would do nothing.
    input.value = "";
    take(files);
  });
  return h(
    "span",
    {},
    button(label, () => input.click(), { kind }),
    input,
  );
}

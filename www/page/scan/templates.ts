// The blank forms that scans are matched against: the bundled four, and the user's own.

import { bundledTemplates, KaruteInkError } from "karute-ink/paper";
import { actions, button, card, fill, h, hint } from "../ui/dom.js";
import { plural, say } from "../ui/language.js";
import { failure, fileButton, IMAGE_TYPES } from "./files.js";
import type { SharedReader } from "./reader.js";

const TITLES = new Map<string, readonly [string, string]>([
  ["first-visit", ["初診記録", "First visit"]],
  ["progress-notes", ["経過記録", "Progress notes"]],
  ["referral", ["診療情報提供書", "Referral letter"]],
  ["ambulance-report", ["救急活動記録（英語）", "Ambulance care report"]],
]);

const stemOf = (file: File): string => file.name.replace(/(.)\.[^.]*$/, "$1");
const isFieldFile = (file: File): boolean => /\.json$/i.test(file.name);

export class Templates {
  readonly element: HTMLElement;
  readonly #reader: SharedReader;
  readonly #added: () => void;
  readonly #own = h("ul", { class: "scan-templates own" });
  readonly #failures = h("div", { class: "stack" });
  readonly #rows = new Map<string, HTMLElement>();
  #resets = 0;

  constructor(reader: SharedReader, added: () => void) {
    this.#reader = reader;
    this.#added = added;
    this.element = card(
      say("用紙", "Forms"),
      h("ul", { class: "scan-templates" }, ...bundledTemplates().map(bundledRow)),
      this.#own,
      this.#failures,
      actions(
        fileButton(say("自院の用紙を追加", "Add your own form"), `${IMAGE_TYPES},.json`, (files) =>
          this.#add(files),
        ),
      ),
      hint(
        say(
          "白紙の画像と、あれば同じ名前の欄定義（JSON）を一緒に選びます。欄定義がなければ、罫線で囲まれた枠を欄にします。ページを閉じると消えます。",
          "Choose a blank image and, if you have one, its JSON file of fields of the same name. Without that, the ruled cells are the fields. It is forgotten when the page closes.",
        ),
      ),
    );
  }

  reset(): void {
    this.#resets++;
    this.#reader.templates.clear();
    this.#rows.clear();
    fill(this.#own);
    fill(this.#failures);
  }

  async #add(files: readonly File[]): Promise<void> {
    fill(this.#failures);
    const resets = this.#resets;
    const images = files.filter((file) => !isFieldFile(file));
    for (const file of files) {
      const name = stemOf(file);
      try {
        if (isFieldFile(file)) {
          if (images.some((image) => stemOf(image) === name)) continue;
          throw new KaruteInkError(
            "invalid-template",
            "choose the blank image of the same name with it",
          );
        }
        const fields = files.find((other) => isFieldFile(other) && stemOf(other) === name);
        // A File can no longer be read once it has changed on disk.
        const template = {
          name,
          image: await file.arrayBuffer(),
          fields: await fields?.arrayBuffer(),
        };
        const added = await (await this.#reader.get()).addTemplate(template);
        if (resets !== this.#resets) return;
        this.#reader.templates.set(name, template);
        this.#rows.set(name, this.#ownRow(name, added.fields));
        fill(this.#own, ...this.#rows.values());
      } catch (error) {
        if (resets !== this.#resets) return;
        this.#failures.append(failure(file.name, error));
      }
    }
    this.#added();
  }

  #ownRow(name: string, fields: number): HTMLElement {
    const remove = async (): Promise<void> => {
      this.#reader.templates.delete(name);
      this.#rows.delete(name);
      fill(this.#own, ...this.#rows.values());
      const bundled = bundledTemplates().find((template) => template.name === name);
      const reader = await this.#reader.get();
      await (bundled ? reader.addTemplate(bundled) : reader.removeTemplate(name));
    };
    const size = h(
      "span",
      { class: "hint" },
      say(`${fields} 欄`, plural(fields, "field", "fields")),
    );
    const removeOrReopen = (): Promise<void> => remove().catch(() => this.#reader.close());
    return h(
      "li",
      {},
      h("span", {}, name),
      size,
      button(say("削除", "Remove"), removeOrReopen, { kind: "quiet" }),
    );
  }
}

function bundledRow({
  name,
  image,
  fields,
}: ReturnType<typeof bundledTemplates>[number]): HTMLElement {
  const [ja, en] = TITLES.get(name) ?? [name, name];
  const link = (url: URL, extension: string, label: Node): HTMLElement =>
    h("a", { href: url.href, download: `${name}.${extension}` }, label);
  return h(
    "li",
    {},
    say(ja, en),
    link(image, "png", say("白紙", "Blank")),
    link(fields, "json", say("欄定義", "Fields")),
  );
}

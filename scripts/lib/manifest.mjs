// The custom-elements manifest, from which editors and other tools learn the element.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as analyzer from "@custom-elements-manifest/analyzer";
import { root } from "./process.mjs";

// Its own typings leave both out.
const { create, ts } = /** @type {{ create: Function, ts: typeof import("typescript") }} */ (/** @type {unknown} */ (analyzer));

const MODULE = "dist/element.js";
const CLASS = "KaruteInkElement";
/** Members that only the browser calls or reads. */
const CALLBACK = /Callback$|^(formAssociated|observedAttributes)$/;

/** @param {string} file */
const read = (file) => readFileSync(join(root, "www/lib", file), "utf8");

/** @param {string} file */
const parse = (file) => ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest, true);

/**
 * The documented members of an interface.
 * @param {string} file
 * @param {string} name
 */
function membersOf(file, name) {
  const declaration = parse(file).statements.filter(ts.isInterfaceDeclaration).find((one) => one.name.text === name);
  return (declaration?.members.filter(ts.isPropertySignature) ?? []).map((member) => ({
    name: member.name.getText().replaceAll('"', ""),
    type: { text: member.type?.getText() },
    description: ts.getJSDocCommentsAndTags(member)[0]?.comment,
  }));
}

function classDeclaration() {
  const { modules } = create({ modules: ["field/control.ts", "field/karute-ink.ts"].map(parse) });
  /** @type {{ name: string, members: { name: string, privacy?: string }[] }[]} */
  const declarations = modules.flatMap((/** @type {{ declarations: any }} */ module) => module.declarations);
  const declaration = declarations.find(({ name }) => name === CLASS);
  const members = declaration?.members
    .filter(({ name, privacy = "public" }) => privacy === "public" && !name.startsWith("#") && !CALLBACK.test(name))
    .map((member) => ({ ...member, inheritedFrom: undefined }));
  return { ...declaration, superclass: { name: "HTMLElement" }, members };
}

export function customElementsManifest() {
  /** @type {(text: string, pattern: RegExp) => { name: string }[]} */
  const named = (text, pattern) => [...new Set(text.match(pattern))].sort().map((name) => ({ name }));
  const styles = ["field/styles.ts", "field/compact/styles.ts", "field/surface.ts"].map(read).join();
  const manual = readFileSync(join(root, "docs/element.md"), "utf8");
  const element = {
    ...classDeclaration(),
    tagName: "karute-ink",
    customElement: true,
    attributes: membersOf("typings/attributes.ts", "KaruteInkAttributes"),
    events: membersOf("field/events.ts", "KaruteInkEventMap"),
    cssProperties: named(styles, /--karute-[a-z-]+/g),
    // The parts that hosts may rely on are those that the manual lists.
    cssParts: named(/\| Area \| Parts \|\n(.+\n)+/.exec(manual)?.[0] ?? "", /(?<=`)[a-z]+(?=`)/g),
  };
  const declaration = { name: CLASS, module: MODULE };
  const exports = [
    { kind: "js", name: CLASS, declaration },
    { kind: "custom-element-definition", name: element.tagName, declaration },
  ];
  return { schemaVersion: "1.0.0", modules: [{ kind: "javascript-module", path: MODULE, declarations: [element], exports }] };
}

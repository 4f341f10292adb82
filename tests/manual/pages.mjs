// The project's Markdown files, with their code blocks, headings and links.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesUnder } from "../../scripts/lib/cache.mjs";
import { root } from "../../scripts/lib/process.mjs";

const FENCED = /^```(.*)\n([^]*?)^```$/gm;
const PLACES = ["README.md", "README.ja.md", "NOTICE.md", "docs", "lexicons", "models", "src"];

export const PAGES = filesUnder(...PLACES).filter((file) => file.endsWith(".md"));

const read = (page) => readFileSync(join(root, page), "utf8");
const proseOf = (page) => read(page).replace(FENCED, "");

/** Each block's language and code, and the words after its language: `run` is true, `file=a` is "a". */
export function blocksOf(page) {
  return [...read(page).matchAll(FENCED)].map(([, info, code]) => {
    const [language, ...words] = info.split(" ");
    const marks = words.map((word) => word.split("=")).map(([name, value = true]) => [name, value]);
    return { language, code, ...Object.fromEntries(marks) };
  });
}

/** The fragments that lead to its headings, as GitHub makes them. */
export function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"),
  );
}

/** The links that stay within the project. */
export function linksOf(page) {
  const links = [...proseOf(page).replace(/`[^`\n]*`/g, "").matchAll(/\]\(([^)]+)\)/g)];
  return links.map(([, link]) => link).filter((link) => !/^\w+:/.test(link));
}

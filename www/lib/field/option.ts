// What one candidate looks like: its text, its tags and its small print.

import type { Candidate, Codes, Flag, Mention, Modifier, Order } from "../types.js";
import { make } from "./dom.js";
import { namesOf, needsCheck } from "./entry.js";
import { abridgedText, differencesOf, markedText } from "./marks.js";
import type { Strings } from "./strings.js";

function fact(part: string, label: string, value: string): HTMLElement {
  return make("span", { part }, `${label} `, make("b", { lang: "ja" }, value), " ");
}

function codesOf(codes: Codes, strings: Strings): HTMLElement[] {
  const keys = new Set([...strings.codes.keys(), ...Object.keys(codes)]);
  return [...keys]
    .filter((key) => codes[key])
    .map((key, index) => fact(index === 0 ? "code" : "code further", strings.codes.get(key) ?? key, codes[key] ?? ""));
}

function note(text: string): HTMLElement {
  return make("span", { part: "note" }, text, " ");
}

function warningsOf(flags: readonly Flag[] | undefined, strings: Strings): string[] {
  // A stored entry may have a flag of a later release.
  return (flags ?? []).map((flag) => strings.flags[flag] ?? strings.faultTag);
}

/** The one code that stands for an entry where there is no room for all. */
export function mainCodeOf({ codes }: { codes: Codes }): string {
  return codes.icd10 ?? Object.values(codes)[0] ?? "";
}

/** With its side and its suspicion, as it would be filed. */
function fullNameOf({ name, modifiers = [] }: Mention): string {
  const at = (position: Modifier["position"]): string =>
    modifiers.map((modifier) => (modifier.position === position ? modifier.text : "")).join("");
  return at("prefix") + name + at("suffix");
}

function mentionOf(mention: Mention, strings: Strings): HTMLElement[] {
  const { verdict, flags } = mention;
  const [name, code] = [fullNameOf(mention), mainCodeOf(mention)];
  const warnings = warningsOf(flags, strings);
  const shown = code && (verdict === "sure" ? code : `${code}${strings.unsureCode}`);
  return [...(shown ? [fact("code", name, shown)] : []), ...warnings.map((text) => note(name + strings.colon + text))];
}

/** One name of a line that has several. */
function memberOf(mention: Mention, strings: Strings): HTMLElement {
  const { differences = [], flags } = mention;
  const code = mainCodeOf(mention);
  return make(
    "span",
    { part: "member" },
    make("span", { lang: "ja" }, fullNameOf(mention)),
    " ",
    code ? make("b", { part: "code" }, code, " ") : note(strings.free),
    mention.needsModifier && note(strings.needsModifier),
    mention.match === "near" && note(strings.near),
    ...[...warningsOf(flags, strings), ...differences.map(strings.difference)].map(note),
  );
}

/** Mistaking one for the other triples a dose, so a regular medicine shows both, even if one is open. */
function amountsOf(order: Order, strings: Strings): HTMLElement[] {
  const isRegular = !order.asNeeded && !order.asBefore && !order.intermittent && order.total === undefined && order.method === undefined;
  return (["dose", "daily", "total"] as const).flatMap((name) => {
    const [amount, unit = ""] = [order[name], name === "total" ? order.totalUnit : order.unit];
    if (amount !== undefined) return [fact("amount", strings[name], `${Number(amount.toPrecision(6))}${unit}`)];
    return isRegular && name !== "total" ? [make("span", { part: "amount note" }, `${strings[name]} ${strings.open} `)] : [];
  });
}

/** The small print of a candidate: its warnings, what was changed, and its codes. Names that `first` has too are left out. */
export function factsOf(candidate: Candidate, strings: Strings, first?: Candidate): HTMLElement[] {
  const { standard, modifiers, order, unread = [], struck = [], diagnoses = [] } = candidate;
  const names = namesOf(candidate);
  const key = (mention: Mention): string => [fullNameOf(mention), mention.flags].join();
  const mentions = diagnoses.filter((mention) => !first?.diagnoses?.some((other) => key(other) === key(mention)));
  return [
    ...(order ? amountsOf(order, strings) : []),
    ...names.map((name) => memberOf(name, strings)),
    ...(candidate.withdrawn ? [note(strings.withdrawal(candidate.withdrawn))] : []),
    ...warningsOf(candidate.flags?.filter((flag) => flag !== "several-names"), strings).map(note),
    ...differencesOf(candidate).map(strings.difference).map(note),
    ...(struck.length > 0 ? [note(strings.struck)] : []),
    ...(unread.length > struck.length ? [note(strings.unread(unread.length - struck.length))] : []),
    ...codesOf(candidate.codes, strings),
    ...(standard ? [fact("standard", strings.standard, standard)] : []),
    ...(names.length > 0 ? [] : mentions).flatMap((mention) => mentionOf(mention, strings)),
    ...modifiers.map(({ text, position, codes }) => {
      const code = codes.receipt ?? Object.values(codes)[0];
      return fact("modifier", strings[position], code ? `${text} ${code}` : text);
    }),
  ];
}

/** `first` is the note as it was written, when this candidate is another reading of it. */
export function optionOf(candidate: Candidate, strings: Strings, first?: Candidate): HTMLElement {
  const { match, needsModifier, order, words } = candidate;
  const tag = (text: string): HTMLElement => make("span", { part: "tag" }, text, " ");
  const facts = factsOf(candidate, strings, first);
  const names = namesOf(candidate).length;
  const kinds = [(words || first) && "text", order && "order", names > 0 && "several", (!words || match !== "free") && match];
  return make(
    "div",
    { role: "option", part: ["candidate", ...kinds].filter(Boolean).join(" "), "data-match": match },
    make(
      "span",
      { class: "headline" },
      make("span", { part: "name", lang: "ja" }, ...(first ? abridgedText(candidate, first.text) : markedText(candidate))),
      " ",
      names > 0 ? tag(strings.names(names)) : match !== "exact" && strings[match] !== "" && tag(strings[match]),
      candidate.withdrawn !== undefined && tag(strings.withdrawnTag),
      needsModifier && tag(strings.needsModifier),
      needsCheck(candidate) && tag(strings.faultTag),
    ),
    facts.length > 0 && make("span", { class: "facts" }, ...facts),
  );
}

// The limits of a number field. The core flags what it reads from ink; this flags what is typed, set
// or restored, at once and whether or not the core has loaded, as a form's validation needs.

import type { Candidate, Flag, RecognizeOptions } from "../types.js";

export type Limits = Pick<RecognizeOptions, "min" | "max" | "pattern"> & { step?: number };

export const LIMIT_ATTRIBUTES = ["min", "max", "step", "pattern"];

const WHOLE = String.raw`(\d+)`;
const DECIMAL = String.raw`([-+]?\d+(?:,\d{3})*(?:\.\d+)?)`;
/** Without a pattern: up to three numbers, and a unit. */
const ANY_NUMBER = new RegExp(String.raw`^${DECIMAL}(?:[-/:~]${DECIMAL})?(?:[-/:~]${DECIMAL})?(?:/?[^-+\d.,/:~]\D*)?$`);
const DATES = ["#/#", "#/#/#", "#.#.#", "#-#-#", "#月#日", "#年#月#日"];
const ERA_DATES = ["#.#.#", "#/#/#", "#年#月#日"];
/** Each era's names, the year before its first, and how many years it had. */
const ERAS = [
  [/^(?:r|令和)/, 2018, 99],
  [/^(?:h|平成)/, 1988, 31],
  [/^(?:s|昭和)/, 1925, 64],
] as const;
/** A year of two digits, or none, is checked as one of this century, whose first year was a leap year. */
const CENTURY = 2000;
const YEARS = [1900, 2199] as const;
/** The share of a step that is put down to binary fractions. */
const STEP_TOLERANCE = 1e-6;

/** As on an input, a limit that is no number is no limit. */
export function limitsOf(field: Element): Limits {
  const [min, max, step] = ["min", "max", "step"].map((name) => Number(field.getAttribute(name)?.trim() || NaN));
  const pattern = field.getAttribute("pattern");
  return {
    ...(Number.isFinite(min) && { min }),
    ...(Number.isFinite(max) && { max }),
    ...(Number.isFinite(step) && Number(step) > 0 && { step }),
    ...(pattern && { pattern }),
  };
}

function fold(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/[〜]/g, "~").replace(/[−ー]/g, "-").trim();
}

function match(form: RegExp, text: string): number[] | undefined {
  return form.exec(text)?.slice(1).filter(Boolean).map((digits) => Number(digits.replaceAll(",", "")));
}

function toRegExp(form: string, number: string): RegExp {
  return new RegExp(`^${form.replace(/[.*+?^${}()[\]\\]/g, "\\$&").replaceAll("#", number)}$`);
}

function dateOf(text: string): number[] | undefined {
  const era = ERAS.find(([name]) => name.test(text));
  const digits = era ? text.replace(era[0], "").replace(/^元/, "1") : text;
  const values = (era ? ERA_DATES : DATES).map((form) => match(toRegExp(form, WHOLE), digits)).find(Boolean);
  const [day = 0, month = 0, written = 0] = [...(values ?? [])].reverse();
  const year = written + (era?.[1] ?? (written < 100 ? CENTURY : 0));
  const [first, last] = era ? [era[1] + 1, era[1] + era[2]] : YEARS;
  const date = new Date(year, month - 1, day);
  return year >= first && year <= last && date.getMonth() === month - 1 && date.getDate() === day ? values : undefined;
}

/** The numbers of a text that has the field's form. */
function valuesOf(text: string, pattern: string | undefined): number[] | undefined {
  if (!pattern) return match(ANY_NUMBER, text);
  const read = (form: string): number[] | undefined =>
    form === "date" ? dateOf(text) : match(toRegExp(form, /[.,]/.test(form) ? WHOLE : DECIMAL), text);
  return fold(pattern).split("|").map(read).find(Boolean);
}

export function checkNumber(text: string, { min, max, step, pattern }: Limits): Required<Pick<Candidate, "values" | "flags">> {
  // A space may stand before a unit, but between digits it parts two numbers.
  const folded = fold(text).replace(/ *([^\d ]) */g, "$1");
  const formed = valuesOf(folded, pattern);
  const values = formed ?? valuesOf(folded, undefined) ?? [];
  const stepsOf = (value: number): number => (step ? (value - (min ?? 0)) / step : 0);
  const broken: [Flag, boolean][] = [
    ["off-pattern", !formed],
    ["below-min", values.some((value) => value < (min ?? -Infinity))],
    ["above-max", values.some((value) => value > (max ?? Infinity))],
    ["off-step", values.map(stepsOf).some((steps) => Math.abs(steps - Math.round(steps)) > STEP_TOLERANCE)],
  ];
  return { values, flags: broken.filter(([, is]) => is).map(([flag]) => flag) };
}

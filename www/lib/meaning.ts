// The core's reader of cues, numbers, dates and orders, compiled to plain script. A form's validation and
// the exports must answer at once, and whether or not a recognizer has loaded.

import * as core from "./generated/meaning.js";
import type { Candidate, Order, RecognizeOptions } from "./types.js";

export type Limits = Pick<RecognizeOptions, "min" | "max" | "pattern"> & { step?: number };

// In the order of the core's bits.
const REMARKS = ["denied", "ruled-out", "past", "family", "prevention", "suspected"] as const;
const FAULTS = ["off-pattern", "below-min", "above-max", "off-step"] as const;
const ORDER_PARTS = ["dose", "daily", "times", "timing", "days", "count", "total", "unit", "totalUnit"] as const;
const ORDER_KINDS = ["method", "site", "asNeeded", "intermittent"] as const;
// In the order of the core's tables.
const LAB_FLAGS = ["comparator", "grade", "arrow"] as const;
const COMPARATORS = ["<", "<=", ">", ">="] as const;
const GRADES = ["-", "±", "+", "1+", "2+", "3+", "4+"];
const ARROWS = ["↑", "↓"] as const;

export type Remark = (typeof REMARKS)[number];

export type CheckedNumber = Required<Pick<Candidate, "values" | "flags">> & Pick<Candidate, "comparator" | "bound" | "grade" | "arrow">;

export interface Statement {
  /** What a text says of its name. */
  remarks: Remark[];
  /** Those of all its cues, wherever they stand. */
  mentioned: Remark[];
  /** Whether it begins or ends with a cue. */
  isCuedAtAnEnd: boolean;
}

function send(text: string): void {
  for (const character of text.normalize("NFKC")) core.push(character.codePointAt(0) ?? 0);
}

function named<Name>(names: readonly Name[], bits: number): Name[] {
  return names.filter((_, at) => bits & (1 << at));
}

export function statementOf(text: string): Statement {
  send(text);
  const bits = core.read_statement();
  return { remarks: named(REMARKS, bits), mentioned: named(REMARKS, bits >> 8), isCuedAtAnEnd: bits >> 16 !== 0 };
}

/** The flags of a text that is no entry. */
export function flagsOf(text: string): Exclude<Remark, "ruled-out" | "suspected">[] {
  const said = statementOf(text).remarks.filter((remark) => remark !== "suspected");
  return [...new Set(said.map((remark) => (remark === "ruled-out" ? "denied" : remark)))];
}

/** The parts that an order lacks, and that its kind of medicine cannot do without. A `do` supplies none. */
export function openParts(order: Order): (typeof ORDER_PARTS)[number][] {
  const given = [...ORDER_PARTS.map((part) => order[part] !== undefined), ...ORDER_KINDS.map((kind) => !!order[kind]), order.unit === "枚"];
  return named(ORDER_PARTS, core.open_parts(given.reduce((bits, is, at) => bits | (Number(is) << at), 0)));
}

/** For a text that was typed, set or restored. */
export function checkNumber(text: string, limits: Limits): CheckedNumber {
  const { min = NaN, max = NaN, step = NaN, pattern } = limits;
  if (pattern) {
    send(pattern);
    core.take_pattern();
  }
  send(text);
  const bits = core.check_number(min, max, step);
  const [lab, which] = [LAB_FLAGS[((bits >> 8) & 0xff) - 1], bits >> 16];
  const flags = [...named(FAULTS, bits), ...(lab ? [lab] : [])];
  const values: number[] = [];
  for (let value = core.value(0); !Number.isNaN(value); value = core.value(values.length)) values.push(value);
  const [comparator, bound, grade, arrow] = [COMPARATORS[which], values[0], GRADES[which], ARROWS[which]];
  if (lab === "comparator" && comparator && bound !== undefined) return { values: [], flags, comparator, bound };
  return { values, flags, ...(lab === "grade" && grade && { grade }), ...(lab === "arrow" && arrow && { arrow }) };
}

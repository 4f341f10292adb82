// The vital signs that the chart takes.

import type { Vital } from "karute-ink";
import type { Reading } from "./fields.js";

export interface Sign {
  readonly name: Vital["sign"];
  readonly label: readonly [ja: string, en: string];
  readonly unit: string;
  readonly ucum: string;
  readonly loinc: string;
  /** The codes of its numbers, when it has a higher and a lower one. */
  readonly components?: readonly string[];
  /** Wide enough for any patient, so that a warning means a slip of the pen. */
  readonly limits: Readonly<Record<string, string>>;
}

export const SIGNS: readonly Sign[] = [
  { name: "temperature", label: ["体温", "Temp."], unit: "℃", ucum: "Cel", loinc: "8310-5", limits: { pattern: "#|#℃", min: "30", max: "43", step: "0.1" } },
  { name: "pressure", label: ["血圧", "BP"], unit: "mmHg", ucum: "mm[Hg]", loinc: "85354-9", components: ["8480-6", "8462-4"], limits: { pattern: "#/#|#/#mmHg", min: "20", max: "300", step: "1" } },
  { name: "pulse", label: ["脈拍", "Pulse"], unit: "/min", ucum: "/min", loinc: "8867-4", limits: { pattern: "#", min: "20", max: "300", step: "1" } },
  { name: "breathing", label: ["呼吸数", "Resp."], unit: "/min", ucum: "/min", loinc: "9279-1", limits: { pattern: "#", min: "2", max: "90", step: "1" } },
  { name: "saturation", label: ["SpO2", "SpO2"], unit: "%", ucum: "%", loinc: "2708-6", limits: { pattern: "#|#%", min: "50", max: "100", step: "1" } },
  { name: "weight", label: ["体重", "Weight"], unit: "kg", ucum: "kg", loinc: "29463-7", limits: { pattern: "#|#kg", min: "0.3", max: "300" } },
];

/** Whether it is a blood pressure whose first number is not the higher. */
export function isReversed({ components }: Sign, reading: Reading | undefined): boolean {
  const [high = 1, low = 0] = components ? (reading?.numbers ?? []) : [];
  return high <= low;
}

// The fields of a form while they are edited, with undo, and the file of fields that they come to.

import { type Box, type Content, type FieldDefinition, mentionsOf } from "karute-ink/paper";
import { jsonBytes } from "../form-file.js";

/** In the blank's pixels. Nothing can be written in a smaller box. */
export const SMALLEST = 6;
const MOST_UNDONE = 200;
/** The names of fields that nobody has named. The reader never calls such a field sure. */
const FOUND = /^(cell|line|box)-\d+$/;

export interface DraftField extends Omit<FieldDefinition, "name" | "excludes"> {
  readonly id: number;
  /** The name that it was found with, while it has no other. */
  readonly found: string;
  /** Its name in saved readings, if that is not to be its label. */
  key?: string | undefined;
  /** The print beside it, which may be taken for its label. */
  heading?: string | undefined;
  content: Content;
  /** The ids of tick boxes. Both of a pair have each other's. */
  excludes: number[];
}

/** A field, or one option of it. */
export interface Selection {
  readonly id: number;
  readonly option?: number | undefined;
}

export const isNamed = ({ label, key }: DraftField): boolean => Boolean(label?.trim() || key?.trim());
export const titleOf = ({ label, key, found }: DraftField): string => label?.trim() || key?.trim() || found;

/** Whose names its label and its key say that it holds. */
export const saidBy = ({ label = "", key = "" }: DraftField): DraftField["mentions"] => mentionsOf(`${label}\n${key}`);

/** Whether the same writing would be read in both: they share over half of the smaller. */
function overlap(one: DraftField, other: DraftField): boolean {
  if ([one, other].some(({ content }) => content === "mark" || content === "choice")) return false;
  const [[x, y, width, height], [left, top, across, down]] = [one.box, other.box];
  const wide = Math.min(x + width, left + across) - Math.max(x, left);
  const high = Math.min(y + height, top + down) - Math.max(y, top);
  return wide > 0 && 2 * wide * high > Math.min(width * height, across * down);
}

function union(boxes: readonly Box[]): Box {
  const [left, top] = [0, 1].map((axis) => Math.min(...boxes.map((box) => box[axis] ?? 0))) as [number, number];
  const [right, bottom] = [Math.max(...boxes.map(([x, , w]) => x + w)), Math.max(...boxes.map(([, y, , h]) => y + h))];
  return [left, top, right - left, bottom - top];
}

function holds([x, y, width, height]: Box, inner: Box): boolean {
  const [across, down] = [inner[0] + inner[2] / 2, inner[1] + inner[3] / 2];
  return across >= x && across <= x + width && down >= y && down <= y + height;
}

/** Tells of each `change`. */
export class Draft extends EventTarget {
  fields: DraftField[];
  selection: Selection | undefined;
  /** Counts the changes that the form of the selected field cannot show by itself. */
  layout = 0;
  #past: string[] = [];
  #future: string[] = [];
  #run: unknown;
  #lastId = 0;
  readonly #opened: string;

  constructor(
    readonly size: readonly [number, number],
    fields: readonly { field: FieldDefinition; heading?: string }[],
  ) {
    super();
    const idOf = (name: string): number => fields.findIndex(({ field }) => field.name === name) + 1;
    this.fields = fields.map(({ field: { name, excludes = [], content = "entries", ...rest }, heading }) => {
      const isFound = FOUND.test(name);
      const others = fields.filter(({ field }) => field.excludes?.includes(name)).map(({ field }) => field.name);
      const key = (isFound && !rest.label) || name === rest.label ? undefined : name;
      const id = ++this.#lastId;
      const mentions = rest.mentions ?? mentionsOf(heading ?? "");
      return { ...rest, mentions, id, found: isFound ? name : `cell-${id}`, key, heading, content, excludes: [...new Set([...excludes, ...others])].map(idOf) };
    });
    this.#opened = JSON.stringify(this.fields);
  }

  get isChanged(): boolean {
    return JSON.stringify(this.fields) !== this.#opened;
  }

  get selected(): DraftField | undefined {
    return this.fields.find(({ id }) => id === this.selection?.id);
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  boxOf({ id, option }: Selection): Box | undefined {
    const field = this.fields.find((it) => it.id === id);
    return option === undefined ? field?.box : field?.options?.[option]?.box;
  }

  select(selection: Selection | undefined): void {
    [this.selection, this.#run] = [selection, undefined];
    this.#changed();
  }

  /** Changes with the same `run`, such as those of one drag, are undone together. */
  change(act: () => void, run?: unknown): void {
    const before = JSON.stringify(this.fields);
    act();
    if (JSON.stringify(this.fields) !== before) {
      if (run === undefined || run !== this.#run) this.#past = [...this.#past.slice(-MOST_UNDONE), before];
      [this.#run, this.#future] = [run, []];
    }
    this.#changed();
  }

  /** A change after which the selected field has other settings to show. */
  restructure(act: () => void): void {
    this.layout++;
    this.change(act);
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  #travel(from: string[], to: string[]): void {
    const state = from.pop();
    if (state === undefined) return;
    to.push(JSON.stringify(this.fields));
    this.fields = JSON.parse(state) as DraftField[];
    this.layout++;
    this.select(this.selection && this.boxOf(this.selection) && this.selection);
  }

  /** In whole pixels, and on the sheet. */
  fitted([x, y, width, height]: Box): Box {
    const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(Math.round(value), low), high);
    const [across, down] = [clamp(width, SMALLEST, this.size[0]), clamp(height, SMALLEST, this.size[1])];
    return [clamp(x, 0, this.size[0] - across), clamp(y, 0, this.size[1] - down), across, down];
  }

  /** It takes its place in reading order. */
  add(drawn: Box): void {
    this.restructure(() => {
      const [box, id] = [this.fitted(drawn), ++this.#lastId];
      let number = id;
      while (this.fields.some(({ found }) => found === `cell-${number}`)) number++;
      const isTickBox = Math.max(box[2], box[3]) < Math.max(...this.size) / 40;
      const language = isTickBox ? undefined : (this.fields.find((it) => it.language)?.language ?? "ja");
      const follows = ({ box: [x, y] }: DraftField): boolean => y > box[1] + box[3] / 2 || (y > box[1] - box[3] / 2 && x > box[0]);
      const at = this.fields.findIndex(follows);
      const field: DraftField = { id, found: `cell-${number}`, box, content: isTickBox ? "mark" : "entries", language, excludes: [] };
      this.fields.splice(at < 0 ? this.fields.length : at, 0, field);
      this.selection = { id };
    });
  }

  addOption(field: DraftField, drawn: Box): void {
    this.restructure(() => {
      const options = (field.options ??= []);
      options.push({ value: "", box: this.fitted(drawn) });
      field.box = union([field.box, ...options.map(({ box }) => box)]);
      this.selection = { id: field.id, option: options.length - 1 };
    });
  }

  /** A choice takes its options along, and always holds them. */
  place({ id, option }: Selection, wanted: Box, run: unknown): void {
    const [field, box] = [this.fields.find((it) => it.id === id), this.fitted(wanted)];
    if (!field) return;
    this.change(() => {
      const [options = [], [x, y, width, height]] = [field.options, field.box];
      const own = option === undefined ? undefined : options[option];
      if (own) own.box = box;
      else if (box[2] === width && box[3] === height) {
        for (const it of options) it.box = this.fitted([it.box[0] + box[0] - x, it.box[1] + box[1] - y, it.box[2], it.box[3]]);
      }
      field.box = union([own ? field.box : box, ...options.map((it) => it.box)]);
    }, run);
  }

  remove({ id, option }: Selection): void {
    this.restructure(() => {
      if (option === undefined) this.#drop([id]);
      else this.fields.find((it) => it.id === id)?.options?.splice(option, 1);
      this.selection = option === undefined ? undefined : { id };
    });
  }

  #drop(ids: readonly number[]): void {
    this.fields = this.fields.filter(({ id }) => !ids.includes(id));
    for (const field of this.fields) field.excludes = field.excludes.filter((id) => !ids.includes(id));
  }

  /** The tick boxes within a new choice become its options. */
  retype(field: DraftField, content: Content): void {
    this.restructure(() => {
      field.content = content;
      if (content === "entries") field.mentions ??= saidBy(field);
      if (content !== "choice") return;
      const boxes = this.fields.filter((it) => it.content === "mark" && holds(field.box, it.box));
      field.options = [...(field.options ?? []), ...boxes.map((it) => ({ value: it.label ?? it.heading ?? "", box: it.box }))];
      this.#drop(boxes.map(({ id }) => id));
    });
  }

  exclude(field: DraftField, other: DraftField, holdsNow: boolean): void {
    this.change(() => {
      for (const [own, { id }] of [[field, other], [other, field]] as const) {
        own.excludes = [...own.excludes.filter((it) => it !== id), ...(holdsNow ? [id] : [])];
      }
    });
  }

  /** A label that is another field's key is told apart from it by a number. */
  get names(): Map<number, string> {
    const taken = new Set(this.fields.flatMap(({ key }) => key?.trim() || []));
    const nameOf = (field: DraftField): string => {
      if (field.key?.trim()) return field.key.trim();
      const own = titleOf(field);
      let [name, number] = [own, 1];
      while (taken.has(name)) name = isNamed(field) ? `${own} ${++number}` : `cell-${++number}`;
      taken.add(name);
      return name;
    };
    return new Map(this.fields.map((field) => [field.id, nameOf(field)]));
  }

  /** A field keeps the settings of its other types while it is edited, and they are left out here. */
  file(title: string): Uint8Array<ArrayBuffer> {
    const { names } = this;
    const isMark = (id: number): boolean => this.fields.some((it) => it.id === id && it.content === "mark");
    const fields = this.fields.map((field) => {
      const { id, label, box, content, language, documentType, mentions, options, multiple, pattern, min, max, step } = field;
      const excludes = field.excludes.filter(isMark).map((other) => names.get(other));
      const settings = {
        entries: { language, documentType, mentions },
        text: { language },
        date: { language },
        number: { language, pattern, min, max, step },
        mark: { excludes: excludes.length > 0 ? excludes : undefined },
        choice: { options, multiple: multiple || undefined },
      };
      return { name: names.get(id), label: label?.trim() || undefined, box, content, ...settings[content] };
    });
    return jsonBytes({ version: 1, title, fields });
  }

  /** The first field that cannot be saved as it is, and why. */
  get fault(): { field: DraftField; ja: string; en: string } | undefined {
    for (const field of this.fields) {
      const { content, options = [], key, min, max, step } = field;
      const values = options.map(({ value }) => value.trim());
      const others = this.fields.filter((it) => it !== field);
      const covered = others.filter((it) => overlap(field, it)).map(titleOf)[0];
      const hasNamesake = isNamed(field) && !key?.trim() && others.some((it) => titleOf(it) === titleOf(field));
      const faults: [boolean, string, string][] = [
        [content === "choice" && values.length === 0, "選択肢を 1 つ以上囲んでください。", "Draw at least one option."],
        [content === "choice" && values.includes(""), "すべての選択肢に名前を付けてください。", "Give every option a name."],
        [content === "choice" && new Set(values).size < values.length, "同じ名前の選択肢があります。", "Two options have one name."],
        [content === "number" && (min ?? -Infinity) > (max ?? Infinity), "下限が上限を超えています。", "The minimum is above the maximum."],
        [content === "number" && (step ?? 1) <= 0, "刻みは 0 より大きくしてください。", "The step must be above 0."],
        [others.some((it) => key?.trim() && it.key?.trim() === key.trim()), "同じキーの欄がほかにあります。", "Another field has the same key."],
        [hasNamesake, "同じ名前の欄がほかにあります。番号を付けるなどして区別してください。", "Another field has the same name. Tell them apart, as by a number."],
        [covered !== undefined, `「${covered}」と大きく重なっています。どちらかを動かすか、削除してください。`, `It largely overlaps ${covered}. Move or delete one of them.`],
      ];
      const [, ja, en] = faults.find(([isSo]) => isSo) ?? [];
      if (ja && en) return { field, ja, en };
    }
    return undefined;
  }

  #changed(): void {
    this.dispatchEvent(new Event("change"));
  }
}

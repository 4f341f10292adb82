import { asKaruteInkError } from "../error.js";
import { LazyRecognizer } from "../lazy-recognizer.js";
import { createRecognizer, type RecognizerOptions } from "../recognizer.js";
import { noticeWriting, waitBriefly } from "./patience.js";
import { predict } from "./predict.js";
import type {
  HandwritingHints,
  HandwritingModelConstraint,
  HandwritingPoint,
  HandwritingPrediction,
  HandwritingRecognizerQueryResult,
} from "./types.js";

/** The specification gives recognizers and drawings no constructor that a page may call. */
const INTERNAL = Symbol();

function checkInternal(key: symbol): void {
  if (key !== INTERNAL) throw new TypeError("Illegal constructor");
}

const DEFAULT_ALTERNATIVES = 3;

/** Web IDL's conversion to `double`. */
function toDouble(value: unknown, member: string): number {
  const number = Number(value);
  if (!Number.isFinite(number)) throw new TypeError(`${member} must be a finite number`);
  return number;
}

function checkStroke(stroke: unknown): void {
  if (!(stroke instanceof HandwritingStroke)) throw new TypeError("not a HandwritingStroke");
}

function finished(): DOMException {
  return new DOMException("The recognizer has finished.", "InvalidStateError");
}

/** The specification's two names for a failure: one worth another try, and one that is not. */
function toDomException(thrown: unknown): DOMException {
  const { kind, message } = asKaruteInkError(thrown);
  if (kind === "disposed") return finished();
  const passing = /^(download-|unexpected-html|worker-failed)/.test(kind);
  return new DOMException(message, passing ? "OperationError" : "UnknownError");
}

export class HandwritingStroke {
  #points: HandwritingPoint[] = [];

  constructor() {
    noticeWriting();
  }

  addPoint(point: HandwritingPoint): void {
    const { x, y, t } = point;
    const time = t === undefined ? {} : { t: toDouble(t, "t") };
    this.#points.push({ x: toDouble(x, "x"), y: toDouble(y, "y"), ...time });
  }

  getPoints(): HandwritingPoint[] {
    return this.#points.map((point) => ({ ...point }));
  }

  clear(): void {
    this.#points = [];
  }
}

type Predictor = (ink: HandwritingPoint[][]) => Promise<HandwritingPrediction[]>;

export class HandwritingDrawing {
  readonly #predict: Predictor;
  #strokes: HandwritingStroke[] = [];

  constructor(key: symbol, predictor: Predictor) {
    checkInternal(key);
    this.#predict = predictor;
  }

  addStroke(stroke: HandwritingStroke): void {
    checkStroke(stroke);
    this.#strokes.push(stroke);
  }

  removeStroke(stroke: HandwritingStroke): void {
    checkStroke(stroke);
    this.#strokes = this.#strokes.filter((other) => other !== stroke);
  }

  clear(): void {
    this.#strokes = [];
  }

  getStrokes(): HandwritingStroke[] {
    return [...this.#strokes];
  }

  getPrediction(): Promise<HandwritingPrediction[]> {
    return this.#predict(this.#strokes.map((stroke) => stroke.getPoints()));
  }
}

/** Hints are only hints, so none is refused. Clients pass 0 alternatives to mean the best alone. */
function readHints(hints: unknown): { prose: boolean; alternatives: number } {
  const { recognitionType, alternatives = DEFAULT_ALTERNATIVES } = Object(hints) as HandwritingHints;
  return { prose: recognitionType !== "per-character", alternatives: Math.max(1, alternatives >>> 0) };
}

export class HandwritingRecognizer {
  readonly #recognizer: LazyRecognizer;
  #active = true;

  constructor(key: symbol, recognizer: LazyRecognizer) {
    checkInternal(key);
    this.#recognizer = recognizer;
  }

  startDrawing(hints?: HandwritingHints | null): HandwritingDrawing {
    if (!this.#active) throw finished();
    const { prose, alternatives } = readHints(hints);
    return new HandwritingDrawing(INTERNAL, async (ink) => {
      if (!this.#active) throw finished();
      if (ink.length === 0) return [];
      try {
        return await predict(await this.#recognizer.open(), ink, prose, alternatives);
      } catch (thrown) {
        throw toDomException(thrown);
      }
    });
  }

  finish(): void {
    this.#active = false;
    this.#recognizer.close();
  }
}

/** Japanese, in any region and in any script but Latin. */
function isJapanese(tag: string): boolean {
  try {
    const { language, script = "Jpan" } = new Intl.Locale(tag.trim().replaceAll("_", "-"));
    return language === "ja" && ["Jpan", "Hani", "Hira", "Kana", "Hrkt"].includes(script);
  } catch {
    return false;
  }
}

function canSatisfy(constraint: HandwritingModelConstraint): boolean {
  const languages = constraint?.languages;
  if (typeof languages !== "object" || typeof languages?.[Symbol.iterator] !== "function") {
    throw new TypeError("the constraint needs a list of languages");
  }
  const tags = Array.from(languages, String);
  return tags.length > 0 && tags.every(isJapanese);
}

export function query(
  constraint: HandwritingModelConstraint,
): Promise<HandwritingRecognizerQueryResult | null> {
  return new Promise((resolve) => {
    const hints: HandwritingRecognizerQueryResult["hints"] = {
      recognitionType: ["text", "per-character"],
      inputType: ["mouse", "stylus", "touch"],
      textContext: null,
      alternatives: true,
    };
    resolve(
      canSatisfy(constraint) ? { textAlternatives: true, textSegmentation: true, hints } : null,
    );
  });
}

export async function create(
  constraint: HandwritingModelConstraint,
  options: RecognizerOptions,
): Promise<HandwritingRecognizer> {
  if (!canSatisfy(constraint)) {
    throw new DOMException("Only Japanese can be recognized.", "NotSupportedError");
  }
  // A page that asks for this API has not asked to download the bundled language pack.
  const recognizer = new LazyRecognizer(() => createRecognizer({ ...options, pack: options.pack ?? false }));
  try {
    await waitBriefly(recognizer.open());
    return new HandwritingRecognizer(INTERNAL, recognizer);
  } catch (thrown) {
    throw toDomException(thrown);
  }
}

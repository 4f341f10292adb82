// The dictionaries of https://wicg.github.io/handwriting-recognition/

export interface HandwritingModelConstraint {
  languages: Iterable<string>;
}

export interface HandwritingRecognizerQueryResult {
  textAlternatives: boolean;
  textSegmentation: boolean;
  hints: {
    recognitionType: ("text" | "per-character")[] | null;
    inputType: ("mouse" | "stylus" | "touch")[] | null;
    textContext: boolean | null;
    alternatives: boolean | null;
  };
}

export interface HandwritingHints {
  recognitionType?: string;
  inputType?: string;
  textContext?: string;
  alternatives?: number;
}

export interface HandwritingPoint {
  x: number;
  y: number;
  t?: number;
}

export interface HandwritingPrediction {
  text: string;
  segmentationResult: HandwritingSegment[];
}

export interface HandwritingSegment {
  grapheme: string;
  beginIndex: number;
  endIndex: number;
  drawingSegments: HandwritingDrawingSegment[];
}

export interface HandwritingDrawingSegment {
  strokeIndex: number;
  beginPointIndex: number;
  endPointIndex: number;
}

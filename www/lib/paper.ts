// `karute-ink/paper`. Nothing is downloaded until a reader is created.

export { setAssetsUrl } from "./assets-url.js";
export { KaruteInkError } from "./error.js";
export { bundledTemplates } from "./paper/assets.js";
export { mentionsOf } from "./paper/heading.js";
export { createFormReader } from "./paper/reader.js";
export type * from "./paper/types.js";

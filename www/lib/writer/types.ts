import type { Bytes } from "../types.js";

export interface WriterOptions {
  /** The IndexedDB database in which profiles are kept. The default is `karute-ink:writers`. */
  database?: string | undefined;
}

/** All that a profile holds, for its owner to see. */
export interface WriterSummary {
  /** The characters that were taught, in the model's order. */
  characters: string;
  /** How many samples count towards them. */
  samples: number;
  /** How many picks of entries are counted. */
  picks: number;
  /** The entries that have a sign. */
  signs: string[];
  /** It is stored on this device. Otherwise it lasts as long as the page. */
  stored: boolean;
  /** It was made with another model, so its shapes and signs must be taught again. The old file is set aside. */
  migrated: boolean;
}

/** One person's profile. It sends `change` when it has changed, here or in another tab. */
export interface Writer extends EventTarget {
  readonly name: string;
  summary(): Promise<WriterSummary>;
  /** Stores the profile on this device, now and after each change, until it is wiped. */
  keep(): Promise<void>;
  /** The file of the profile or, with `setAside`, the file that it was migrated from. */
  export(options?: { setAside?: boolean }): Promise<Uint8Array<ArrayBuffer>>;
  /** Replaces the profile with a file. One that is refused changes nothing. */
  import(file: Bytes | Blob): Promise<void>;
  /** Forgets the sign of an entry, if it has one. */
  forgetSign(entry: string): Promise<void>;
  /** Deletes the file that a migration set aside, and so ends its notice. */
  discardSetAside(): Promise<void>;
  /** Forgets all, also on this device, and stores nothing more until `keep` is called again. */
  wipe(): Promise<void>;
}

/** What `unlearn` takes back. It holds the ink, so drop it once the choice can no longer be undone. */
export interface Lesson {
  /** How many characters it taught. That is none for a sign, and for ink that did not align with its text. */
  readonly characters: number;
}

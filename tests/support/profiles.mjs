import { crc32 } from "node:zlib";

const [VERSION_AT, CHECKSUM_AT, BODY_AT] = [8, 12, 16];

/** The same profile, as if another model had made it. Its body begins with the model's identity. */
export function ofAnotherModel(profile) {
  const bytes = Buffer.from(profile);
  bytes[BODY_AT] ^= 1;
  bytes.writeUInt32LE(crc32(bytes.subarray(BODY_AT)), CHECKSUM_AT);
  return new Uint8Array(bytes);
}

export function ofALaterRelease(profile) {
  const bytes = Buffer.from(profile);
  bytes.writeUInt32LE(99, VERSION_AT);
  return new Uint8Array(bytes);
}

/** A circle with a stroke through it, which spells nothing. */
export function signInk(size = 40) {
  const circle = Array.from({ length: 25 }, (_, step) => [Math.sin, Math.cos].map((wave) => size * (1 + wave((step * Math.PI) / 12))));
  return [circle, [[0, 2 * size], [size, size], [2 * size, 0]]];
}

export const sorted = (text) => [...new Set(text)].sort().join("");

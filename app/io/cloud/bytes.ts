// Reading and writing parts of files. No file stays open between calls.
import fs from "node:fs";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { readBytes as readUpTo } from "../system/files.ts";

export function damaged(path: string, cause: string): Refusal {
  return new Refusal(
    `${baseName(path)} is damaged: ${cause}. Check that it is the right file, and copy or export it again.`,
  );
}

export function truncated(path: string, cause: string, canSalvage = false): Refusal {
  const salvage = canSalvage ? ', or turn on "salvage" to read the points that are there' : "";
  return new Refusal(
    `${baseName(path)} is truncated: ${cause}. Copy or download it again${salvage}.`,
  );
}

/** Exactly so many bytes. */
export function readBytes(path: string, position: number, length: number, into?: Buffer): Buffer {
  const bytes = readUpTo(path, position, length, into);
  if (bytes.length < length) throw truncated(path, `it ends at byte ${position + bytes.length}`);
  return bytes;
}

export function overwriteBytes(path: string, position: number, bytes: Uint8Array): void {
  const file = fs.openSync(path, "r+");
  try {
    fs.writeSync(file, bytes, 0, bytes.length, position);
  } finally {
    fs.closeSync(file);
  }
}

/** Text that ends at its first zero byte, or fills its place. */
export function paddedText(bytes: Buffer, at = 0, length = bytes.length): string {
  const text = bytes.toString("latin1", at, at + length);
  return text.split("\0", 1)[0];
}

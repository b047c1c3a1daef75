import fs from "node:fs";

/** Fewer bytes come back where the file ends first. */
export function readBytes(path: string, start: number, length: number): Buffer {
  const file = fs.openSync(path, "r");
  try {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, fs.readSync(file, bytes, 0, length, start));
  } finally {
    fs.closeSync(file);
  }
}

export function withExtension(path: string, extension: string): string {
  return `${path.replace(/\.[^./\\]*$/, "")}.${extension}`;
}

/** The file of the same name with another ending, in small or capital letters, if there is one. */
export function sidecarOf(path: string, extension: string): string | undefined {
  return [extension, extension.toUpperCase()]
    .map((ending) => withExtension(path, ending))
    .find((candidate) => fs.statSync(candidate, { throwIfNoEntry: false })?.isFile());
}

/** In small letters, without the dot. */
export function extensionOf(path: string): string {
  return /\.([^./\\]*)$/.exec(path)?.[1].toLowerCase() ?? "";
}

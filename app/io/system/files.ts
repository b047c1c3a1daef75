import fs from "node:fs";
import os from "node:os";
import { baseName } from "../../common/paths.ts";
import { fileInUse, Refusal } from "../../common/errors.ts";

/** As it was at the start, before a job turned the temporary folder into one of its own. */
export const SYSTEM_TEMP = os.tmpdir();

/** Refuses a path at which there is nothing that can be read. */
export function requirePath(path: string): fs.Stats {
  try {
    fs.accessSync(path, fs.constants.R_OK);
    const stats = fs.statSync(path);
    // On Windows, only opening a file shows that it is locked or forbidden.
    if (stats.isFile()) fs.closeSync(fs.openSync(path, "r"));
    return stats;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EBUSY") throw fileInUse(path);
    const denied = code === "EACCES" || code === "EPERM";
    throw new Refusal(
      denied
        ? `${baseName(path)} cannot be read: you have no permission for ${path}. Ask its owner, or use a copy.`
        : `${baseName(path)} was not found: there is no file at ${path}. Check the name, or choose the file again.`,
    );
  }
}

export function requireFile(path: string): fs.Stats {
  const stats = requirePath(path);
  if (stats.isFile()) return stats;
  const what = stats.isDirectory() ? "a folder" : "a device or pipe";
  throw new Refusal(`${baseName(path)} is ${what}, where a file is needed. Choose a file.`);
}

/** Fewer bytes come back where the file ends first. */
export function readBytes(path: string, start: number, length: number, into?: Buffer): Buffer {
  const file = fs.openSync(path, "r");
  try {
    const bytes = into ?? Buffer.allocUnsafe(length);
    let done = 0;
    for (let read = 1; read > 0 && done < length; done += read) {
      // One call cannot take 2 GB.
      read = fs.readSync(file, bytes, done, Math.min(length - done, 2 ** 30), start + done);
    }
    return bytes.subarray(0, done);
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

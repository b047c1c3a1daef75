// Writing that a crash cannot leave half done.
import fs from "node:fs";
import path from "node:path";
import { fileInUse } from "../common/errors.ts";

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function isForbidden(file: string): boolean {
  try {
    fs.closeSync(fs.openSync(file, "r+"));
    return false;
  } catch (error) {
    return /^(EPERM|EACCES)$/.test((error as NodeJS.ErrnoException).code ?? "");
  }
}

/** Windows gives EPERM both for a file that is open and for one that the user may not change. */
function explainRefusedRename(error: unknown, from: string, to: string): unknown {
  const held = fs.existsSync(to) ? to : from;
  if (fs.statSync(held).isDirectory()) return fileInUse(`A file in ${held}`);
  return isForbidden(held) ? error : fileInUse(held);
}

/** Windows refuses a rename while a virus scanner or an indexer has the file open. */
export function renameWithRetries(from: string, to: string): void {
  for (let waitMs = 10; ; waitMs *= 2) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      const busy = /^(EPERM|EBUSY|EACCES)$/.test((error as NodeJS.ErrnoException).code ?? "");
      if (process.platform !== "win32" || !busy) throw error;
      if (waitMs > 1000) throw explainRefusedRename(error, from, to);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
}

/** So that a private file stays private, and colleagues can still write to a shared one. */
function copyPermissions(from: string, to: string): void {
  try {
    fs.chmodSync(to, fs.statSync(from).mode);
  } catch {
    // The file is new, or its disk has no permissions.
  }
}

/** The file holds either all of its old content or all of the new, whenever the program dies. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const target = fs.existsSync(file) ? fs.realpathSync(file) : file;
  const folder = path.dirname(target);
  const prefix = `.${path.basename(target).slice(0, 60)}.saving-`;
  const temporary = path.join(folder, `${prefix}${process.pid}`);
  try {
    // A rename would replace it all the same, except on Windows.
    if (fs.existsSync(target) && (fs.statSync(target).mode & 0o222) === 0)
      throw Object.assign(new Error("The file is read-only."), { code: "EACCES" });
    for (const name of fs.readdirSync(folder)) {
      if (name.startsWith(prefix) && !isAlive(Number(name.slice(prefix.length)))) {
        fs.rmSync(path.join(folder, name), { force: true });
      }
    }
    fs.writeFileSync(temporary, content, { flush: true });
    copyPermissions(target, temporary);
    renameWithRetries(temporary, target);
  } catch (error) {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
    throw Object.assign(error as Error, { path: file });
  }
}

/** A user's text as part of a file's name, on any system. */
export function safeFileName(name: string): string {
  return (
    name
      .replace(/[^\p{L}\p{N} ._()-]+/gu, "_")
      .slice(0, 60)
      .replace(/^[ .]+|[ .]+$/g, "") || "data"
  );
}

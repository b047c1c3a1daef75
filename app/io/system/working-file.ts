// A file that has no name once it is open, so it goes with the process, however that ends.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const closer = new FinalizationRegistry<number>((file) => fs.closeSync(file));

/** It is closed when its owner is collected, if not before. */
export function openWorkingFile(owner: object, folder = os.tmpdir()): number {
  const name = path.join(folder, `thalweg-${randomUUID()}`);
  const file = fs.openSync(name, "wx+", 0o600);
  closer.register(owner, file, owner);
  fs.unlinkSync(name);
  return file;
}

export function closeWorkingFile(owner: object, file: number): void {
  closer.unregister(owner);
  fs.closeSync(file);
}

import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./support.js";

/** The files below a folder whose names match, as paths from the root. */
export function filesBelow(folder: string, pattern: RegExp): string[] {
  return fs
    .readdirSync(path.resolve(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => path.join(folder, name));
}

export function cppFiles(): string[] {
  return ["native/src", "tests"].flatMap((folder) => filesBelow(folder, /\.(cc|h)$/));
}

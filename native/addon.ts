import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const ADDON = "native/build/Release/thalweg.node";

let addon: Record<string, (args: object) => unknown> | undefined;
let spentMs = 0;

/** The time that this process has spent in kernels. */
export const kernelMs = () => spentMs;

/** This file runs both from its source and from a bundle, at another depth in the package. */
function findAddon(): string {
  for (let folder = import.meta.dirname; ; folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, ADDON))) return path.join(folder, ADDON);
    if (folder === path.dirname(folder)) {
      throw new Error("Thalweg's native code is not built. Run `npx thalweg setup`.");
    }
  }
}

/** A kernel by the name under which it registers itself. The addon loads on the first call. */
export function kernel<Args extends object, Result = void>(name: string): (args: Args) => Result {
  return (args) => {
    addon ??= createRequire(import.meta.url)(findAddon()) as NonNullable<typeof addon>;
    const started = performance.now();
    const result = addon[name](args) as Result;
    spentMs += performance.now() - started;
    return result;
  };
}

export interface WithProgress {
  progress?: (fraction: number) => void;
}

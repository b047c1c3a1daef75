import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const ADDON = "native/build/Release/thalweg.node";

let addon: Record<string, (args: object) => unknown> | undefined;
const spent = new Map<string, number>();

/** The seconds that this process has spent in each kernel, less those of an earlier answer. */
export function kernelTimes(earlier: Record<string, number> = {}): Record<string, number> {
  const since = [...spent].map(([name, all]) => [name, all - (earlier[name] ?? 0)] as const);
  return Object.fromEntries(since.filter(([, seconds]) => seconds > 0));
}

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
    spent.set(name, (spent.get(name) ?? 0) + (performance.now() - started) / 1000);
    return result;
  };
}

export interface WithProgress {
  progress?: (fraction: number) => void;
}

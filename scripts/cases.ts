// The reference cases, which are kept in a `shared` folder beside the checkout.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { filesBelow } from "./sources.ts";
import { ROOT } from "./support.js";

/** The folders of ../shared/cases that must pass. Add one when its tools are done. */
const FOLDERS = [
  "catchment",
  "cloud",
  "compare",
  "erosion",
  "estimates",
  "everyday",
  "field",
  "fingerprint",
  "forest",
  "geo",
  "inputs",
  "mesh",
  "river",
  "riverbed",
  "roughness",
  "sfm",
  "surface",
  "tables",
];

const UNLEVELLED =
  'It expects the moments of the raw heights (Ssk 0.7192), but lacks "degree": 0, so a plane is removed first (0.6955).';

/** Cases that were shown to be wrong, with the reason. */
const SKIPPED: Record<string, string> = {
  "field/format-sdf": UNLEVELLED,
  "field/format-x3p": UNLEVELLED,
};

const FOLDERS_AT_ONCE = 2;
const SHARED = path.resolve(ROOT, "../shared");
const CHECKER = path.join(SHARED, "tools/check-cases");

export const hasReferenceCases = () => fs.existsSync(SHARED);

const caseName = (file: string) =>
  `${path.basename(path.dirname(file))}/${path.basename(file, ".case.json")}`;

/** Prints all but the passes. A case that the checker never reaches counts as failed. */
async function checkFolder(files: string[], node: string): Promise<number> {
  const checker = spawn(node, [CHECKER, ...files], {
    cwd: ROOT,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [output] = await Promise.all([text(checker.stdout), once(checker, "close")]);
  const lines = output.split(/\r?\n/);
  for (const line of lines) if (line && !/^(ok |cases: )/.test(line)) console.log(line);
  return lines.filter((line) => line.startsWith("ok ")).length;
}

export async function checkReferenceCases(
  folders = FOLDERS,
  node = process.execPath,
): Promise<void> {
  for (const [name, reason] of Object.entries(SKIPPED)) console.log(`skip  ${name}: ${reason}`);
  const waiting = folders
    .map((folder) => {
      const files = filesBelow(path.join(SHARED, "cases", folder), /\.case\.json$/);
      if (files.length === 0) throw new Error(`../shared/cases/${folder} holds no cases.`);
      return files.filter((file) => !Object.hasOwn(SKIPPED, caseName(file)));
    })
    .filter((files) => files.length > 0);
  const total = waiting.flat().length;
  // With the largest first, both queues end at about the same time.
  waiting.sort((a, b) => b.length - a.length);

  const passes: number[] = [];
  async function work(): Promise<void> {
    for (let files = waiting.shift(); files; files = waiting.shift()) {
      passes.push(await checkFolder(files, node));
    }
  }
  await Promise.all(Array.from({ length: FOLDERS_AT_ONCE }, work));
  const passed = passes.reduce((sum, count) => sum + count, 0);
  console.log(`cases: ${passed} passed, ${total - passed} failed`);
  if (passed < total) throw new Error("Some reference cases failed.");
}

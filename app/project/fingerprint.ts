// Tells whether an input is still what a run read. It goes by content, so a copied project is fresh.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { isRunRecordName } from "../common/paths.ts";

/** Past this, an input goes by its files' sizes and dates, as reading it all would take too long. */
const MAX_HASHED_BYTES = 512 * 2 ** 20;

/** The files beside one with this ending that are part of the same data. Any may have a `.prj`. */
const COMPANIONS: Record<string, string[]> = {
  ".shp": [".dbf", ".cpg"],
  ".rst": [".rdc"],
  ".sdat": [".sgrd"],
  ".tif": [".tfw"],
  ".png": [".pgw"],
  ".jpg": [".jgw"],
};

interface Part {
  file: string;
  stats: fs.Stats;
}

async function partsOf(input: string): Promise<Part[]> {
  const statOf = (file: string) => fs.promises.stat(file).catch(() => undefined);
  const own = await statOf(input);
  if (!own) return [];
  const { dir, name, ext } = path.parse(input);
  const files = own.isDirectory()
    ? (await fs.promises.readdir(input))
        .filter((entry) => !entry.startsWith(".") && !isRunRecordName(entry))
        .sort()
        .map((entry) => path.join(input, entry))
    : [
        input,
        ...[...(COMPANIONS[ext.toLowerCase()] ?? []), ".prj"].map((ending) =>
          path.join(dir, name + ending),
        ),
      ];
  const parts = await Promise.all(files.map(async (file) => ({ file, stats: await statOf(file) })));
  return parts.filter((part): part is Part => part.stats?.isFile() === true);
}

function stampOfParts(parts: Part[]): string {
  const lines = parts.map(({ stats }) => `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`);
  return createHash("sha256").update(lines.join()).digest("hex").slice(0, 16);
}

/** A cheap text that changes whenever the input's files do. */
export async function stampOf(input: string): Promise<string> {
  return stampOfParts(await partsOf(input));
}

/** The files that an input's fingerprint covers, in its order. */
export async function filesOfInput(input: string): Promise<string[]> {
  return (await partsOf(input)).map(({ file }) => file);
}

async function digestOf(parts: Part[], byDate: boolean): Promise<string> {
  const hash = createHash("sha256");
  for (const { file, stats } of parts) {
    hash.update(`${stats.size} ${byDate ? Math.floor(stats.mtimeMs / 2000) : ""};`);
    if (byDate) continue;
    for await (const chunk of fs.createReadStream(file, { highWaterMark: 2 ** 20 }))
      hash.update(chunk as Buffer);
  }
  return `${byDate ? "dated" : "sha256"}:${hash.digest("hex").slice(0, 32)}`;
}

/** That of an input which is made of these files, however large they are. */
export function fingerprintOfContent(files: string[]): Promise<string> {
  return digestOf(
    files.map((file) => ({ file, stats: fs.statSync(file) })),
    false,
  );
}

const known = new Map<string, { stamp: string; fingerprint: string }>();

export async function fingerprintOf(input: string, maxBytes = MAX_HASHED_BYTES): Promise<string> {
  const parts = await partsOf(input);
  const huge = parts.reduce((bytes, { stats }) => bytes + stats.size, 0) > maxBytes;
  const [key, stamp] = [`${huge} ${input}`, stampOfParts(parts)];
  if (known.get(key)?.stamp === stamp) return known.get(key)!.fingerprint;
  try {
    const fingerprint = await digestOf(parts, huge);
    known.set(key, { stamp, fingerprint });
    return fingerprint;
  } catch {
    return "unreadable";
  }
}

export const goesByDate = (fingerprint: string) => fingerprint.startsWith("dated:");

/** Compares by content or by date, as the fingerprint was taken. */
export async function hasFingerprint(input: string, fingerprint: string): Promise<boolean> {
  const maxBytes = fingerprint.startsWith("sha256:") ? Infinity : 0;
  return (await fingerprintOf(input, maxBytes)) === fingerprint;
}

/** An input that was written to while the run read it gets a fingerprint that nothing matches. */
export function fingerprintsSince(
  inputs: string[],
  started: Date,
  maxBytes?: number,
): Promise<{ path: string; fingerprint: string }[]> {
  const during = ({ stats }: Part) =>
    stats.mtimeMs > started.getTime() + 1 && stats.mtimeMs <= Date.now() + 1;
  return Promise.all(
    inputs.map(async (input) => ({
      path: input,
      fingerprint: (await partsOf(input)).some(during)
        ? "changed during the run"
        : await fingerprintOf(input, maxBytes),
    })),
  );
}

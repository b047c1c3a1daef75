// The layers' data that is open, each for as long as its file stays the same and memory allows.
import { traitsOf, type Source } from "../../../contract/data.ts";
import { baseName, filesOfSource } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { stampOf } from "../../../project/fingerprint.ts";
import { ENGINE_KINDS } from "../layer-kinds.ts";
import type { MapSource } from "./map-source.ts";
import { giveWayTo } from "./pace.ts";

const MAX_BYTES = 1024 * 2 ** 20;
const MAX_SOURCES = 200;
/** What was asked for this recently is on the map, and would only have to be read again. */
const IN_USE_MS = 60_000;

interface Entry {
  stamp: string;
  opening: Promise<MapSource>;
  opened?: MapSource;
  usedAt: number;
}

/** The least recently used first. */
const entries = new Map<string, Entry>();

function drop(key: string): void {
  entries.get(key)?.opened?.close();
  entries.delete(key);
}

function makeRoom(): void {
  let bytes = [...entries.values()].reduce((sum, { opened }) => sum + (opened?.bytes ?? 0), 0);
  for (const [key, { opened, usedAt }] of entries) {
    const fits = bytes <= MAX_BYTES && entries.size <= MAX_SOURCES;
    if (fits || Date.now() - usedAt < IN_USE_MS) return;
    bytes -= opened?.bytes ?? 0;
    drop(key);
  }
}

export async function sourceOf(source: Source): Promise<MapSource> {
  const { open } = ENGINE_KINDS[source.kind];
  // A mesh is open once for all its datasets and times.
  const read = traitsOf(source).timed ? { ...source, dataset: undefined, time: undefined } : source;
  const key = JSON.stringify(read);
  const stamp = (await giveWayTo(Promise.all(filesOfSource(source).map(stampOf)))).join();
  if (entries.get(key)?.stamp !== stamp) drop(key);
  const entry = entries.get(key) ?? { stamp, opening: (async () => open(source))(), usedAt: 0 };
  entry.usedAt = Date.now();
  entries.delete(key);
  entries.set(key, entry);
  makeRoom();
  try {
    return (entry.opened = await entry.opening);
  } catch (error) {
    entries.delete(key);
    throw error;
  }
}

/** For the questions that only one kind of layer can answer. */
export async function sourceOfKind<Kind extends MapSource>(
  source: Source,
  kind: new (...args: never[]) => Kind,
): Promise<Kind> {
  const opened = await sourceOf(source);
  if (opened instanceof kind) return opened;
  throw new Refusal(`${baseName(source.path)} is not the kind of layer that this needs.`);
}

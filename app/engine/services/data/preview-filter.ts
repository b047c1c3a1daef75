import type { DataService } from "../../../contract/services/data.ts";
import { openCloud, storedPoints } from "../../../io/cloud/index.ts";

/** Tries the filter on the cloud's first block alone, so that the answer comes at once. */
export async function previewFilter({
  source,
  filter,
}: Parameters<DataService["previewFilter"]>[0]) {
  const cloud = await openCloud(source.path, { ...source, filter });
  const blocks = cloud.blocks.length > 0 ? [0] : [];
  let passing = 0;
  for (const batch of cloud.batches({ blocks })) passing += batch.count;
  return { passing, tried: cloud.blocks[0]?.points ?? 0, total: storedPoints(cloud) };
}

// An independent reader of LAZ, for point formats 0 to 3 and 6 to 8.
import fs from "node:fs";
import { createLazPerf } from "laz-perf";

let loading;

/** The point records of a file. */
export async function readWithLazPerf(file) {
  const library = await (loading ??= createLazPerf());
  const bytes = fs.readFileSync(file);
  const [reader, packed] = [new library.LASZip(), library._malloc(bytes.length)];
  library.HEAPU8.set(bytes, packed);
  reader.open(packed, bytes.length);
  const length = reader.getPointLength();
  const size = reader.getCount() * length;
  const unpacked = library._malloc(size);
  for (let at = 0; at < size; at += length) reader.getPoint(unpacked + at);
  const records = Buffer.from(library.HEAPU8.subarray(unpacked, unpacked + size));
  reader.delete();
  for (const pointer of [packed, unpacked]) library._free(pointer);
  return records;
}

// Shapefiles (ESRI 1998). They are written directly, which takes a fraction of the time that handing
// each feature to GDAL does, and keeps every digit of a number.
import fs from "node:fs";
import { Refusal } from "../../common/errors.ts";
import type { Geometry, Position } from "../../contract/geometry.ts";
import {
  KIND_OF_TYPE,
  linesOf,
  pointsOf,
  polygonsOf,
  signedArea,
} from "../../math/geometry/geometry.ts";
import { withExtension } from "../system/files.ts";
import { writePrj } from "../crs/prj.ts";
import { DbfWriter } from "./dbf-writer.ts";
import type { OpenSink } from "./sink.ts";

const [POINT, LINE, POLYGON, MULTIPOINT, WITH_Z] = [1, 3, 5, 8, 10];
const HEADER_BYTES = 100;
const MAX_FILE_BYTES = 2 ** 31;

/** The least and greatest x, y and z. */
class Bounds {
  readonly low = [Infinity, Infinity, Infinity];
  readonly high = [-Infinity, -Infinity, -Infinity];

  add(position: Position): void {
    for (let axis = 0; axis < 3; axis++) {
      const value = position[axis] ?? 0;
      if (value < this.low[axis]) this.low[axis] = value;
      if (value > this.high[axis]) this.high[axis] = value;
    }
  }

  get flat(): number[] {
    return [this.low[0], this.low[1], this.high[0], this.high[1]];
  }

  get heights(): number[] {
    return [this.low[2], this.high[2]];
  }
}

/** The main file or its index. Its header is filled in at the end. */
class RecordFile {
  size = HEADER_BYTES;
  private readonly buffer = new DataView(new ArrayBuffer(2 ** 20));
  private held = HEADER_BYTES;

  constructor(private readonly path: string) {
    fs.writeFileSync(path, "");
  }

  private flush(): void {
    fs.appendFileSync(this.path, new Uint8Array(this.buffer.buffer, 0, this.held));
    this.held = 0;
  }

  private take(bytes: number): number {
    if (this.held + bytes > this.buffer.byteLength) this.flush();
    this.size += bytes;
    return (this.held += bytes) - bytes;
  }

  integer(value: number, littleEndian = true): void {
    this.buffer.setInt32(this.take(4), value, littleEndian);
  }

  double(value: number): void {
    this.buffer.setFloat64(this.take(8), value, true);
  }

  close(type: number, bounds: Bounds): void {
    this.flush();
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeInt32BE(9994, 0);
    header.writeInt32BE(this.size / 2, 24);
    header.writeInt32LE(1000, 28);
    header.writeInt32LE(type, 32);
    [...bounds.flat, ...bounds.heights].forEach((value, i) =>
      header.writeDoubleLE(Number.isFinite(value) ? value : 0, 36 + 8 * i),
    );
    fs.writeFileSync(this.path, header, { flag: "r+" });
  }
}

/** Outer rings run clockwise, and holes the other way. */
function pathsOf(geometry: Geometry | null, type: number): Position[][] {
  if (type === LINE) return linesOf(geometry);
  if (type !== POLYGON) return [pointsOf(geometry)];
  return polygonsOf(geometry).flatMap((rings) =>
    rings.map((ring, i) => (signedArea(ring) > 0 === (i === 0) ? ring.toReversed() : ring)),
  );
}

function contentBytes(type: number, hasZ: boolean, paths: number, points: number): number {
  if (points === 0) return 4;
  if (type === POINT) return hasZ ? 28 : 20;
  return (
    40 + (type === MULTIPOINT ? 0 : 4 + 4 * paths) + 16 * points + (hasZ ? 16 + 8 * points : 0)
  );
}

function writeCoordinates(
  file: RecordFile,
  type: number,
  hasZ: boolean,
  paths: Position[][],
  points: number,
): void {
  const bounds = type === POINT ? undefined : new Bounds();
  if (bounds) {
    for (const path of paths) for (const position of path) bounds.add(position);
    for (const side of bounds.flat) file.double(side);
    if (type !== MULTIPOINT) file.integer(paths.length);
    file.integer(points);
    for (
      let i = 0, start = 0;
      type !== MULTIPOINT && i < paths.length;
      start += paths[i++].length
    ) {
      file.integer(start);
    }
  }
  for (const path of paths) {
    for (const position of path) {
      file.double(position[0]);
      file.double(position[1]);
    }
  }
  if (!hasZ) return;
  for (const end of bounds?.heights ?? []) file.double(end);
  for (const path of paths) for (const position of path) file.double(position[2] ?? 0);
}

export const shapefileSink: OpenSink = (path, schema, feedback) => {
  const kind = schema.type ? KIND_OF_TYPE[schema.type] : "mixed";
  if (kind === "mixed") {
    throw new Refusal(
      "A shapefile holds one kind of geometry, and this layer does not. " +
        "Choose the geometry to keep (points, lines or polygons) in Convert, or write a GeoPackage.",
      "geometry",
    );
  }
  const { hasZ = false, crs } = schema;
  const type =
    schema.type === "Point" ? POINT : { point: MULTIPOINT, line: LINE, polygon: POLYGON }[kind];
  const code = hasZ ? type + WITH_Z : type;
  const table = new DbfWriter(schema.fields, feedback);
  const [main, index] = [path, withExtension(path, "shx")].map((file) => new RecordFile(file));
  const bounds = new Bounds();
  let count = 0;

  return {
    add(geometry, values) {
      const paths = pathsOf(geometry, type);
      let points = 0;
      for (const one of paths) {
        points += one.length;
        for (const position of one) bounds.add(position);
      }
      if (geometry && (points === 0 || (type === POINT && points > 1))) {
        throw new Refusal(
          `Feature ${count + 1} is a ${geometry.type}, and the layer's geometry is ${schema.type}. A shapefile cannot hold both: write a GeoPackage.`,
          "format",
        );
      }
      const bytes = contentBytes(type, hasZ, paths.length, points);
      if (main.size + 8 + bytes >= MAX_FILE_BYTES) {
        throw new Refusal(
          "This layer is over the 2 GB that a shapefile holds. Write a GeoPackage.",
          "format",
        );
      }
      // Places and lengths are counted in words of two bytes.
      index.integer(main.size / 2, false);
      index.integer(bytes / 2, false);
      main.integer(++count, false);
      main.integer(bytes / 2, false);
      main.integer(points === 0 ? 0 : code);
      if (points > 0) writeCoordinates(main, type, hasZ, paths, points);
      table.add(values);
    },
    close() {
      for (const file of [main, index]) file.close(code, bounds);
      table.write(withExtension(path, "dbf"));
      fs.writeFileSync(withExtension(path, "cpg"), "UTF-8");
      writePrj(path, crs);
    },
  };
};

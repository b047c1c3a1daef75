// Well-known binary and text (ISO 19125). Binary is the quickest way to and from GDAL's geometries.
import type { Geometry, GeometryType, Position } from "../../contract/geometry.ts";
import { closeRing, joinParts, KIND_OF_TYPE, partsOfKind } from "../../math/geometry/geometry.ts";

/** In the order of their codes, from 1. */
export const WKB_TYPES: readonly GeometryType[] = [
  "Point",
  "LineString",
  "Polygon",
  "MultiPoint",
  "MultiLineString",
  "MultiPolygon",
  "GeometryCollection",
];

/** Reads little-endian ISO WKB as GDAL writes it. Measures and empty parts are dropped. */
export class WkbReader {
  private readonly view: DataView;
  private offset = 0;
  private end = 0;

  constructor(bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The geometry that lies between two of the bytes. */
  read(start: number, end: number): Geometry | null {
    this.offset = start;
    this.end = end;
    return this.geometry();
  }

  private require(bytes: number): void {
    if (this.offset + bytes > this.end) throw new Error("a geometry is cut short");
  }

  private integer(): number {
    this.require(4);
    return this.view.getUint32((this.offset += 4) - 4, true);
  }

  private position(code: number): Position {
    const { view, offset } = this;
    const hasZ = Math.floor(code / 1000) % 2 === 1;
    const bytes = 16 + (hasZ ? 8 : 0) + (code >= 2000 ? 8 : 0);
    this.require(bytes);
    this.offset += bytes;
    const x = view.getFloat64(offset, true);
    const y = view.getFloat64(offset + 8, true);
    return hasZ ? [x, y, view.getFloat64(offset + 16, true)] : [x, y];
  }

  private line(code: number): Position[] {
    const count = this.integer();
    this.require(16 * count);
    // An array that grew by `push` would keep room to spare.
    const line = new Array<Position>(count);
    for (let i = 0; i < count; i++) {
      const vertex = (line[i] = this.position(code));
      if (!Number.isFinite(vertex[0] + vertex[1])) throw new Error("a coordinate is not a number");
    }
    return line;
  }

  private geometry(): Geometry | null {
    this.offset++;
    const code = this.integer();
    const type = WKB_TYPES[(code % 1000) - 1];
    if (!type) throw new Error("it has a curved or solid geometry");
    if (type === "Point") {
      const coordinates = this.position(code);
      return Number.isFinite(coordinates[0] + coordinates[1]) ? { type, coordinates } : null;
    }
    if (type === "LineString") {
      const coordinates = this.line(code);
      return coordinates.length ? { type, coordinates } : null;
    }
    if (type === "Polygon") {
      const rings: Position[][] = [];
      for (let left = this.integer(); left > 0; left--) {
        const ring = closeRing(this.line(code));
        if (ring.length) rings.push(ring);
      }
      return rings.length ? { type, coordinates: rings.slice() } : null;
    }
    const geometries: Geometry[] = [];
    for (let left = this.integer(); left > 0; left--) {
      const part = this.geometry();
      if (part) geometries.push(part);
    }
    const kind = KIND_OF_TYPE[type];
    if (kind === "mixed") return joinParts(geometries);
    return partsOfKind({ type: "GeometryCollection", geometries }, kind);
  }
}

export const fromWkb = (bytes: Buffer) => new WkbReader(bytes).read(0, bytes.length);

/** The members of a multi-part geometry or a collection. A single one is its own only member. */
export function membersOf(geometry: Geometry): Geometry[] {
  if (geometry.type === "GeometryCollection") return geometry.geometries;
  if (!geometry.type.startsWith("Multi")) return [geometry];
  const type = geometry.type.slice("Multi".length);
  return geometry.coordinates.map((coordinates) => ({ type, coordinates }) as Geometry);
}

let scratch = Buffer.alloc(1024);
let view = new DataView(scratch.buffer);

/** The bytes are valid until the next call. With `hasZ`, a missing height is 0. */
export function toWkb(whole: Geometry, hasZ: boolean): Buffer {
  let offset = 0;
  function reserve(bytes: number): void {
    if (offset + bytes <= scratch.length) return;
    const larger = Buffer.alloc(2 * (offset + bytes));
    scratch.copy(larger, 0, 0, offset);
    scratch = larger;
    view = new DataView(scratch.buffer);
  }
  function integer(value: number): void {
    reserve(4);
    offset = scratch.writeUInt32LE(value, offset);
  }
  function position(values: Position): void {
    reserve(24);
    view.setFloat64(offset, values[0], true);
    view.setFloat64(offset + 8, values[1], true);
    if (hasZ) view.setFloat64(offset + 16, values[2] ?? 0, true);
    offset += hasZ ? 24 : 16;
  }
  function several<T>(items: T[], write: (item: T) => void): void {
    integer(items.length);
    for (const item of items) write(item);
  }
  function line(positions: Position[]): void {
    reserve(4 + (hasZ ? 24 : 16) * positions.length);
    several(positions, position);
  }
  function geometry(part: Geometry): void {
    reserve(1);
    scratch[offset++] = 1;
    integer(WKB_TYPES.indexOf(part.type) + 1 + (hasZ ? 1000 : 0));
    if (part.type === "Point") position(part.coordinates);
    else if (part.type === "LineString") line(part.coordinates);
    else if (part.type === "Polygon") several(part.coordinates, line);
    else several(membersOf(part), geometry);
  }
  geometry(whole);
  return scratch.subarray(0, offset);
}

export function toWkt(geometry: Geometry, hasZ: boolean): string {
  const list = (items: string[]) => `(${items.join(",")})`;
  const line = (positions: Position[]) =>
    list(positions.map(([x, y, z = 0]) => (hasZ ? `${x} ${y} ${z}` : `${x} ${y}`)));
  function body(part: Geometry): string {
    if (part.type === "Point") return line([part.coordinates]);
    if (part.type === "LineString") return line(part.coordinates);
    if (part.type === "Polygon") return list(part.coordinates.map(line));
    const write = part.type === "GeometryCollection" ? (one: Geometry) => toWkt(one, hasZ) : body;
    return list(membersOf(part).map(write));
  }
  return `${geometry.type.toUpperCase()}${hasZ ? " Z" : ""} ${body(geometry)}`;
}

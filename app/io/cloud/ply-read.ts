// Opens the vertices of a PLY file as a cloud.
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { requireFile } from "../system/files.ts";
import { claimName, foreignName, inStandardOrder, RGB, SCALAR_BYTES, XYZ } from "./attributes.ts";
import type { Attribute, ScalarType } from "./attributes.ts";
import { Batch, BLOCK_POINTS } from "./batch.ts";
import { damaged, readBytes, truncated } from "./bytes.ts";
import { blockSizes, type CloudFile } from "./cloud.ts";
import { decodeField, type Field } from "./fields.ts";
import { readPlyHeader, type Element, type PlyHeader } from "./ply-header.ts";
import { unfilledBytes } from "./recycling.ts";
import { RowSpool } from "./spool.ts";
import { crsOfWkt } from "./wkt.ts";

const WINDOW_BYTES = 2 ** 20;
/** No number is written longer. */
const MAX_WORD_BYTES = 400;
const NOT_A_NUMBER = /^[+-]?(nan|inf|1\.#)/i;

/** Reads the values of a file one after another. */
class Values {
  private window: Buffer = Buffer.alloc(0);
  private text = "";
  private start: number;
  private at = 0;

  constructor(
    private readonly path: string,
    private readonly size: number,
    private readonly header: PlyHeader,
  ) {
    this.start = header.length;
  }

  get position(): number {
    return this.start + this.at;
  }

  skip(bytes: number): void {
    this.at += bytes;
  }

  /** Undefined at the end of the file. */
  next(type: ScalarType): number | undefined {
    if (this.header.encoding === "ascii") return this.nextWord();
    const recordLength = SCALAR_BYTES[type];
    if (!this.has(recordLength)) return undefined;
    const bytes = this.window.subarray(this.at, (this.at += recordLength));
    const bigEndian = this.header.encoding === "binary_big_endian";
    return decodeField(
      bytes,
      { recordLength, fields: [], bigEndian },
      { name: "", type, at: 0 },
    )[0];
  }

  private has(bytes: number): boolean {
    if (this.at + bytes > this.window.length && this.start + this.window.length < this.size) {
      [this.start, this.at] = [this.position, 0];
      const length = Math.max(0, Math.min(WINDOW_BYTES, this.size - this.start));
      this.window = readBytes(this.path, this.start, length);
      if (this.header.encoding === "ascii") this.text = this.window.toString("latin1");
    }
    return this.at + bytes <= this.window.length;
  }

  private nextWord(): number | undefined {
    while (this.has(1) && this.window[this.at] <= 32) this.at++;
    if (!this.has(MAX_WORD_BYTES) && !this.has(1)) return undefined;
    const first = this.at;
    while (this.at < this.window.length && this.window[this.at] > 32) this.at++;
    const word = this.text.slice(first, this.at);
    const value = Number(word);
    if (!Number.isNaN(value) || NOT_A_NUMBER.test(word)) return value;
    throw damaged(this.path, `"${word.slice(0, 40)}" near byte ${this.position} is not a number`);
  }
}

/** Visits the scalar properties of each row, and gives the number of whole rows. */
function readRows(values: Values, { count, properties }: Element, visit?: (row: number[]) => void) {
  const row: number[] = [];
  for (let done = 0; done < count && properties.length > 0; done++) {
    let place = 0;
    for (const { type, lengthType } of properties) {
      const value = values.next(lengthType ?? type);
      if (value === undefined) return done;
      if (!lengthType) row[place++] = value;
      else for (let i = 0; i < value; i++) if (values.next(type) === undefined) return done;
    }
    visit?.(row);
  }
  return count;
}

const rowBytes = ({ properties }: Element) =>
  properties.reduce((sum, { type }) => sum + SCALAR_BYTES[type], 0);

function fieldsOf(vertices: Element): Field[] {
  const taken = new Set<string>();
  let end = 0;
  return vertices.properties
    .filter((property) => !property.lengthType)
    .map(({ name: given, type }) => {
      const name = claimName(foreignName(given), taken);
      const isShortColour = SCALAR_BYTES[type] === 1 && RGB.some((colour) => colour === name);
      end += SCALAR_BYTES[type];
      return { name, type, at: end - SCALAR_BYTES[type], scale: isShortColour ? 257 : undefined };
    });
}

function openVertices(
  path: string,
  size: number,
  header: PlyHeader,
  vertices: Element,
  fields: Field[],
) {
  const hasFixedRows = (element: Element) =>
    header.encoding !== "ascii" && element.properties.every((property) => !property.lengthType);
  const requireRows = (found: number) => {
    if (found >= vertices.count) return;
    throw truncated(path, `the header promises ${vertices.count} points, the file holds ${found}`);
  };
  const values = new Values(path, size, header);
  for (const element of header.elements.slice(0, header.elements.indexOf(vertices))) {
    if (hasFixedRows(element)) values.skip(element.count * rowBytes(element));
    else readRows(values, element);
  }
  if (!hasFixedRows(vertices)) {
    const spool = new RowSpool();
    const keep = (row: number[]) => {
      for (let i = 0; i < row.length; i++) row[i] *= fields[i].scale ?? 1;
      spool.addRow(row);
    };
    requireRows(readRows(values, vertices, keep));
    return spool.points(fields.map((field) => field.name));
  }
  const [start, recordLength] = [values.position, rowBytes(vertices)];
  const layout = { recordLength, fields, bigEndian: header.encoding === "binary_big_endian" };
  requireRows(Math.max(0, Math.floor((size - start) / recordLength)));
  const blockPoints = blockSizes(vertices.count);
  return {
    blockPoints,
    *read(blocks: readonly number[]) {
      for (const block of blocks) {
        const position = start + block * BLOCK_POINTS * recordLength;
        const length = blockPoints[block] * recordLength;
        yield Batch.ofRecords(readBytes(path, position, length, unfilledBytes(length)), layout);
      }
    },
  };
}

export function openPly(path: string, feedback: Feedback): CloudFile {
  const [name, { size }] = [baseName(path), requireFile(path)];
  const header = readPlyHeader(path, size);
  const vertices = header.elements.find((element) => element.name === "vertex");
  const fields = vertices ? fieldsOf(vertices) : [];
  if (!vertices || !XYZ.every((axis) => fields.some((field) => field.name === axis))) {
    throw new Refusal(`${name} has no vertices with x, y and z. Export it again as a point cloud.`);
  }
  const points = openVertices(path, size, header, vertices, fields);
  const attributes = fields.map(({ name, type, scale }): Attribute => ({
    name,
    type: scale ? "u16" : type,
  }));
  return {
    path,
    name,
    ...crsOfWkt(header.wkt ?? ""),
    attributes: inStandardOrder(attributes),
    blockPoints: points.blockPoints,
    *read(blocks) {
      for (const batch of points.read(blocks)) {
        const [x, y, z] = XYZ.map((axis) => batch.column(axis));
        const placed = batch.where((i) => Number.isFinite(x[i] + y[i] + z[i]));
        if (placed !== batch)
          feedback.warn(`Vertices of ${name} that have no position were skipped.`);
        yield placed;
      }
    },
  };
}

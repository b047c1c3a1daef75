// Writes made-up results in TELEMAC's format, for the sample and the tests. Nodes and steps count from 0.
import fs from "node:fs";

/** Nodes at whole numbers, row by row, with each square split from its lower left to its upper right. */
export function triangleGrid(columns: number, rows: number) {
  const count = (columns + 1) * (rows + 1);
  const x = Float64Array.from({ length: count }, (_, node) => node % (columns + 1));
  const y = Float64Array.from({ length: count }, (_, node) => Math.floor(node / (columns + 1)));
  const triangles = new Int32Array(6 * columns * rows);
  for (let square = 0; square < columns * rows; square++) {
    const low = square + Math.floor(square / columns);
    const high = low + columns + 1;
    triangles.set([low, low + 1, high + 1, low, high + 1, high], 6 * square);
  }
  return { x, y, triangles };
}

export interface SelafinOptions {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** A flat list of nodes, or a list of triples. */
  triangles: Int32Array | number[] | number[][];
  /** In seconds. */
  times?: number[];
  variables?: Record<string, (node: number, step: number) => number>;
  units?: Record<string, string>;
  double?: boolean;
  littleEndian?: boolean;
  /** Whole numbers that a reader adds to x and y. */
  origin?: number[];
  /** Year, month, day, hour, minute and second. */
  date?: number[];
  planes?: number;
}

/** One record is held at a time. */
export function writeSelafin(path: string, options: SelafinOptions): string {
  const { x, y, triangles, times = [0], variables = {}, units = {} } = options;
  const { double = false, littleEndian = false, origin = [0, 0], date, planes = 0 } = options;
  const file = fs.openSync(path, "w");
  const record = (bytes: Buffer) => {
    const count = Buffer.alloc(4);
    count[littleEndian ? "writeInt32LE" : "writeInt32BE"](bytes.length);
    for (const part of [count, bytes, count]) fs.writeFileSync(file, part);
  };
  const numbers = (values: Int32Array | Float32Array | Float64Array) => {
    const bytes = Buffer.from(values.buffer);
    record(littleEndian ? bytes : values.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32());
  };
  const integers = (values: number[]) => numbers(new Int32Array(values));
  const Reals = double ? Float64Array : Float32Array;
  const corners = new Int32Array(Array.isArray(triangles) ? triangles.flat() : triangles);
  const names = Object.keys(variables);

  record(Buffer.from("Made-up mesh".padEnd(80)));
  integers([names.length, 0]);
  for (const name of names)
    record(Buffer.from(name.padEnd(16) + (units[name] ?? "").padEnd(16), "latin1"));
  integers([1, 0, ...origin, 0, 0, planes, 0, 0, date ? 1 : 0]);
  if (date) integers(date);
  integers([corners.length / 3, x.length, 3, 1]);
  numbers(corners.map((node) => node + 1));
  numbers(new Int32Array(x.length));
  numbers(new Reals(x));
  numbers(new Reals(y));
  times.forEach((time, step) => {
    numbers(Reals.of(time));
    for (const name of names) {
      const values = new Reals(x.length);
      for (let node = 0; node < values.length; node++) values[node] = variables[name](node, step);
      numbers(values);
    }
  });
  fs.closeSync(file);
  return path;
}

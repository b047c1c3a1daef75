// Writers of made-up meshes. Nodes, faces and steps count from 0 in what they are given.
import fs from "node:fs";

/** Nodes at whole numbers, row by row, with each square split from its lower left to its upper right. */
export function triangleGrid(columns, rows) {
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

/**
 * `triangles` is a flat list of nodes, or a list of triples. `variables` maps each name to
 * `(node, step) => value`. `date` is year, month, day, hour, minute and second. One record is held at a time.
 */
export function writeSelafin(path, options) {
  const { x, y, triangles, times = [0], variables = {}, units = {} } = options;
  const { double = false, littleEndian = false, origin = [0, 0], date, planes = 0 } = options;
  const file = fs.openSync(path, "w");
  const record = (bytes) => {
    const count = Buffer.alloc(4);
    count[littleEndian ? "writeInt32LE" : "writeInt32BE"](bytes.length);
    for (const part of [count, bytes, count]) fs.writeFileSync(file, part);
  };
  const numbers = (values) => {
    const bytes = Buffer.from(values.buffer);
    record(littleEndian ? bytes : values.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32());
  };
  const integers = (values) => numbers(new Int32Array(values));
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

/** `faces` is a list of three or four nodes each. The ids default to 1, 2, 3 and so on. */
export function write2dm(path, options) {
  const { x, y, z, faces, nodeIds, faceIds } = options;
  const id = (node) => nodeIds?.[node] ?? node + 1;
  const elements = faces.map(
    (nodes, face) =>
      `${nodes.length === 3 ? "E3T" : "E4Q"} ${faceIds?.[face] ?? face + 1} ${nodes.map(id).join(" ")} 1`,
  );
  const nodes = Array.from(
    x,
    (_, node) => `ND ${id(node)} ${x[node]} ${y[node]} ${z?.[node] ?? 0}`,
  );
  fs.writeFileSync(path, ["MESH2D", ...elements, ...nodes, ""].join("\n"));
  return path;
}

/**
 * An ASCII DAT, or a binary one. `times` are seconds. `values` has a list for each step, of numbers or
 * of [x, y]. `flags`, if given, has a list for each step too, of 0 or 1 for each face.
 */
export function writeDat(path, options) {
  const { name, times, values, flags, julianDay, binary = false } = options;
  const isVector = Array.isArray(values[0][0]);
  if (!binary) {
    const header = [
      "DATASET",
      isVector ? "BEGVEC" : "BEGSCL",
      `ND ${values[0].length}`,
      `NAME "${name}"`,
      "TIMEUNITS Seconds",
    ];
    if (flags) header.push(`NC ${flags[0].length}`);
    if (julianDay) header.push(`RT_JULIAN ${julianDay}`);
    const steps = times.flatMap((time, step) => [
      `TS ${flags ? 1 : 0} ${time}`,
      ...(flags?.[step] ?? []),
      ...values[step].map((value) => [value].flat().join(" ")),
    ]);
    fs.writeFileSync(path, [...header, ...steps, "ENDDS", ""].join("\n"));
    return path;
  }
  const integers = (...numbers) => Buffer.from(Int32Array.from(numbers).buffer);
  const reals = (numbers) => Buffer.from(Float32Array.from(numbers).buffer);
  const parts = [
    integers(3000, 100, 3, 110, 4, 120, 1, 250, 2, isVector ? 140 : 130),
    ...(julianDay
      ? [integers(240), Buffer.of(1), Buffer.from(Float64Array.of(julianDay).buffer)]
      : []),
    integers(170, values[0].length, 180, flags?.[0].length ?? 0, 190),
    Buffer.from(name.padEnd(40, "\0"), "latin1"),
    ...times.flatMap((time, step) => [
      integers(200),
      Buffer.of(flags ? 1 : 0),
      reals([time]),
      Buffer.from(flags?.[step] ?? []),
      reals(values[step].flat()),
    ]),
    integers(210),
  ];
  fs.writeFileSync(path, Buffer.concat(parts));
  return path;
}

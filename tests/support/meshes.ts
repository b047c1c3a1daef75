// Writers of made-up meshes. Nodes, faces and steps count from 0 in what they are given.
import fs from "node:fs";

export { triangleGrid, writeSelafin } from "../../resources/samples/river/selafin.ts";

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

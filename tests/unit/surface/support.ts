import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { readSurface, writeSurface } from "../../../app/io/surface/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { scratchFolder } from "../../support/files.ts";

export const TAU = 2 * Math.PI;

/** By default with a pitch of 1 mm from the origin, and heights in µm. */
export function surfaceOf(columns, rows, heightAt, more = {}) {
  const { x0 = 0, y0 = 0, dx = 1, dy = 1 } = more;
  const values = Float64Array.from({ length: columns * rows }, (_, i) =>
    heightAt(x0 + (i % columns) * dx, y0 + Math.floor(i / columns) * dy),
  );
  const units = { xyUnit: "mm", zUnit: "um" };
  return { name: "surface.tif", columns, rows, x0, y0, dx, dy, ...units, ...more, values };
}

export function surfaceFile(...description) {
  const file = path.join(scratchFolder(), "surface.tif");
  writeSurface(file, surfaceOf(...description));
  return file;
}

/** Every valid sample must be near a function of its position. Gives how many there are. */
export function expectHeights(file, heightAt, tolerance = 1e-9) {
  const { values, ...lattice } = readSurface(file);
  const wanted = surfaceOf(lattice.columns, lattice.rows, heightAt, lattice).values;
  const isValid = (_, i) => !Number.isNaN(values[i]);
  expectNear(values.filter(isValid), wanted.filter(isValid), tolerance);
  return values.filter(isValid).length;
}

/** Both lists have NaN in the same places, and agree elsewhere. */
export function expectNear(found, wanted, tolerance = 1e-9) {
  expect(found.length).toBe(wanted.length);
  const agrees = (i) =>
    Object.is(found[i], wanted[i]) || Math.abs(found[i] - wanted[i]) <= tolerance;
  const at = [...found.keys()].find((i) => !agrees(i));
  expect(at, `${found[at]} should be ${wanted[at]}`).toBeUndefined();
}

/** A CSV of numbers, by column. */
export function columnsIn(file) {
  const [names, ...rows] = fs
    .readFileSync(file, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return Object.fromEntries(names.map((name, k) => [name, rows.map((row) => parseFloat(row[k]))]));
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function noise(seed = 1) {
  const random = new Random(seed);
  return () => random.normal();
}

/** Heights at whole x and y: waves of random phase, whose power falls as f to the -2(H + 1). */
export function selfAffine(side, hurst) {
  const random = new Random(7);
  const heights = new Float64Array(side * side);
  for (let ky = -side / 2 + 1; ky < side / 2; ky++) {
    const [cosines, sines] = [new Float64Array(side), new Float64Array(side)];
    for (let kx = ky > 0 ? 0 : 1; kx < side / 2; kx++) {
      const [amplitude, phase] = [Math.hypot(kx, ky) ** -(hurst + 1), TAU * random.uniform()];
      for (let x = 0; x < side; x++) {
        cosines[x] += amplitude * Math.cos((TAU * kx * x) / side + phase);
        sines[x] += amplitude * Math.sin((TAU * kx * x) / side + phase);
      }
    }
    for (let y = 0; y < side; y++) {
      const [cos, sin] = [Math.cos((TAU * ky * y) / side), Math.sin((TAU * ky * y) / side)];
      for (let x = 0; x < side; x++) heights[y * side + x] += cosines[x] * cos - sines[x] * sin;
    }
  }
  return (x, y) => heights[y * side + x];
}

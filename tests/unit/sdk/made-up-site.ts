// One made-up valley as every kind of data, from which any tool's parameters can be filled in.
import fs from "node:fs";
import path from "node:path";
import { isRequired } from "../../../app/common/param-rules.ts";
import { parseCloudCrs } from "../../../app/io/cloud/index.ts";
import { esriWkt } from "../../../app/io/crs/crs.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { cloudFile } from "../../support/clouds.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";
import { rasterFile, rowsOf } from "../../support/run-tool.ts";

const WEST = 500_000;
const SOUTH = 5_200_000;
const SIDE = 48;
export const UTM = "EPSG:32633";

const heightAt = (x, y, seed) =>
  100 +
  0.05 * x +
  0.1 * Math.abs(y - 24.3) +
  0.2 * Math.sin(x / 3 + seed) * Math.cos(y / 4) +
  seed / 8;

/**
 * How the data is saved: its `crs`, the `unit` of its heights as a symbol and metres, a `gap` that
 * is "declared" or "undeclared", and a `stray` point. Inputs with another `seed` differ a little.
 */
function raster({ crs, unit, gap, seed }) {
  const code = gap === "declared" ? NaN : -9999;
  const rows = rowsOf(SIDE, SIDE, (column, row) =>
    gap && column >= 20 && column < 23 && row >= 10 && row < 13
      ? code
      : heightAt(column + 0.5, SIDE - row - 0.5, seed) / (unit?.metres ?? 1),
  );
  return rasterFile(rows, { crs, unit: unit?.symbol, name: `ground-${seed}.tif` });
}

function scattered(count, { unit, gap, stray, seed }) {
  const random = new Random(seed + 1);
  const [x, y] = [0, 1].map(() =>
    Array.from({ length: count }, () => (1 + random.below(100 * SIDE - 2)) / 100),
  );
  const z = x.map((_, i) => heightAt(x[i], y[i], seed) / (unit?.metres ?? 1));
  const extra = [
    ...(gap === "undeclared" ? [[20, 20, -9999]] : []),
    ...(stray ? [[20, 6e5, z[0]]] : []),
  ];
  for (const point of extra) [x, y, z].forEach((column, i) => column.push(point[i]));
  return { x: x.map((east) => WEST + east), y: y.map((north) => SOUTH + north), z };
}

function pointTable(saved, { z, ...columns } = scattered(300, saved)) {
  const all = { ...columns, [saved.unit ? `z (${saved.unit.symbol})` : "z"]: z };
  const lines = z.map((_, i) => Object.values(all).map((column) => column[i]));
  const file = scratchFile(`points-${saved.seed}.csv`, [Object.keys(all), ...lines].join("\n"));
  fs.writeFileSync(file.replace(/csv$/, "prj"), esriWkt(saved.crs));
  return file;
}

function cloud(saved) {
  const points = scattered(5000, saved);
  const all = (value) => points.x.map(() => value);
  const columns = {
    ...points,
    classification: all(2),
    return_number: all(1),
    number_of_returns: all(1),
  };
  // LAS has no code for centimetres, and gap codes come with text.
  if (saved.unit?.symbol === "cm" || saved.gap) return pointTable(saved, columns);
  return cloudFile(columns, parseCloudCrs(saved.unit ? `${saved.crs}+8228` : saved.crs));
}

function shapes(geometry, { crs }) {
  const at = (x, y) => [WEST + x, SOUTH + y];
  const shape =
    geometry === "line"
      ? { type: "LineString", coordinates: [at(44, 24.3), at(24, 24.3), at(4, 24.3)] }
      : { type: "Polygon", coordinates: [[at(4, 4), at(44, 4), at(44, 44), at(4, 44), at(4, 4)]] };
  const file = path.join(scratchFolder(), "shapes.gpkg");
  return writeVector(file, { crs, fields: [] }, [{ geometry: shape, attributes: {} }]);
}

/** The input that a parameter is, or may be, with the needs of the list around it. */
export function inputOf(spec) {
  if (spec.kind === "input") return spec;
  const inner = spec.kind === "list" ? [spec.item] : spec.kind === "either" ? spec.options : [];
  const found = inner.map(inputOf).find(Boolean);
  return found && { ...found, needs: found.needs ?? spec.needs };
}

/** "raster", "cloud", "points" or "shapes". Undefined for a kind of file that has no place on a map. */
export function kindOf(spec) {
  const { accepts = [], geometry, extensions } = inputOf(spec) ?? {};
  const kind = extensions ? undefined : accepts[0];
  if (kind === "vector") return geometry === "point" ? "points" : "shapes";
  return { raster: "raster", surface: "raster", cloud: "cloud" }[kind];
}

const files = new Map();

function fileFor(spec, saved) {
  const kind = kindOf(spec);
  const { geometry } = inputOf(spec);
  const key = JSON.stringify([kind, geometry, saved]);
  const makers = { raster, cloud, points: pointTable, shapes: () => shapes(geometry, saved) };
  if (!files.has(key)) files.set(key, makers[kind](saved));
  return files.get(key);
}

/** The value of an input parameter. */
export function dataFor(spec, saved) {
  if (spec.kind !== "list" || spec.single) return fileFor(spec, saved);
  const count = Math.max(1, spec.minLength ?? 1);
  return Array.from({ length: count }, (_, i) => fileFor(spec, { ...saved, seed: saved.seed + i }));
}

function plainValue(name, spec) {
  if (name === "cellSize") return 2;
  if (!isRequired(spec)) return undefined;
  if (spec.kind === "choice") return Object.keys(spec.options)[0];
  if (spec.kind === "number") return Math.min(spec.max ?? 5, Math.max(spec.min ?? 5, 5));
  if (spec.kind === "point") return [WEST + 4.5, SOUTH + 24.3];
  if (spec.kind === "points") return [4.5, 40.5].map((x) => [WEST + x, SOUTH + 24.3]);
  if (spec.kind === "either") return plainValue(name, { ...spec.options[0], optional: false });
  return undefined;
}

/** What a tool requires, and the input `tried`. `savedAs(name)` says how each input is saved. */
export function paramsFor(tool, tried, savedAs) {
  const entries = Object.entries(tool.params).map(([name, spec], place) => {
    const isData = kindOf(spec) && (name === tried || (isRequired(spec) && spec.kind !== "either"));
    const saved = { crs: UTM, seed: place % 4, ...savedAs(name) };
    return [name, isData ? dataFor(spec, saved) : plainValue(name, spec)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

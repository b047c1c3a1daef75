// Surfaces as text: a plain matrix, one with its axes, points on a lattice, and two exports.
import fs from "node:fs";
import { Refusal } from "../../common/errors.ts";
import { sortedValid } from "../../math/statistics/statistics.ts";
import { matchingColumns, type Matrix } from "../table/index.ts";
import type { Reading } from "./instrument-file.ts";
import { isScaleLabel, withStatedScale } from "./stated-scale.ts";
import { blankCode, newSamples, reverseRows, type Surface } from "./surface.ts";
import { canConvert, isLength, normalUnit, unitFactor } from "./units.ts";

export type TextFormat = "gwyddion-text" | "4d-csv" | "xyz" | "matrix-axes" | "matrix";
type Found = Reading["surface"];

const NUMBER = String.raw`([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?)`;
const QUANTITY = new RegExp(String.raw`^[\s,;]*${NUMBER}\s*([^\s,;]*)[\s,;]*$`, "i");
/** The share of a pitch by which a coordinate may be off its place. */
const MOST_UNEVEN = 0.05;

/** The header lines of the form "label: text", with the number and unit if the text is those. */
function fieldsOf({ linesAbove }: Matrix) {
  return linesAbove.flatMap((line) => {
    const colon = line.indexOf(":");
    if (colon < 0) return [];
    const [label, text] = [line.slice(0, colon).replace("#", ""), line.slice(colon + 1)];
    const [, number = "NaN", unit = ""] = QUANTITY.exec(text) ?? [];
    const quantity = { value: Number(number.replace(",", ".")), unit: normalUnit(unit) };
    return { label: label.trim(), text: text.trim(), comment: /^\s*#/.test(line), ...quantity };
  });
}

const fieldNamed = (matrix: Matrix, name: string) =>
  fieldsOf(matrix).find(({ label }) => label.toLowerCase() === name);

/** Gwyddion translates its labels, so its width and height are known by their units. */
const sidesOf = (matrix: Matrix) =>
  fieldsOf(matrix).filter((f) => f.comment && isLength(f.unit) && !isScaleLabel(f.label));

function plain({ columns, rows, values }: Matrix): Found {
  return { columns, rows, x0: 0, y0: 0, dx: 1, dy: 1, xyUnit: "px", zUnit: "", values };
}

function fromGwyddion(matrix: Matrix): Found {
  const [width, height] = sidesOf(matrix);
  const factor = unitFactor(height.unit, width.unit, `The height of ${matrix.label}`);
  // The unit of the values is the one line that follows the sides, in any language.
  const fields = fieldsOf(matrix);
  const afterSides = fields[fields.findIndex(({ label }) => label === height.label) + 1];
  const translated = afterSides && isLength(normalUnit(afterSides.text)) ? afterSides : undefined;
  return {
    ...plain(matrix),
    dx: width.value / matrix.columns,
    dy: (factor * height.value) / matrix.rows,
    xyUnit: width.unit,
    zUnit: normalUnit((fieldNamed(matrix, "value units") ?? translated)?.text ?? ""),
    values: reverseRows(matrix.values, matrix.columns),
  };
}

function from4D(matrix: Matrix): Found {
  const [pitch, aspect, wave] = ["xpix", "aspect", "wavelength"].map((name) => {
    const { value = 1, unit = "", text } = fieldNamed(matrix, name) ?? {};
    if (!Number.isNaN(value)) return { value, unit };
    throw new Refusal(`${matrix.label} gives ${name} as "${text}". Correct it to a number.`);
  });
  return {
    ...plain(matrix),
    dx: pitch.value * aspect.value,
    dy: pitch.value,
    xyUnit: pitch.unit || "px",
    zUnit: wave.unit,
    values: matrix.values.map((waves) => waves * wave.value),
  };
}

function evenAxis(places: Float64Array, axis: string, label: string): [number, number] {
  const pitch = places.length > 1 ? (places.at(-1)! - places[0]) / (places.length - 1) : 1;
  const stray = places.find(
    (place, i) => !(Math.abs(place - places[0] - i * pitch) <= MOST_UNEVEN * Math.abs(pitch)),
  );
  if (stray === undefined) return [places[0], pitch];
  throw new Refusal(
    `The ${axis} coordinates of ${label} are not evenly spaced: ${stray} is off its place. ` +
      "Grid the points first, with Points to raster. If the file is a plain matrix, choose that format.",
  );
}

const columnOf = ({ columns, rows, values }: Matrix, column: number) =>
  new Float64Array(rows).map((_, row) => values[row * columns + column]);

/** The columns headed x, y and z, if there is one of each. */
function namedAxes({ headings }: Matrix) {
  const found = ["x", "y", "z"].map((name) => matchingColumns(headings, name));
  return found.every(({ length }) => length === 1) ? found.flat() : undefined;
}

function fromPoints(matrix: Matrix): Found {
  const named = namedAxes(matrix);
  const [x, y, z] = [0, 1, 2].map((k) => columnOf(matrix, named?.[k].index ?? k));
  const unplaced = x.findIndex((value, i) => Number.isNaN(value + y[i]) && !Number.isNaN(z[i]));
  if (unplaced >= 0) {
    throw new Refusal(
      `Point ${unplaced + 1} of ${matrix.label} lacks x or y. Correct or remove it.`,
    );
  }
  const [xs, ys] = [x, y].map((all) => sortedValid(all).filter((v, i, s) => v !== s[i - 1]));
  const [[x0, dx], [y0, dy]] = [evenAxis(xs, "x", matrix.label), evenAxis(ys, "y", matrix.label)];
  const [columns, rows] = [xs.length, ys.length];
  const values = newSamples(columns, rows, matrix.label).fill(NaN);
  z.forEach((height, i) => {
    const node = Math.round((y[i] - y0) / dy) * columns + Math.round((x[i] - x0) / dx);
    if (node >= 0) values[node] = height;
  });
  const [xUnit, yUnit, zUnit] = [0, 1, 2].map((k) => normalUnit(named?.[k].unit ?? ""));
  const isStated = xUnit !== "" && canConvert(yUnit, xUnit);
  const xyUnit = isStated ? xUnit : "px";
  const factor = isStated ? unitFactor(yUnit, xUnit, `The y of ${matrix.label}`) : 1;
  return { columns, rows, x0, y0: factor * y0, dx, dy: factor * dy, xyUnit, zUnit, values };
}

function fromMatrixWithAxes(matrix: Matrix): Found {
  const [columns, rows] = [matrix.columns - 1, matrix.rows - 1];
  const [x0, dx] = evenAxis(matrix.values.subarray(1, matrix.columns), "x", matrix.label);
  const [y0, dy] = evenAxis(columnOf(matrix, 0).subarray(1), "y", matrix.label);
  const values = newSamples(columns, rows, matrix.label);
  for (let row = 0; row < rows; row++) {
    const start = (row + 1) * matrix.columns + 1;
    values.set(matrix.values.subarray(start, start + columns), row * columns);
  }
  return { ...plain(matrix), columns, rows, x0, y0, dx, dy, values };
}

function hasAxes(matrix: Matrix): boolean {
  const edges = [matrix.values.subarray(1, matrix.columns), columnOf(matrix, 0).subarray(1)];
  return edges.every((edge) => edge.length > 0 && !edge.some(Number.isNaN));
}

/** Detection takes the first that fits. */
const LAYOUTS: Record<TextFormat, { needs: string; fits(m: Matrix): boolean; read: typeof plain }> =
  {
    "gwyddion-text": {
      needs: "header lines with its width and height",
      fits: (matrix) => sidesOf(matrix).length >= 2,
      read: fromGwyddion,
    },
    "4d-csv": {
      needs: 'a header line "xpix"',
      fits: (matrix) => fieldNamed(matrix, "xpix") !== undefined,
      read: from4D,
    },
    xyz: {
      needs: "three columns, or columns headed x, y and z",
      fits: (matrix) => matrix.columns === 3 || namedAxes(matrix) !== undefined,
      read: fromPoints,
    },
    "matrix-axes": {
      needs: "coordinates in its first row and column",
      fits: hasAxes,
      read: fromMatrixWithAxes,
    },
    matrix: { needs: "numbers", fits: () => true, read: plain },
  };

/** No instrument measures a map that is two samples wide and this long. */
const SHORTEST_PROFILE = 10;

/** Distances beside heights, perhaps with a running number or a flag as a third column. */
function isProfile(matrix: Matrix): boolean {
  const { columns, rows } = matrix;
  const rises = (column: number) =>
    columnOf(matrix, column).every((value, i, all) => i === 0 || value > all[i - 1]);
  if (rows === 2) return columns >= SHORTEST_PROFILE;
  if (columns === 2) return rows >= SHORTEST_PROFILE || (rows > 3 && rises(0));
  if (columns !== 3 || rows <= 3 || !rises(0)) return false;
  // Points along one row of a lattice share their y.
  return new Set(columnOf(matrix, 1)).size > 1;
}

function detect(matrix: Matrix): TextFormat {
  // Points always have an x, so an empty first cell is the corner of a matrix with its axes.
  const cornered = Number.isNaN(matrix.values[0]) && hasAxes(matrix);
  const found = (Object.keys(LAYOUTS) as TextFormat[]).find((format) =>
    format === "matrix-axes"
      ? cornered
      : LAYOUTS[format].fits(matrix) && !(format === "xyz" && cornered),
  )!;
  if ((found !== "matrix" && found !== "xyz") || !isProfile(matrix)) return found;
  throw new Refusal(
    `${matrix.label} seems to be a line profile, of distances and heights, and no surface. Choose a measurement of an area. ` +
      `If it is a matrix of ${matrix.columns} × ${matrix.rows} heights, say so under “Format” ("format") in Import a surface.`,
    "format",
  );
}

export function surfaceOfMatrix(
  matrix: Matrix,
  format = detect(matrix),
  { firstRow, noData }: { firstRow?: "bottom" | "top"; noData?: number } = {},
): Reading & { format: TextFormat } {
  const { needs, fits, read } = LAYOUTS[format];
  if (!fits(matrix)) {
    throw new Refusal(
      `${matrix.label} cannot be read as ${format}, which needs ${needs}. Choose another format.`,
      "format",
    );
  }
  if (format === "matrix" && firstRow === "top") reverseRows(matrix.values, matrix.columns);
  // Its heights may be scaled next, and the code with them.
  if (format === "4d-csv" || format === "matrix") blankCode(matrix.values, noData);
  const header = Object.fromEntries(fieldsOf(matrix).map(({ label, text }) => [label, text]));
  const surface = read(matrix);
  return { surface, ...(format === "matrix" && withStatedScale(surface, matrix)), header, format };
}

/** Rows from the bottom up, split by spaces, with `nan` for no-data. */
export function writeMatrix(path: string, surface: Surface, withAxes: boolean): void {
  const { columns, rows, x0, y0, dx, dy, values } = surface;
  const file = fs.openSync(path, "w");
  const write = (label: number, cells: Float64Array) => {
    const line = `${withAxes ? `${label} ` : ""}${cells.join(" ")}\n`;
    fs.writeFileSync(file, line.replaceAll("NaN", "nan"));
  };
  const xs = new Float64Array(columns).map((_, i) => x0 + i * dx);
  if (withAxes) write(NaN, xs);
  for (let j = 0; j < rows; j++)
    write(y0 + j * dy, values.subarray(j * columns, (j + 1) * columns));
  fs.closeSync(file);
}

import { bandParam, crsParam } from "../../../sdk/common-params.ts";
import type { Crs, Point } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import type { FieldValue } from "../../../contract/geometry.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";
import { epsilonOf, parseCrs } from "../../../io/crs/crs.ts";
import { type Cells } from "../../../io/raster/index.ts";
import { CsvWriter } from "../../../io/table/index.ts";
import { transformerOnto } from "../../../io/crs/transform.ts";
import { uniqueNames } from "../../../io/vector/index.ts";
import { pointsOf } from "../../../math/geometry/geometry.ts";
import { cellCentre, cellIndexer, TILE, type Grid } from "../../../math/grid/grid.ts";
import { POINTS_FIELD, readingParams } from "../survey-points.ts";

const params = {
  raster: rasterInput({
    label: "Raster",
    help: "The one whose cells are looked up.",
    needs: {},
    band: "band",
    keepLayout: true,
  }),
  // They stay in their own CRS, since the table repeats their coordinates as they were given.
  points: vectorInput({
    ...POINTS_FIELD,
    help: "A table or layer of points. Give this, positions or cells.",
    needs: {},
    only: "point",
    optional: true,
  }),
  coordinates: p.points({
    label: "Positions",
    help: "Typed in, or picked on the map.",
    of: "raster",
    shape: "points",
    optional: true,
  }),
  cells: p.list(
    p.list(p.integer({ label: "Number" }), {
      label: "Cell",
      places: ["Column", "Row"],
      minLength: 2,
      maxLength: 2,
    }),
    { label: "Cells", help: "Columns and rows, counted from 0.", optional: true, advanced: true },
  ),
  crs: {
    ...crsParam,
    label: "Coordinate system of the positions",
    help: "By default that of their file, or else the raster's.",
  },
  band: bandParam("raster"),
  ...readingParams,
};

const COLUMNS = ["x", "y", "column", "row", "cell_x", "cell_y", "value"];

interface Places {
  /** As they were given. NaN for a feature with no point. */
  positions: Point[];
  /** Each one's cell, counted row by row, or -1 outside. */
  cells: number[];
  others?: { names: string[]; rows: FieldValue[][] };
}

function placesOf(given: Parsed<typeof params>, grid: Grid, feedback: Feedback): Places {
  const { points, coordinates, cells } = given;
  if ([points, coordinates, cells].filter((one) => one !== undefined).length !== 1) {
    throw new Refusal(
      'Give just one of these to look up: points, positions ("coordinates") or cells.',
      "points",
    );
  }
  if (cells) {
    const isInside = (column: number, row: number) =>
      column >= 0 && row >= 0 && column < grid.columns && row < grid.rows;
    return {
      positions: cells.map(([column, row]) => cellCentre(grid.transform, column, row)),
      cells: cells.map(([column, row]) =>
        isInside(column, row) ? row * grid.columns + column : -1,
      ),
    };
  }

  const cellAt = cellIndexer(grid, epsilonOf(grid.crs));
  function cellsOf(positions: Point[], crs: Crs | null, name: string): number[] {
    const transformer = transformerOnto(crs, grid.crs, name, feedback);
    return positions.map((at) =>
      Number.isNaN(at[0]) ? -1 : cellAt(...(transformer?.point(...at) ?? at)),
    );
  }
  if (coordinates) {
    const crs = given.crs === undefined ? grid.crs : parseCrs(given.crs);
    return { positions: coordinates, cells: cellsOf(coordinates, crs, "The list of positions") };
  }

  const layer = points!;
  const names = layer.fields
    .map(({ name }) => name)
    .filter((name) => !layer.coordinateFields.includes(name));
  const positions: Point[] = [];
  const rows: FieldValue[][] = [];
  for (const { geometry, attributes } of layer.features()) {
    const own = pointsOf(geometry);
    for (const [x, y] of own.length > 0 ? own : [[NaN, NaN]]) {
      positions.push([x, y]);
      rows.push(names.map((name) => attributes[name]));
    }
  }
  return { positions, cells: cellsOf(positions, layer.crs, layer.name), others: { names, rows } };
}

/** Reads each tile that holds one of the cells once. */
function valuesOfCells({ grid, read }: Cells, cells: number[]): Float64Array {
  const placeOf = (cell: number) => [cell % grid.columns, Math.floor(cell / grid.columns)];
  const tiles = new Map<number, number[]>();
  cells.forEach((cell, i) => {
    if (cell < 0) return;
    const [column, row] = placeOf(cell);
    const corner = cell - (row % TILE) * grid.columns - (column % TILE);
    if (!tiles.has(corner)) tiles.set(corner, []);
    tiles.get(corner)!.push(i);
  });
  const values = new Float64Array(cells.length).fill(NaN);
  for (const [corner, members] of tiles) {
    const [left, top] = placeOf(corner);
    const tile = read({ column: left, row: top, columns: TILE, rows: TILE });
    for (const i of members) {
      const [column, row] = placeOf(cells[i]);
      values[i] = tile[(row - top) * TILE + column - left];
    }
  }
  return values;
}

export const locate = defineTool({
  id: "geo.locate",
  title: "Raster values at points",
  summary:
    "Finds the cell and the value of a raster at each point, or the position of given cells.",
  help: "Each point gets the value of the cell that holds it, with no interpolation. A point on an edge belongs to the cell east or south of it. Columns and rows count from 0, in the order in which the file stores them. Points outside the raster stay in the table, with those columns empty.",
  tags: [
    "sample",
    "extract",
    "pixel",
    "look up",
    "coords2offset",
    "offset2coords",
    "extract values to points",
    "sample raster values",
    "point sampling",
  ],
  params,
  values: {
    points: { label: "Points", headline: true },
    outside: { label: "Outside the raster", headline: true },
  },
  outputs: { table: { label: "Values at the points", kind: "table", show: true } },

  run(given, context) {
    const { grid, name } = given.raster;
    const { positions, cells, others } = placesOf(given, grid, context);
    const values = valuesOfCells(given.raster, cells);

    const path = context.output("located.csv");
    const table = new CsvWriter(path, uniqueNames([...COLUMNS, ...(others?.names ?? [])]));
    cells.forEach((cell, i) => {
      const [column, row] =
        cell < 0 ? [NaN, NaN] : [cell % grid.columns, Math.floor(cell / grid.columns)];
      const centre = cellCentre(grid.transform, column, row);
      table.write([...positions[i], column, row, ...centre, values[i], ...(others?.rows[i] ?? [])]);
    });
    table.close();
    const outside = cells.filter((cell) => cell < 0).length;
    if (outside > 0 && outside === cells.length) {
      context.warn(`Every point lies outside ${name}. Check the coordinates and their CRS.`);
    }
    return { values: { points: cells.length, outside }, outputs: { table: path } };
  },
});

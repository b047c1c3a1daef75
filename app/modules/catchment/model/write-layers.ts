// The layers beside a model's maps, which tell the tools that read its runs what its cells stand for.
import type { Feature, Field, FieldType } from "../../../contract/geometry.ts";
import { writeRaster } from "../../../io/raster/index.ts";
import { carriedFields, writeVector } from "../../../io/vector/index.ts";
import type { Grid } from "../../../math/grid/grid.ts";
import { centreOf, colRowOf, DIRECTION_STEPS, type OutputPath } from "../../erosion/index.ts";
import { fieldsOf } from "../display.ts";
import { lengthOf } from "../layers/shapes.ts";
import { TILLAGE_FLAGS } from "../layers/specs.ts";
import type { Basin } from "./basins.ts";
import type { Model } from "./build.ts";
import type { Strip } from "./factors.ts";
import { numbersOf, type Parcel, type Parcels } from "./parcels.ts";
import type { Segment } from "./rivers.ts";

/** More would take longer to write than all the rest. */
const MAX_ARROWS = 50_000;

type Columns<Item> = Record<
  string,
  [FieldType, (item: Item, i: number) => string | number | undefined]
>;

/** @param kept the items' own columns, which follow the model's */
function writeFeatures<Item extends Pick<Feature, "geometry"> & Partial<Feature>>(
  path: string,
  grid: Grid,
  items: Item[],
  columns: Columns<Item>,
  kept: Field[] = [],
) {
  if (items.length === 0) return undefined;
  const entries = Object.entries(columns);
  const fields = fieldsOf(Object.fromEntries(entries.map(([name, [type]]) => [name, type])));
  const carried = carriedFields(kept, Object.keys(columns));
  fields.push(...carried.fields);
  const features = items.map((item, i) => ({
    geometry: item.geometry,
    attributes: Object.fromEntries([
      ...entries.map(([name, [, valueOf]]) => [name, valueOf(item, i) ?? null]),
      ...Object.entries(carried.valuesOf(item.attributes)),
    ]),
  }));
  return writeVector(path, { crs: grid.crs, fields }, features);
}

export function writeIds(path: string, grid: Grid, values: Int32Array): string {
  writeRaster(path, { ...grid, values }, { dataType: "int32" });
  return path;
}

function writeRivers(path: string, grid: Grid, segments: Segment[]) {
  const lines = segments.map((each) => ({
    ...each,
    geometry: { type: "LineString" as const, coordinates: each.line },
  }));
  return writeFeatures(path, grid, lines, {
    segment: ["integer", ({ number }) => number],
    length_m: ["real", ({ line }) => lengthOf(line)],
    rank: ["integer", ({ rank }) => rank],
    shreve: ["integer", ({ shreve }) => shreve],
    cells: ["integer", ({ cells }) => cells],
  });
}

function writeParcels(path: string, grid: Grid, { list, layer }: Parcels, cells: Int32Array) {
  const flags: Columns<Parcel> = {};
  for (const flag of TILLAGE_FLAGS) flags[flag] = ["integer", ({ values }) => values[flag] ?? 0];
  return writeFeatures(
    path,
    grid,
    list,
    {
      nr: ["integer", ({ nr }) => nr],
      land_use: ["text", ({ values }) => values.land_use ?? "field"],
      c: ["real", ({ values }) => values.c],
      c_reduct: ["real", ({ values }) => values.c_reduct ?? 0],
      ...flags,
      cells: ["integer", (_, i) => cells[i]],
    },
    layer!.keptFields,
  );
}

export function writeStrips(
  path: string,
  grid: Grid,
  strips: Strip[],
  cells: ArrayLike<number>,
  kept?: Field[],
) {
  return writeFeatures(
    path,
    grid,
    strips,
    {
      nr: ["integer", ({ nr }) => nr],
      width: ["real", ({ width }) => width],
      c: ["real", ({ c }) => c],
      ktc: ["real", ({ ktc }) => ktc],
      trapping_pct: ["real", ({ trappingPercent }) => trappingPercent],
      cells: ["integer", (_, i) => cells[i]],
    },
    kept,
  );
}

export function writeBasins(path: string, grid: Grid, basins: Basin[], kept?: Field[]) {
  return writeFeatures(
    path,
    grid,
    basins,
    {
      buffer: ["integer", ({ number }) => number],
      nr: ["integer", ({ nr }) => nr],
      cells: ["integer", ({ cells }) => cells.length],
      outlet_col: ["integer", ({ outlet }) => colRowOf(grid, outlet)[0]],
      outlet_row: ["integer", ({ outlet }) => colRowOf(grid, outlet)[1]],
      efficiency: ["real", ({ values }) => values.efficiency],
    },
    kept,
  );
}

/** A small arrow on each cell of a river, ditch or dam. */
function writeDirections(path: string, { site: { grid, cellSize }, rivers, ditches, dams }: Model) {
  const arrows: (Pick<Feature, "geometry"> & { kind: string })[] = [];
  for (const [kind, codes = []] of Object.entries({
    river: rivers?.directions,
    ditch: ditches,
    dam: dams,
  })) {
    for (let cell = 0; cell < codes.length; cell++) {
      if (codes[cell] === 0) continue;
      const [[x, y], [east, south]] = [centreOf(grid, cell), DIRECTION_STEPS[codes[cell]]];
      const coordinates = [-0.35, 0.35].map((part) => [
        x + part * east * cellSize,
        y - part * south * cellSize,
      ]);
      if (arrows.push({ kind, geometry: { type: "LineString", coordinates } }) > MAX_ARROWS)
        return undefined;
    }
  }
  return writeFeatures(path, grid, arrows, { kind: ["text", ({ kind }) => kind] });
}

export function writeLayers(model: Model, output: OutputPath): Record<string, string | undefined> {
  const { site, parcels, strips, cover, rivers, basins } = model;
  const { grid } = site;
  const paths: Record<string, string | undefined> = {
    rivers: writeRivers(output("rivers.gpkg"), grid, rivers?.segments ?? []),
    buffers: writeBasins(output("buffers.gpkg"), grid, basins?.list ?? [], basins?.fields),
    directions: writeDirections(output("directions.gpkg"), model),
  };
  if (parcels.list.length > 0) {
    const { ids, cells } = numbersOf(parcels.list, parcels.places);
    paths.parcelIds = writeIds(output("parcel_ids.tif"), grid, ids);
    paths.parcels = writeParcels(output("parcels.gpkg"), grid, parcels, cells);
  }
  if (strips.length > 0) {
    const { ids, cells } = numbersOf(strips, cover.stripPlaces);
    paths.stripIds = writeIds(output("strip_ids.tif"), grid, ids);
    paths.grassStrips = writeStrips(
      output("grass_strips.gpkg"),
      grid,
      strips,
      cells,
      model.stripFields,
    );
    const lost = strips.filter((_, i) => cells[i] === 0).length;
    if (lost > 0) {
      site.feedback.warn(
        `${lost} of the ${strips.length} grass strips got no cell, since rivers, roads, water or other strips take them. Draw them wider.`,
      );
    }
  }
  return paths;
}

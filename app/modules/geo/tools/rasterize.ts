import { gridParams, VECTOR_FILLS, vectorParams } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { roundStep } from "../../../graphics/charts/axes.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent, step, type Feedback } from "../../../common/feedback.ts";
import type { LayerFeature } from "../../../contract/geometry.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";
import { warnOfStrays } from "../../../sdk/inputs/points.ts";
import { CELL_TYPES, isFloat, RasterWriter, type CellType } from "../../../io/raster/index.ts";
import { type VectorLayer } from "../../../io/vector/index.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { boundsOf, wholeOf } from "../../../math/grid/grid.ts";
import { ShapeCells, shapeFinder } from "../../../math/grid/shape-cells.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { RASTER_VALUES, rasterResult } from "../raster-result.ts";
import { requestedGrid } from "../requested-grid.ts";
import { findStrays } from "../../../math/geometry/strays.ts";
import { pointsOf, surveyOf } from "../../../math/geometry/geometry.ts";

/** Along the longer side of the layer. */
const PROPOSED_CELLS = 1500;
const USUAL_NO_DATA = -9999;

const params = {
  vector: vectorInput({
    label: "Layer",
    help: "Polygons, lines or points. Where they overlap, the later one wins.",
    needs: { map: "placed", with: "like" },
    fills: VECTOR_FILLS,
  }),
  field: p.field({
    label: "Field with the values",
    help: "Features in which it is empty are left out. Without one, all get the same value.",
    of: "vector",
    numeric: true,
    optional: true,
  }),
  value: p.number({
    label: "Value",
    help: "For every feature, if no field is chosen.",
    default: 1,
    when: { field: [null] },
  }),
  ...gridParams("vector"),
  allTouched: p.boolean({
    label: "Take every cell that is touched",
    help: "Otherwise a polygon takes only the cells whose centre it holds.",
    default: false,
  }),
  background: p.number({
    label: "Value of the other cells",
    help: "By default they are empty.",
    optional: true,
    advanced: true,
  }),
  dataType: p.choice({
    label: "Type of the cells",
    help: "The types with int in their name hold only whole numbers.",
    options: Object.fromEntries(Object.keys(CELL_TYPES).map((type) => [type, type])) as Record<
      CellType,
      string
    >,
    default: "float32",
    advanced: true,
  }),
  noData: p.number({
    label: "No-data value",
    help: "Marks the empty cells. By default -9999, or the greatest value of a type with no sign.",
    optional: true,
    advanced: true,
  }),
  ...vectorParams("vector"),
};

function requireStorable(value: number, type: CellType, what: string, parameter: string): void {
  const { min, max } = CELL_TYPES[type];
  if (value >= min && value <= max && (isFloat(type) || Number.isInteger(value))) return;
  const range = isFloat(type) ? "numbers" : "whole numbers in the range";
  throw new Refusal(
    `${what} is ${value}, and cells of the type ${type} ("dataType") can hold only ${range} from ${min} to ${max}. Choose another type or value.`,
    parameter,
  );
}

/** The features that have a shape and a value. */
function valuedFeatures(layer: VectorLayer, all: LayerFeature[], given: Parsed<typeof params>) {
  const field = given.field && layer.field(given.field, { numeric: true, parameter: "field" });
  return all.flatMap(({ geometry, attributes, index }) => {
    const value = field ? attributes[field.name] : given.value;
    if (!geometry || typeof value !== "number") return [];
    requireStorable(value, given.dataType, `The value of feature ${index + 1}`, "dataType");
    return [{ geometry, value }];
  });
}

/** Of all features but stray points, so that rasters of different fields have the same grid. */
function boundsOfLayer(layer: VectorLayer, all: LayerFeature[], feedback: Feedback) {
  if (layer.geometry !== "point") return surveyOf(all).extent;
  const points = all.flatMap(({ geometry, index }) =>
    pointsOf(geometry).map(([x, y]) => ({ x, y, index })),
  );
  const columns = (some: typeof points) =>
    [some.map(({ x }) => x), some.map(({ y }) => y)] as const;
  const strays = new Set(findStrays(...columns(points)).map((i) => points[i]));
  const described = [...strays].map(({ x, y, index }) => `feature ${index + 1} (${x}, ${y})`);
  warnOfStrays(layer.name, described, true, feedback);
  return boundsOf(...columns(points.filter((point) => !strays.has(point))));
}

export const rasterize = defineTool({
  id: "geo.rasterize",
  title: "Shapes to raster",
  summary: "Burns polygons, lines or points into a raster.",
  help: `A polygon takes the cells whose centre it holds, or on request all that it overlaps. A line takes every cell that it passes through, and a point its own cell.

To make a mask or a map of classes that lines up with another raster, take the grid from that raster. To fill the gaps between points, use "Grid points" instead.`,
  tags: [
    "rasterize",
    "burn",
    "mask",
    "vector to raster",
    "plain_raster",
    "polygons to raster",
    "lines to raster",
    "feature to raster",
  ],
  params,
  values: RASTER_VALUES,
  outputs: { raster: { label: "Shapes as a raster", kind: "raster", show: true } },

  async suggest({ like }, open) {
    const layer = like ? undefined : await open("vector");
    const extent =
      layer?.geometry === "point"
        ? boundsOfLayer(layer, [...layer.features()], silent)
        : layer?.extent;
    const longer = extent ? Math.max(extent[2] - extent[0], extent[3] - extent[1]) : 0;
    return longer > 0 ? { cellSize: roundStep(longer / PROPOSED_CELLS) } : {};
  },

  run(given, context) {
    const { dataType, background = NaN } = given;
    const { min, max } = CELL_TYPES[dataType];
    const { noData = min < 0 ? USUAL_NO_DATA : max } = given;
    requireStorable(noData, dataType, "The no-data value", "noData");
    if (!Number.isNaN(background))
      requireStorable(background, dataType, "The background", "background");
    const gridOver = requestedGrid(given);
    const layer = given.vector;
    const { crs, name } = layer;
    const all = [...layer.features()];
    const features = valuedFeatures(layer, all, given);
    if (features.length === 0) {
      throw new Refusal(
        `${name} has no feature with a shape and a value. Check the layer and field.`,
        "vector",
      );
    }
    if (features.length < layer.count) {
      const left = counted(layer.count - features.length, "feature");
      context.warn(`${name} has ${left} with no shape or no value, which the raster leaves out.`);
    }
    const bounds = boundsOfLayer(layer, all, context)!;
    const grid = gridOver(bounds, layer.geometry === "point" ? "points" : "shapes", crs);

    const rule = given.allTouched ? "touched" : "centre";
    const shapes = features.map(({ geometry }) => new ShapeCells(grid, geometry, rule));
    const shapesIn = shapeFinder(shapes);
    const path = context.output(`${stem(name)}.tif`);
    const histogram = new GrowingHistogram();
    const writer = new RasterWriter(path, grid, { dataType, noData, histogram });
    for (const block of blocksOf(wholeOf(grid), step(context, 0.2, 0.9, "Burning the shapes"))) {
      const values = new Float64Array(block.columns * block.rows).fill(background);
      for (const i of shapesIn(block)) shapes[i].burn(block, values, features[i].value);
      writer.write(block, values);
    }
    const values = writer.close();
    if (values.cells === 0) {
      context.warn(
        `The shapes of ${name} take no cell. Check the extent and the CRS, or choose smaller cells.`,
      );
    }
    return rasterResult(path, values, { label: `${stem(name)}, raster`, histogram });
  },
});

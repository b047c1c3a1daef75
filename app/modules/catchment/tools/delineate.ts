import { formatNumber } from "../../../common/numbers.ts";
import { inColour } from "../../../graphics/styles.ts";
import { Refusal } from "../../../common/errors.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { writeRaster, type WriteRasterOptions } from "../../../io/raster/index.ts";
import { writeVector } from "../../../io/vector/index.ts";
import { cellAreaOf, type Grid } from "../../../math/grid/grid.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { centreOf, loadStyle } from "../../erosion/index.ts";
import { fieldsOf, MASK_STYLE, reliefUnder, riverStyle, TERRAIN_STYLE } from "../display.ts";
import { drain, OUT, type Drainage } from "../../../math/grid/drainage.ts";
import { catchmentOf, largestOutlet, nearestRiver, outlineOf } from "../outlets.ts";
import { proposeCrs, terrainInput } from "../../../sdk/terrain/terrain-input.ts";
import { M2_PER_HA } from "../units.ts";
import { streamsOf } from "../../../math/grid/streams.ts";
import {
  drainageParams,
  leastRiverCells,
  readDem,
  riverFeatures,
  upstreamHectares,
  writeRivers,
} from "../../../sdk/terrain/drainage.ts";

const BYTES_PER_CELL = 64;
const SNAP_CELLS = 5;

const params = {
  dem: terrainInput({
    label: "Terrain model",
    help: "It must reach past the catchment.",
  }),
  outlet: p.point({
    label: "Outlet",
    help: "Mark it on or near the river. Left empty, the largest catchment is taken.",
    of: "crs",
    optional: true,
  }),
  riverThresholdHa: drainageParams.riverThresholdHa,
  cellSize: drainageParams.cellSize,
  snapDistance: p.number({
    label: "Move the outlet by at most",
    help: "To the nearest river. By default five cells.",
    unit: "m",
    min: 0,
    optional: true,
    advanced: true,
  }),
  crs: {
    ...drainageParams.crs,
    help: "Of the outlet and the results, in metres. By default that of the terrain model.",
  },
};
type Params = Parsed<typeof params>;

function findOutlet(params: Params, grid: Grid, drainage: Drainage, leastCells: number) {
  if (!params.outlet) return { cell: largestOutlet(drainage), distanceM: 0 };
  const { snapDistance = SNAP_CELLS * grid.transform[1], riverThresholdHa } = params;
  const nearest = nearestRiver(grid, drainage, leastCells, params.outlet);
  if (nearest.distanceM <= snapDistance + 1e-6) return nearest;
  const found =
    nearest.cell === OUT
      ? `no cell drains ${riverThresholdHa} ha`
      : `the nearest is ${formatNumber(nearest.distanceM)} m away`;
  throw new Refusal(
    `No river lies within ${formatNumber(snapDistance)} m ("snapDistance") of the outlet: ${found}. ` +
      "Mark the outlet nearer to the valley floor, allow it to move further, or let rivers start at a smaller area.",
    "outlet",
  );
}

function survey({ filled, edges }: Drainage, heights: Float64Array, mask: Uint8Array) {
  let [raisedM, edgeCells] = [0, 0];
  for (let cell = 0; cell < mask.length; cell++) {
    if (!mask[cell]) continue;
    raisedM += filled[cell] - heights[cell];
    edgeCells += edges[cell];
  }
  return { raisedM, edgeCells };
}

export const delineate = defineTool({
  id: "catchment.delineate",
  title: "Delineate a catchment",
  summary: "Finds a catchment's outline and its rivers from a terrain model.",
  help: `Depressions are filled, and each cell then drains to its steepest neighbour, or across a flat by the shortest way. A cell is river once enough land drains to it. The outlet is moved to the nearest river, and the catchment is all that drains there.

Bridges and road embankments act as dams in a fine terrain model, so check the rivers against a map. To build an erosion model, use the terrain model of this result and not the filled one: the model has its own way out of pits.`,
  tags: [
    "watershed",
    "catchment",
    "drainage basin",
    "basin",
    "streams",
    "flow accumulation",
    "fill sinks",
    "d8",
    "strahler",
    "watershed delineation",
    "pour point",
    "outlet",
    "stream order",
    "r.water.outlet",
  ],
  citations: [
    "Barnes, Lehman & Mulla (2014): priority-flood, for filling depressions.",
    "O'Callaghan & Mark (1984): drainage networks by steepest descent.",
  ],
  params,
  values: {
    areaHa: { label: "Area", unit: "ha", headline: true },
    riverLengthM: { label: "Length of the rivers", unit: "m", decimals: 0, headline: true },
    segments: { label: "River segments" },
    maxStrahler: { label: "Highest Strahler order" },
    outlet: { label: "Outlet", decimals: 1 },
    snappedM: { label: "The outlet was moved by", unit: "m" },
    fillVolumeM3: { label: "Volume of the depressions", unit: "m³", decimals: 0 },
  },
  outputs: {
    rivers: { label: "Rivers", kind: "vector", style: riverStyle("strahler"), show: true },
    outline: {
      label: "Catchment outline",
      kind: "vector",
      style: inColour("#d95f02", { hollow: true, size: 2.5 }),
      show: true,
    },
    dem: { label: "Terrain model on the grid", kind: "raster", style: TERRAIN_STYLE },
    filled: { label: "Terrain with depressions filled", kind: "raster", style: TERRAIN_STYLE },
    upstreamArea: { label: "Upstream area", kind: "raster", style: loadStyle("ha") },
    mask: { label: "Catchment cells", kind: "raster", style: MASK_STYLE, opacity: 0.5 },
  },

  suggest: ({ dem }) => (dem ? { crs: proposeCrs(dem).metric } : {}),

  run(params, context) {
    context.progress(0, "Reading the terrain");
    const { grid, heights } = readDem(params, BYTES_PER_CELL, context);
    context.progress(0.2, "Following the water");
    const drainage = drain(grid, heights);
    const cellM2 = cellAreaOf(grid.transform);
    const leastCells = leastRiverCells(grid, params.riverThresholdHa);
    const outlet = findOutlet(params, grid, drainage, leastCells);
    const mask = catchmentOf(drainage, outlet.cell);
    const areaHa = (drainage.upstreamCells[outlet.cell] * cellM2) / M2_PER_HA;
    const { raisedM, edgeCells } = survey(drainage, heights, mask);
    if (edgeCells > drainage.edges[outlet.cell]) {
      context.warn(
        "The catchment reaches the edge of the terrain model, which may cut it off. Use one that reaches further.",
      );
    }
    const rivers = riverFeatures(grid, streamsOf(drainage, leastCells, mask));
    if (rivers.length === 0) {
      context.warn(
        `The catchment has no river of ${params.riverThresholdHa} ha. Let rivers start at a smaller area.`,
      );
    }

    context.progress(0.7, "Writing the maps");
    const raster = (
      name: string,
      values: Float64Array | Float32Array | Uint8Array,
      options: WriteRasterOptions,
    ) => {
      writeRaster(context.output(name), { ...grid, values }, options);
      return context.output(name);
    };
    const outputs = {
      outline: writeVector(
        context.output("outline.gpkg"),
        { crs: grid.crs, fields: fieldsOf({ area_ha: "real" }) },
        [{ geometry: outlineOf(grid, mask), attributes: { area_ha: areaHa } }],
      ),
      rivers: writeRivers(context.output("rivers.gpkg"), grid, rivers),
      mask: raster("mask.tif", mask, { dataType: "uint8" }),
      dem: raster("dem.tif", heights, { unit: "m" }),
      filled: raster("filled.tif", drainage.filled, { unit: "m" }),
      upstreamArea: raster("upstream_area.tif", upstreamHectares(grid, drainage), { unit: "ha" }),
    };
    return {
      values: {
        areaHa,
        outlet: centreOf(grid, outlet.cell),
        snappedM: outlet.distanceM,
        segments: rivers.length,
        riverLengthM: sumOf(rivers.map(({ attributes }) => attributes.length_m)),
        maxStrahler: rivers.reduce(
          (most, { attributes }) => Math.max(most, attributes.strahler),
          0,
        ),
        fillVolumeM3: raisedM * cellM2,
      },
      outputs,
      context: [reliefUnder(outputs.dem)],
      next: [
        {
          label: "Prepare an erosion model",
          tool: "catchment.prepare",
          adds: true,
          params: { dtm: outputs.dem, outline: outputs.outline, rivers: outputs.rivers },
        },
      ],
    };
  },
});

import type { Chart } from "../../../contract/chart.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import { inColour } from "../../../graphics/styles.ts";
import { cellsOf, histogramChart, writeRaster } from "../../../io/raster/index.ts";
import type { WriteRasterOptions } from "../../../io/raster/index.ts";
import { breachDepressions, drain, drainFilled } from "../../../math/grid/drainage.ts";
import { cellAreaOf, wholeOf, withMargin } from "../../../math/grid/grid.ts";
import { hornGradient } from "../../../math/grid/horn.ts";
import { streamsOf } from "../../../math/grid/streams.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { p } from "../../../sdk/params.ts";
import {
  drainageParams,
  leastRiverCells,
  readDem,
  riverFeatures,
  upstreamHectares,
  writeRivers,
} from "../../../sdk/terrain/drainage.ts";
import { proposeCrs, terrainInput } from "../../../sdk/terrain/terrain-input.ts";
import { defineTool } from "../../../sdk/tool.ts";
import {
  flowDirections,
  heightAboveDrainage,
  surfaceChange,
  wetnessIndex,
} from "../methods/hydrology.ts";

const BYTES_PER_CELL = 110;

const raster = (label: string, style: Omit<RasterStyle, "kind">) =>
  ({ label, kind: "raster", style: { kind: "raster", ...style } }) as const;

const DIRECTIONS = [
  ["Drains out", "#000000"],
  ["North", "#0072b2"],
  ["North-east", "#56b4e9"],
  ["East", "#009e73"],
  ["South-east", "#f0e442"],
  ["South", "#e69f00"],
  ["South-west", "#d55e00"],
  ["West", "#cc79a7"],
  ["North-west", "#7b52ab"],
].map(([label, colour], value) => ({ value, label, colour }));

export const hydrology = defineTool({
  id: "geo.hydrology",
  title: "Flow and wetness",
  summary:
    "Removes a terrain model's depressions, and maps flow, rivers, wetness and the height above the river.",
  help: `Filling raises each depression to the level at which it spills. Breaching cuts a channel out of it instead, which suits a fine terrain model in which roads and bridges dam the valleys. Each cell then drains to its steepest neighbour, or across a flat by the shortest way.

The wetness index is ln(a / tan β), with the upstream area a per metre of contour, and a gradient of at least 0.001. The height above the river is measured to the first river cell on each cell's way down, and is empty where the water leaves the map before it meets one.

Land beyond the edge of the terrain model is not counted, so upstream areas are too small on rivers that enter from outside. For the outline of one catchment, use "Delineate a catchment".`,
  tags: [
    "fill sinks",
    "flow accumulation",
    "hydrology",
    "breach",
    "flow direction",
    "d8",
    "streams",
    "twi",
    "topographic wetness index",
    "hand",
    "fill depressions",
    "stream network",
    "upstream area",
    "contributing area",
    "height above nearest drainage",
  ],
  citations: [
    "Barnes, Lehman & Mulla (2014): priority-flood, for filling depressions.",
    "Lindsay (2016): breaching and filling for flow path enforcement.",
    "Beven & Kirkby (1979): the topographic wetness index.",
    "Rennó et al. (2008): HAND, the height above the nearest drainage.",
  ],
  params: {
    dem: terrainInput({ label: "Terrain model", help: "Heights of the bare ground." }),
    depressions: p.choice({
      label: "Depressions",
      help: "Breaching leads rivers through embankments, where filling makes a lake behind them.",
      options: { fill: "Fill them", breach: "Breach them" },
      default: "fill",
    }),
    ...drainageParams,
  },
  values: {
    changedCells: { label: "Cells raised or lowered", headline: true },
    fillVolumeM3: {
      label: "Volume filled",
      unit: "m³",
      decimals: 0,
      headline: true,
      omitZero: true,
    },
    cutVolumeM3: { label: "Volume cut", unit: "m³", decimals: 0, headline: true, omitZero: true },
    cells: { label: "Cells with a value" },
  },
  outputs: {
    rivers: {
      label: "Rivers",
      kind: "vector",
      style: inColour("#00bfff", { size: 5, sizeField: "strahler" }),
      show: true,
    },
    wetness: {
      ...raster("Wetness index", { scale: { type: "ramp", ramp: "viridis", reverse: true } }),
      show: true,
    },
    hand: raster("Height above the river", {
      scale: { type: "ramp", ramp: "viridis", min: 0 },
      unit: "m",
    }),
    upstreamArea: raster("Upstream area", {
      scale: { type: "ramp", ramp: "viridis", reverse: true, log: true, stretch: "full" },
      unit: "ha",
    }),
    direction: raster("Direction of flow", { scale: { type: "categories", entries: DIRECTIONS } }),
    surface: raster("Terrain without depressions", {
      scale: { type: "ramp", ramp: "terrain" },
      relief: {},
      unit: "m",
    }),
    change: raster("Filled or cut", {
      scale: { type: "ramp", ramp: "red-blue", symmetric: true, stretch: "full" },
      transparent: [0],
      unit: "m",
    }),
  },

  suggest: ({ dem }) => (dem ? { crs: proposeCrs(dem).metric } : {}),

  run(params, context) {
    context.progress(0, "Reading the terrain");
    const { grid, heights } = readDem(params, BYTES_PER_CELL, context);
    context.progress(0.15, "Following the water");
    const isBreached = params.depressions === "breach";
    const drainage = isBreached
      ? drainFilled(grid, breachDepressions(grid, heights))
      : drain(grid, heights);
    const { change, changedCells, raisedM, loweredM } = surfaceChange(drainage.filled, heights);
    const leastCells = leastRiverCells(grid, params.riverThresholdHa);
    const rivers = riverFeatures(grid, streamsOf(drainage, leastCells));
    if (rivers.length === 0) {
      context.warn(
        `No river drains ${params.riverThresholdHa} ha, so there is no height above one. Let rivers start at a smaller area ("riverThresholdHa").`,
      );
    }
    const cellSize = grid.transform[1];
    const gradient = hornGradient({
      ...grid,
      heights: cellsOf({ ...grid, values: heights }, "").read(withMargin(wholeOf(grid), 1)),
      cellSize: [cellSize, cellSize],
    });

    context.progress(0.5, "Writing the maps");
    const charts: Chart[] = [];
    /** A map with a `label` gets a histogram. */
    function write(
      name: string,
      values: Float64Array | Float32Array,
      { label, ...options }: WriteRasterOptions & { label?: string },
    ): string {
      const path = context.output(name);
      const histogram = label ? new GrowingHistogram() : undefined;
      const written = writeRaster(path, { ...grid, values }, { ...options, histogram });
      if (label && written.cells > 0)
        charts.push(histogramChart(path, written, { label, unit: options.unit, histogram }));
      return path;
    }
    const outputs = {
      rivers: writeRivers(context.output("rivers.gpkg"), grid, rivers),
      wetness: write("wetness.tif", wetnessIndex(drainage, gradient, cellSize), {
        label: "Wetness index",
      }),
      hand: write("hand.tif", heightAboveDrainage(drainage, leastCells), {
        label: "Height above the river",
        unit: "m",
      }),
      upstreamArea: write("upstream_area.tif", upstreamHectares(grid, drainage), { unit: "ha" }),
      direction: write("direction.tif", flowDirections(grid, drainage), {
        dataType: "uint8",
        noData: 255,
      }),
      surface: write("surface.tif", drainage.filled, { unit: "m" }),
      change: write("change.tif", change, { unit: "m" }),
    };
    const cellM2 = cellAreaOf(grid.transform);
    return {
      values: {
        cells: drainage.order.length,
        changedCells,
        fillVolumeM3: raisedM * cellM2,
        cutVolumeM3: loweredM * cellM2,
      },
      outputs,
      charts,
    };
  },
});

import { bandParam } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { step } from "../../../common/feedback.ts";
import { rasterInput, type RasterInput } from "../../../sdk/inputs/raster.ts";
import { p } from "../../../sdk/params.ts";
import type { Source } from "../../../contract/data.ts";
import type { RampName, RasterStyle } from "../../../contract/style.ts";
import { defineTool, type ToolContext } from "../../../sdk/tool.ts";
import { cellSizesOf } from "../../../io/crs/measure-cells.ts";
import { cutRaster } from "../../../io/raster/cut.ts";
import { histogramChart, RasterWriter } from "../../../io/raster/index.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { wholeOf, withMargin } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { aspectOf, hillshadeOf, hornGradient, slopeOf } from "../../../math/grid/horn.ts";

const rampStyle = (ramp: RampName, min?: number, max?: number): RasterStyle => ({
  kind: "raster",
  scale: { type: "ramp", ramp, min, max },
});

function withGaps(shade: Uint8Array): Float32Array {
  const values = new Float32Array(shade.length);
  for (let i = 0; i < values.length; i++) values[i] = shade[i] || NaN;
  return values;
}

/** A layer has one source, so a list of tiles is shown by a joined copy. */
function wholeTerrain({ source, isList, file }: RasterInput, context: ToolContext): Source {
  if (!isList) return source;
  const path = context.output("joined_tiles.tif");
  cutRaster(file, path, { window: wholeOf(file.grid) });
  return { kind: "raster", path };
}

export const terrain = defineTool({
  id: "geo.terrain",
  title: "Slope, aspect and hillshade",
  summary: "Maps how steep the ground is, which way it faces, and how it looks in low sun.",
  help: `Each cell's gradient comes from its eight neighbours by Horn's method, as in GDAL and most GIS. A cell is empty if any of the nine heights is missing, so the border is empty too.

The aspect is the downhill direction, in degrees clockwise from north; level ground has none. For a DEM in degrees of latitude and longitude, the cell sizes are taken in metres at each row's latitude.`,
  tags: [
    "slope",
    "aspect",
    "hillshade",
    "dem",
    "gradient",
    "relief",
    "shaded",
    "gdaldem",
    "exposition",
    "shaded relief",
    "terrain analysis",
  ],
  citations: ["Horn (1981): hill shading and the reflectance map."],
  params: {
    dem: rasterInput({
      label: "DEM",
      help: "The heights of the ground.",
      needs: { map: "measured", heights: "map", heightFactor: "zFactor" },
      band: "band",
      tiles: true,
      upright: true,
    }),
    slopeUnit: p.choice({
      label: "Slope in",
      help: "A slope of 45° is 100 %.",
      options: { degrees: "Degrees", percent: "Percent" },
      default: "degrees",
    }),
    zFactor: p.number({
      label: "Height factor",
      help: "For a DEM that does not state its unit: 0.3048 for feet on a map in metres. By default a stated unit is converted.",
      above: 0,
      optional: true,
      advanced: true,
    }),
    azimuth: p.number({
      label: "Direction of the sun",
      help: "Clockwise from north. Light from the upper left makes relief look right.",
      unit: "°",
      default: 315,
      advanced: true,
    }),
    altitude: p.number({
      label: "Height of the sun",
      help: "Above the horizon. A lower sun brings out gentler forms.",
      unit: "°",
      min: 0,
      max: 90,
      default: 45,
      advanced: true,
    }),
    band: bandParam("dem"),
  },
  values: {
    meanSlope: { label: "Mean slope", headline: true },
    maxSlope: { label: "Steepest slope", headline: true },
    cells: { label: "Cells with a slope" },
  },
  outputs: {
    hillshade: {
      label: "Hillshade",
      kind: "raster",
      style: rampStyle("greys", 1, 255),
      opacity: 0.5,
      show: true,
    },
    slope: { label: "Slope", kind: "raster", style: rampStyle("browns", 0) },
    aspect: {
      label: "Aspect",
      kind: "raster",
      style: { ...rampStyle("cyclic", 0, 360), unit: "°" },
    },
  },

  run(params, context) {
    const { grid, name, read } = params.dem;
    const unit = params.slopeUnit === "degrees" ? "°" : "%";
    const histogram = new GrowingHistogram();
    const slope = new RasterWriter(context.output("slope.tif"), grid, { unit, histogram });
    const aspect = new RasterWriter(context.output("aspect.tif"), grid, { unit: "°" });
    const storage = { dataType: "uint8", noData: 0 } as const;
    const hillshade = new RasterWriter(context.output("hillshade.tif"), grid, storage);

    const sizeAt = cellSizesOf(grid);
    const eastward = Math.sign(grid.transform[1]);
    for (const block of blocksOf(wholeOf(grid), step(context, 0, 1, "Measuring the slopes"))) {
      const gradient = hornGradient({
        ...block,
        heights: read(withMargin(block, 1)),
        cellSize(row) {
          const [width, height] = sizeAt(block.row + row);
          return [eastward * width, height];
        },
      });
      slope.write(block, slopeOf(gradient, params.slopeUnit));
      aspect.write(block, aspectOf(gradient));
      hillshade.write(block, withGaps(hillshadeOf(gradient, params)));
    }
    const slopes = slope.close();
    aspect.close();
    hillshade.close();
    if (slopes.cells === 0) {
      context.warn(`No cell of ${name} has all eight neighbours, so the results are empty.`);
    }

    return {
      values: { cells: slopes.cells, meanSlope: slopes.mean, maxSlope: slopes.max },
      units: { meanSlope: unit, maxSlope: unit },
      outputs: {
        hillshade: hillshade.path,
        slope: { path: slope.path, style: { ...rampStyle("browns", 0), unit } },
        aspect: aspect.path,
      },
      charts: [histogramChart(slope.path, slopes, { label: "Slope", unit, histogram })],
      context: [
        {
          label: stem(name),
          source: wholeTerrain(params.dem, context),
          style: { ...rampStyle("terrain"), band: params.dem.band },
          place: "below",
        },
      ],
    };
  },
});

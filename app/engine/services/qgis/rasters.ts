// Rasters and surfaces. Relief and contours become layers of their own above the colours.
import { PART } from "../../../common/view-shapes.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import { channelEnds, leftOut } from "../../../graphics/default-styles.ts";
import { unitOfBand } from "../../../graphics/map/bands.ts";
import type { Look } from "../../../graphics/map/look.ts";
import { contourIntervalOf, isHatched } from "../../../graphics/map/raster-colours.ts";
import { levelShade, RELIEF_STRENGTH } from "../../../graphics/map/raster-colours.ts";
import { isGeographic } from "../../../io/crs/crs.ts";
import { cellSizesOf } from "../../../io/crs/measure-cells.ts";
import { isExtremeFloat, RasterFile, RasterWriter } from "../../../io/raster/index.ts";
import { stripsOf, type Grid } from "../../../math/grid/grid.ts";
import { fileCells, surfaceCells, type RasterCells } from "../map/raster-cells.ts";
import { colourShader, endsOf, numberCategories } from "./colours.ts";
import type { Destination, Exporter, LayerExport, QgisLayer } from "./exporter.ts";
import { symbolOf } from "./symbols.ts";
import { colourAndAlpha, tag, textTag, type Settings } from "./xml.ts";

type RasterLook = Look<RasterStyle>;

interface Cells {
  address: string;
  grid: Grid;
  alphaBand?: number;
}

const FIT_IN_FLOAT32 = ["float32", "uint8", "int8", "uint16", "int16"];
/** QGIS's code for the blending mode. */
const MULTIPLY = 6;

function copied(cells: RasterCells, { newFile }: Destination): Cells {
  const { grid, about } = cells;
  const { bands, units, noData = NaN, isColour } = about;
  // Only the first band's type is known.
  const fits = (isColour || bands.length === 1) && FIT_IN_FLOAT32.includes(about.dataType);
  const dataType = fits ? "float32" : "float64";
  const { path, address } = newFile(".tif");
  const writer = new RasterWriter(path, grid, { dataType, noData, bands, units });
  try {
    for (let band = 1; band <= bands.length; band++) {
      for (const strip of stripsOf(grid)) writer.write(strip, cells.read(band, 1, strip), band);
    }
  } finally {
    writer.close();
    cells.close();
  }
  return { address, grid };
}

const renderer = (type: string, settings: Settings, ...content: string[]) =>
  tag("rasterrenderer", { type, alphaBand: -1, ...settings }, ...content);

function colourRenderer(look: RasterLook, shared: Settings, { note }: Destination): string {
  const { style, scale, info } = look;
  const band = style.band!;
  const statistics = look.statistics.get(band)!;
  const coloured = { style, scale, statistics, unit: unitOfBand(info, style) };
  const clear = [...(leftOut(style) ?? [])].map((value) =>
    tag("pixelListEntry", { min: value, max: value, percentTransparent: 100 }),
  );
  const transparency = tag("rasterTransparency", {}, tag("singleValuePixelList", {}, ...clear));
  if (style.scale.type === "categories") {
    if (statistics.sampled && scale.indexOf(Number.MAX_VALUE) >= 0) {
      note("The categories come from a sample of the cells, so QGIS may leave out a rare one.");
    }
    const entries = numberCategories(coloured, note).map(({ value, colour, label }) =>
      tag("paletteEntry", { value, label, ...colourAndAlpha(colour) }),
    );
    const palette = tag("colorPalette", {}, entries.join(""));
    return renderer("paletted", { ...shared, band }, transparency, palette);
  }
  const [classificationMin, classificationMax] = endsOf(coloured);
  return renderer(
    "singlebandpseudocolor",
    { ...shared, band, classificationMin, classificationMax },
    transparency,
    tag("rastershader", {}, colourShader(coloured, note)),
  );
}

/** A pixel is clear only if all three of its bands are empty or transparent. */
function rgbRenderer({ style, info, statistics }: RasterLook, shared: Settings): string {
  const { noData } = info.raster!;
  const empty = [...(leftOut(style) ?? []), ...(noData === undefined ? [] : [noData])];
  const clear = empty.flatMap((red) =>
    empty.flatMap((green) =>
      empty.map((blue) => tag("pixelListEntry", { red, green, blue, percentTransparent: 100 })),
    ),
  );
  const stretches = ["red", "green", "blue"].map((channel, i) => {
    const [low, high] = channelEnds(info, statistics.get(style.rgbBands![i])!);
    return tag(
      `${channel}ContrastEnhancement`,
      {},
      textTag("minValue", low),
      textTag("maxValue", high),
      textTag("algorithm", "StretchToMinimumMaximum"),
    );
  });
  const [redBand, greenBand, blueBand] = style.rgbBands!;
  return renderer(
    "multibandcolor",
    { ...shared, redBand, greenBand, blueBand },
    tag("rasterTransparency", {}, tag("threeValuePixelList", {}, ...clear)),
    ...stretches,
  );
}

function hillshade({ style, info }: RasterLook, grid: Grid, opacity: number): string {
  const { azimuth = 315, altitude = 45, zFactor = 1 } = style.relief ?? {};
  // QGIS takes a degree for a unit of length.
  const [width, height] = cellSizesOf(grid)(grid.rows >> 1);
  const [across, down] = info.raster!.cellSize;
  const zfactor = zFactor * Math.sqrt((across * down) / (width * height));
  // What QGIS calls the altitude is measured from the zenith: https://github.com/qgis/QGIS/issues/51178
  const angle = 90 - altitude;
  return (
    renderer("hillshade", { band: style.band, azimuth, angle, zfactor, opacity }) +
    // Without it, QGIS shades the edges of enlarged cells.
    tag("rasterresampler", { zoomedInResampler: "bilinear", maxOversampling: 2 })
  );
}

/** Brightens a hillshade until level ground is white, and so keeps the legend's colour. */
function levelToWhite(style: RasterStyle): string {
  const gain = 255 / levelShade(style);
  const contrast = Math.min(100, Math.round(100 * (Math.sqrt(gain) - 1)));
  const brightness = Math.ceil(127.5 - (levelShade(style) - 127.5) * (1 + contrast / 100) ** 2);
  return tag("brightnesscontrast", { contrast, brightness, gamma: 1 });
}

/** Adds `values` to the no-data of every band, and takes in the other forms of the extreme float. */
function noDataLists({ style, info }: RasterLook, values: Iterable<number> = []): string {
  const { noData = NaN, bands } = info.raster!;
  const ranges = [...values].map((value) => [value, value]);
  if (isExtremeFloat(noData)) ranges.push([0.998 * noData, 1.002 * noData].sort((a, b) => a - b));
  const useSrcNoData = Number(style.mode !== "rgb" || Number.isNaN(noData));
  const listed = ranges.map(([min, max]) => tag("noDataRange", { min, max }));
  const lists = bands.map((_, i) => tag("noDataList", { bandNo: i + 1, useSrcNoData }, ...listed));
  return tag("noData", {}, lists.join(""));
}

function styled(look: RasterLook, cells: Cells, job: LayerExport<RasterStyle>): QgisLayer[] {
  const { style } = look;
  const { address, grid, alphaBand = -1 } = cells;
  const { opacity } = job.layer;
  if ((style.median ?? 1) > 1) job.note("The median filter is left out: QGIS shows every cell.");
  if (isHatched(style)) job.note("QGIS cannot hatch cells, so they are half transparent instead.");
  const hasRelief = style.mode === "colour" && style.relief !== undefined;
  if ((hasRelief || style.mode === "hillshade") && isGeographic(grid.crs)) {
    job.note("QGIS's shading of cells in degrees is only approximate.");
  }

  const layers: QgisLayer[] = [];
  function add(part: string, pipe: string, ...more: string[]): void {
    const isOverlay = layers.length > 0 && style.mode === "colour";
    const noData = noDataLists(look, isOverlay ? leftOut(style) : []);
    const content = [noData, tag("pipe", {}, pipe), ...more];
    layers.unshift({ part, type: "raster", provider: "gdal", address, content });
  }
  const shared = { alphaBand, opacity: isHatched(style) ? opacity / 2 : opacity };
  if (style.mode === "rgb") add("colours", rgbRenderer(look, shared));
  else if (style.mode === "hillshade") add("hillshade", hillshade(look, grid, opacity));
  else add("colours", colourRenderer(look, shared, job));
  if (hasRelief) {
    job.note("The relief is a layer of its own, which darkens slopes but does not lighten them.");
    const shade = hillshade(look, grid, RELIEF_STRENGTH * opacity) + levelToWhite(style);
    add("relief", shade, textTag("blendMode", MULTIPLY));
  }
  const interval = contourIntervalOf(look);
  if (interval) {
    job.note("The contours are a layer of their own, and are dark on any colour.");
    const line = symbolOf("contour", { kind: PART.line, colour: "#000000cc", size: 0.6 });
    const settings = { band: style.band, "contour-interval": interval, downscale: 4, opacity };
    add("contours", renderer("contour", settings, tag("symbols", {}, line)));
  }
  return layers;
}

export const raster: Exporter<RasterStyle> = {
  async layersOf(job) {
    const { source } = job.layer;
    const look = await job.look();
    using file = new RasterFile(source.path, { crs: source.crs });
    const cells = file.readsAlikeInGdal
      ? { address: job.link(source.path), grid: file.grid, alphaBand: file.alphaBand }
      : copied(fileCells(source), job);
    return styled(look, cells, job);
  },
};

export const surface: Exporter<RasterStyle> = {
  layersOf: async (job) =>
    styled(await job.look(), copied(await surfaceCells(job.layer.source), job), job),
};

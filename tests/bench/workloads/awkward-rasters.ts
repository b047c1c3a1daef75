// The CPU time of whole commands on files of awkward shape, over that on plain ones.
import assert from "node:assert";
import path from "node:path";
import { writeVector } from "../../../app/io/vector/index.ts";
import { rectangleOf } from "../../../app/math/geometry/geometry.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { writeChunkedSeries, writeLaidOut } from "../../support/raster-layouts.ts";
import { bestOf, hasPackages, timeCommand, timeTool } from "../measure.ts";

const MAX_MEGABYTES = 600;

const across = Float64Array.from({ length: 81_000 }, (_, i) => 10 * Math.sin(i / 40));
const down = Float64Array.from({ length: 4000 }, (_, i) => Math.cos(i / 55));
const hills = (column, row, band) => across[column + 3 * band] * down[row] + column / 100;

const TILED = ["TILED=YES", "INTERLEAVE=BAND"];
const WIDE = { columns: 80_000, rows: 256 };

const tiff = (folder, name, layout, creation, valueAt = hills) =>
  writeLaidOut(path.join(folder, `${name}.tif`), { ...layout, creation }, valueAt);

const figures = (label, ours, plain) => [
  { label, value: ours.cpuSeconds / plain.cpuSeconds, unit: "×", limit: 2 },
  { label: `${label}: memory`, value: ours.megabytes, unit: "MB", limit: MAX_MEGABYTES },
];

/** `awkward` has the files by their labels. */
function compare(tool, paramsOf, plain, awkward, folder) {
  const usual = timeTool(tool, paramsOf(plain), folder);
  return Object.entries(awkward).flatMap(([label, file]) => {
    const ours = timeTool(tool, paramsOf(file), folder);
    assert.deepEqual(ours.values, usual.values);
    return figures(label, ours, usual);
  });
}

const formula = (expression) => (a) => ({ rasters: { a }, expression });

/** Plots of 5 m, in no order. */
function writePlots(folder) {
  const random = new Random(1);
  const plots = Array.from({ length: 300 }, () => {
    const x = 500000 + (WIDE.columns - 5) * random.uniform();
    const y = 5200000 + (WIDE.rows - 5) * random.uniform();
    return { geometry: rectangleOf([x, y, x + 5, y + 5]), attributes: {} };
  });
  return writeVector(path.join(folder, "plots.gpkg"), { crs: "EPSG:32633", fields: [] }, plots);
}

export default [
  {
    name: "A GeoTIFF in strips, 80,000 cells wide, over the CPU time of tiles",
    async measure(folder) {
      const tiles = tiff(folder, "tiles", WIDE, TILED);
      const strips = tiff(folder, "strips", WIDE, []);
      const strip = tiff(folder, "strip", WIDE, [`BLOCKYSIZE=${WIDE.rows}`]);
      const zones = writePlots(folder);
      const doubled = { "a formula": strips, "a formula, in a single strip": strip };
      const plots = (raster) => ({ raster, zones });
      return [
        ...compare("geo.calculate", formula("2 * a"), tiles, doubled, folder),
        ...compare("geo.zonal", plots, tiles, { "300 plots": strips }, folder),
      ];
    },
  },
  {
    name: "Bands that are stored together, over the CPU time of separate ones",
    async measure(folder) {
      const cube = { columns: 1024, rows: 256, bands: 72 };
      const year = (name, chunks) =>
        writeChunkedSeries(
          path.join(folder, name),
          { columns: 200, rows: 150, bands: 365, chunks },
          hills,
        );
      const sum = (label, awkward, plain) =>
        compare("geo.calculate", formula("sum(a)"), plain, { [label]: awkward }, folder);
      return [
        ...sum(
          "the sum of 72 in a GeoTIFF",
          tiff(folder, "pixels", cube, ["TILED=YES"]),
          tiff(folder, "bands", cube, TILED),
        ),
        ...sum(
          "the sum of 365 in NetCDF",
          await year("time.nc", [365, 50, 50]),
          await year("maps.nc", [1, 150, 200]),
        ),
      ];
    },
  },
  {
    name: "geo.reproject of 36 bands, over the CPU time of gdalwarp",
    async measure(folder) {
      if (!hasPackages(["gdal-bin"])) return [];
      const input = tiff(folder, "months", { columns: 800, rows: 800, bands: 36 }, TILED);
      const ours = timeTool("geo.reproject", { input, toCrs: "EPSG:32632" }, folder);
      assert(Math.abs(ours.values.cells / 800 ** 2 - 1) < 0.01);
      const creation = ["COMPRESS=DEFLATE", "ZLEVEL=1", ...TILED].flatMap((option) => [
        "-co",
        option,
      ]);
      const warp = [
        "gdalwarp",
        "-q",
        "-overwrite",
        "-t_srs",
        "EPSG:32632",
        "-r",
        "bilinear",
        "-et",
        "0",
      ];
      return figures(
        "bilinear",
        ours,
        bestOf(() => timeCommand([...warp, ...creation, input, "peer.tif"], folder)),
      );
    },
  },
];

import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { writeVector } from "../../../app/io/vector/index.ts";
import { scaledSide, writeField, writeHills } from "../inputs.ts";
import { sagaPeer } from "../programs.ts";

const { sin, cos, PI } = Math;

const hills = (column, row) => 10 * sin(column / 40) * cos(row / 55) + column / 100;

const field = (folder, name, side, valueAt) =>
  writeField(path.join(folder, `${name}.tif`), side, valueAt);

/** A disc that fills the square of `writeField`. */
function disc(folder, side) {
  const ring = Array.from({ length: 721 }, (_, i) => [
    500000 + (side / 2) * (1 + cos((PI * (i % 720)) / 360)),
    5200000 + (side / 2) * (1 + sin((PI * (i % 720)) / 360)),
  ]);
  const features = [{ geometry: { type: "Polygon", coordinates: [ring] }, attributes: {} }];
  return writeVector(path.join(folder, "disc.gpkg"), { crs: "EPSG:32633", fields: [] }, features);
}

/** The peers write the same kind of file as Thalweg does. */
const CREATION = ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1", "NUM_THREADS=ALL_CPUS"];
const creation = (flag = "-co") => CREATION.flatMap((option) => [flag, option]);

/** `command` is given the parameters, and a function that names a file that does not exist yet. */
const gdalPeer = (name, command, packages = ["gdal-bin"]) => ({
  name,
  packages,
  command: (params, folder) =>
    command(params, (file) => {
      fs.rmSync(path.join(folder, file), { force: true });
      return file;
    }),
});
const WITH_PYTHON = ["gdal-bin", "python3-gdal"];

/** The tools whose memory must not grow with the raster. */
const blockwise = (side, target) => {
  const size = `${side.toLocaleString("en")} × ${side.toLocaleString("en")} cells`;
  const workload = (name, tool, prepare, ...peers) => ({
    name: `${name}, ${size}`,
    tool,
    prepare: (folder, scale) => prepare(folder, scaledSide(side, scale)),
    peers: target ? [] : peers,
    grows: target ? undefined : true,
    target,
    headline: tool === "geo.dem-difference" || (tool === "geo.terrain" && !target),
  });
  const pair = (folder, n) => [writeHills(folder, n), writeHills(folder, n, 3)];
  return [
    workload(
      "to a disc",
      "geo.clip",
      (folder, n) => ({ raster: writeHills(folder, n), polygon: disc(folder, n) }),
      gdalPeer("gdalwarp -cutline", ({ raster, polygon }) => [
        ...["gdalwarp", "-q", "-overwrite", "-cutline", polygon, ...creation(), raster, "peer.tif"],
      ]),
    ),
    workload(
      "a formula of two rasters",
      "geo.calculate",
      (folder, n) => {
        const [a, b] = pair(folder, n);
        return { rasters: { a, b }, expression: "if(a > 0, b / sqrt(9.81 * a), 0)" };
      },
      gdalPeer(
        "gdal_calc.py",
        ({ rasters }) => [
          ...["gdal_calc.py", "--quiet", "--overwrite", "-A", rasters.a, "-B", rasters.b],
          ...[
            "--calc=where(A > 0, B / sqrt(9.81 * A), 0)",
            "--outfile=peer.tif",
            ...creation("--co"),
          ],
        ],
        WITH_PYTHON,
      ),
      sagaPeer("Grid Calculator (uncompressed)", ({ rasters: { a, b } }) => [
        [
          ...["grid_calculus", 1, "-GRIDS", `${a};${b}`, "-RESULT", "peer.sdat"],
          ...["-FORMULA", "ifelse(gt(g1, 0), g2 / sqrt(9.81 * g1), 0)"],
        ],
      ]),
    ),
    workload(
      "slope, aspect and hillshade",
      "geo.terrain",
      (folder, n) => ({ dem: writeHills(folder, n) }),
      gdalPeer("gdaldem, three runs", ({ dem }) => [
        "sh",
        "-c",
        `for mode in slope aspect hillshade; do gdaldem $mode -q ${creation().join(" ")} "$0" $mode.tif || exit; done`,
        dem,
      ]),
      sagaPeer("(uncompressed)", ({ dem }) => [
        ["ta_morphometry", 0, "-ELEVATION", dem, "-SLOPE", "slope.sdat", "-ASPECT", "aspect.sdat"],
        ["ta_lighting", 0, "-ELEVATION", dem, "-SHADE", "shade.sdat"],
      ]),
    ),
    workload(
      "with a threshold",
      "geo.dem-difference",
      (folder, n) => {
        const [before, after] = pair(folder, n);
        return { before, after, minChange: 0.2 };
      },
      gdalPeer(
        "gdal_calc.py, two runs and no budget",
        ({ before, after }) => [
          "sh",
          "-c",
          `run() { gdal_calc.py --quiet --overwrite -A "$1" -B "$2" --calc="$3" --outfile=$4 ${creation("--co").join(" ")}; }
           run "$0" "$1" "B - A" all.tif && run "$0" "$1" "where(abs(B - A) > 0.2, B - A, nan)" detected.tif`,
          before,
          after,
        ],
        WITH_PYTHON,
      ),
    ),
  ];
};

export default [
  ...blockwise(2000),
  {
    name: "2,000 × 2,000 cells to 1,806 polygons",
    tool: "geo.polygonize",
    // Cut to whole numbers beforehand, since the peer would round them.
    prepare: (folder, scale) => ({
      raster: field(folder, "a", scaledSide(2000, scale), (c, r) => Math.trunc(hills(c, r))),
    }),
    peers: [
      gdalPeer(
        "gdal_polygonize.py",
        ({ raster }, fresh) => [
          "gdal_polygonize.py",
          "-q",
          "-f",
          "GPKG",
          raster,
          fresh("peer.gpkg"),
        ],
        WITH_PYTHON,
      ),
      sagaPeer("Vectorising Grid Classes", ({ raster }) => [
        ["shapes_grid", 6, "-GRID", raster, "-POLYGONS", "peer.shp", "-SPLIT", 1],
      ]),
    ],
    grows: true,
    check: ({ polygons }) => assert.equal(polygons, 1806),
  },
  {
    name: "2,000 × 2,000 cells, every metre",
    tool: "geo.contours",
    prepare: (folder, scale) => ({
      raster: writeHills(folder, scaledSide(2000, scale)),
      interval: 1,
    }),
    grows: true,
    peers: [
      gdalPeer("gdal_contour", ({ raster }, fresh) => [
        ...["gdal_contour", "-q", "-a", "level", "-i", "1", raster, fresh("peer.gpkg")],
      ]),
      sagaPeer("Contour Lines", ({ raster }) => [
        ["shapes_grid", 5, "-GRID", raster, "-CONTOUR", "peer.shp", "-ZSTEP", 1],
      ]),
    ],
  },
  {
    name: "a path of 1,000 cells",
    tool: "geo.raster-to-lines",
    prepare: (folder) => ({
      raster: field(
        folder,
        "a",
        1000,
        (column, row) => +(row === Math.round(500 + 30 * sin(column / 40))),
      ),
      value: 1,
    }),
    check: ({ lines, links }) => assert(lines === 1 && links === 999),
  },
  {
    name: "2,000 × 2,000 cells of a disc",
    tool: "geo.rasterize",
    prepare: (folder) => ({ vector: disc(folder, 2000), cellSize: 1 }),
    peers: [
      gdalPeer("gdal_rasterize", ({ vector }, fresh) => [
        ...["gdal_rasterize", "-q", "-burn", "1", "-tr", "1", "1", "-ot", "Float32"],
        ...["-a_nodata", "-9999", ...creation(), vector, fresh("peer.tif")],
      ]),
    ],
    check: ({ cells }) => assert(Math.abs(cells / (PI * 1e6) - 1) < 1e-3),
  },
  ...blockwise(20_000, { megabytes: 500 }),
];

import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { VectorWriter } from "../../../app/io/vector/index.ts";
import { scaledSide, scattered, writeHills } from "../inputs.ts";
import { timeCommand } from "../measure.ts";
import { sagaPeer } from "../programs.ts";

function writePoints(folder, count, side) {
  const file = path.join(folder, "points.csv");
  fs.writeFileSync(file, ["x,y,z", ...scattered(count, side), ""].join("\n"));
  // The same table, as GDAL's tools need it described.
  fs.writeFileSync(
    path.join(folder, "points.vrt"),
    '<OGRVRTDataSource><OGRVRTLayer name="points"><SrcDataSource relativeToVRT="1">points.csv</SrcDataSource>' +
      '<GeometryField encoding="PointFromColumns" x="x" y="y" z="z"/></OGRVRTLayer></OGRVRTDataSource>',
  );
  return file;
}

/** The points are made into a shapefile for it beforehand. */
const sagaGridding = (name, tool, ...options) =>
  sagaPeer(name, ({ extent: [, , side] }, folder) => {
    timeCommand(
      [
        "ogr2ogr",
        "-overwrite",
        "-oo",
        "X_POSSIBLE_NAMES=x",
        "-oo",
        "Y_POSSIBLE_NAMES=y",
        "-oo",
        "AUTODETECT_TYPE=YES",
        "peer.shp",
        "points.csv",
      ],
      folder,
    );
    const target = Object.entries({
      SIZE: 1,
      XMIN: 0.5,
      YMIN: 0.5,
      XMAX: side - 0.5,
      YMAX: side - 0.5,
    });
    return [
      [
        ...["grid_gridding", tool, "-POINTS", "peer.shp", "-FIELD", "z", ...options],
        ...target.flatMap(([key, value]) => [`-TARGET_USER_${key}`, value]),
        ...["-TARGET_OUT_GRID", "peer.sdat"],
      ],
    ];
  });

function gridding(name, options, algorithm, saga) {
  const command = ({ extent: [, , side] }) => [
    ...["gdal_grid", "-q", "-a", algorithm, "-ot", "Float32", "-outsize", `${side}`, `${side}`],
    ...["-txe", "0", `${side}`, "-tye", "0", `${side}`, "points.vrt", "peer.tif"],
  ];
  return {
    name: `100,000 points to 1,000 × 1,000 cells, ${name}`,
    tool: "geo.grid-points",
    prepare(folder, scale) {
      const side = scaledSide(1000, scale);
      const points = writePoints(folder, 100_000 * scale, side);
      return { points, crs: "EPSG:32633", cellSize: 1, extent: [0, 0, side, side], ...options };
    },
    grows: true,
    peers: algorithm && [{ name: "gdal_grid", packages: ["gdal-bin"], command }, saga],
    target: { ratio: 1 },
    headline: name === "linear",
    // The product of a sine and a cosine has a standard deviation of about a half.
    check: ({ cells, stdDev }) => assert(cells > 995_000 && Math.abs(stdDev - 0.5) < 0.01),
  };
}

export default [
  gridding("linear", { method: "linear" }, "linear:radius=0", sagaGridding("Triangulation", 5)),
  gridding("cubic", { method: "cubic" }),
  gridding(
    "inverse distance, 12 within 10 m",
    { method: "idw", radius: 10, maxPoints: 12 },
    "invdistnn:power=2:radius=10:max_points=12",
    sagaGridding(
      "Inverse Distance",
      1,
      ...[
        "-SEARCH_RANGE",
        0,
        "-SEARCH_RADIUS",
        10,
        "-SEARCH_POINTS_ALL",
        0,
        "-SEARCH_POINTS_MAX",
        12,
      ],
    ),
  ),
  {
    name: "10,000 points, alpha 0.02",
    tool: "geo.outline",
    prepare: (folder, scale) => ({
      points: writePoints(folder, 10_000 * scale, 1000),
      crs: "EPSG:32633",
      alpha: 0.02,
    }),
    grows: true,
    check: ({ parts, area }) => assert(parts === 1 && area > 980_000 && area < 1_000_000),
  },
  {
    name: "2,000 × 2,000 cells to the next UTM zone, bilinear",
    tool: "geo.reproject",
    headline: true,
    prepare: (folder, scale) => ({
      input: writeHills(folder, scaledSide(2000, scale)),
      toCrs: "EPSG:32632",
    }),
    peers: [
      {
        name: "gdalwarp",
        packages: ["gdal-bin"],
        command: ({ input }) => [
          ...["gdalwarp", "-q", "-overwrite", "-t_srs", "EPSG:32632", "-r", "bilinear", "-et", "0"],
          ...["-co", "COMPRESS=DEFLATE", "-co", "ZLEVEL=1", "-co", "TILED=YES", input, "peer.tif"],
        ],
      },
    ],
    check: ({ mean }) => assert(Math.abs(mean - 10) < 0.05),
  },
  {
    name: "100,000 points from GeoPackage to shapefile",
    tool: "geo.convert",
    prepare(folder, scale) {
      const schema = { type: "Point", crs: "EPSG:32633", fields: [{ name: "z", type: "real" }] };
      const writer = new VectorWriter(path.join(folder, "points.gpkg"), schema);
      for (const [x, y, z] of scattered(100_000 * scale, 1000)) {
        writer.add({ type: "Point", coordinates: [x, y] }, { z });
      }
      writer.close();
      return { input: writer.path, format: "shapefile" };
    },
    peers: [
      {
        name: "ogr2ogr",
        packages: ["gdal-bin"],
        command: ({ input }) => ["ogr2ogr", "-overwrite", "peer.shp", input],
      },
    ],
    check: ({ features }) => assert(features === 100_000),
  },
];

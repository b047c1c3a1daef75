import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { hasShared } from "../../support/files.ts";
import { writeMirrored, writeTiles } from "../lidar.ts";
import { timeTool } from "../measure.ts";
import { pdalCommand, rCommand } from "../programs.ts";

const lidr = (job) => ({
  name: "lidR",
  command: ({ cloud, cellSize }) => rCommand("lidr", job, cloud, String(cellSize ?? 0)),
  timesItself: true,
});

const pdal = (...stages) => ({
  name: "PDAL",
  command({ cloud }, folder) {
    fs.writeFileSync(path.join(folder, "pipeline.json"), JSON.stringify([cloud, ...stages]));
    return pdalCommand("pipeline", "pipeline.json");
  },
});

const TO_TIFF = {
  filename: "pdal.tif",
  data_type: "float32",
  gdalopts: "COMPRESS=DEFLATE,ZLEVEL=1",
};
const TO_LAZ = { type: "writers.las", filename: "pdal.laz", forward: "all" };

const onSurvey = (tool, name, params, { ratio, ...more }) => ({
  tool,
  name: `4.7 million returns in LAZ, ${name}`,
  async prepare(folder, scale) {
    const side = Math.round(8 * Math.sqrt(scale));
    return { cloud: await writeMirrored(path.join(folder, "survey.laz"), side), ...params };
  },
  target: { ratio, megabytes: 400 },
  ...more,
});

/** Every copy holds the same points, so the figures of one copy hold for the survey. */
const TILE = hasShared
  ? { points: 73_403, relief: [25, 27], tallest: [20, 22] }
  : { points: 69_986, relief: [20, 60], tallest: [20, 50] };
const isWithin = (value, [low, high]) => value > low && value < high;
const hasAll = (points) => points === 64 * TILE.points;
const CANOPY = { cellSize: 0.5, fill: "nearest", pitFilter: "median" };

export default [
  onSurvey(
    "cloud.rasterize",
    "the highest point at 2 m",
    { cellSize: 2 },
    {
      peers: [
        pdal({
          type: "writers.gdal",
          resolution: 2,
          output_type: "max",
          binmode: true,
          ...TO_TIFF,
        }),
        lidr("highest"),
      ],
      ratio: 2.5,
      headline: true,
      check: ({ points, columns }) => assert(hasAll(points) && isWithin(columns, [1140, 1150])),
    },
  ),
  onSurvey(
    "forest.terrain",
    "triangles at 1 m",
    { cellSize: 1 },
    {
      peers: [
        pdal(
          { type: "filters.range", limits: "Classification[2:2],Classification[9:9]" },
          { type: "filters.delaunay" },
          { type: "filters.faceraster", resolution: 1 },
          { type: "writers.raster", ...TO_TIFF },
        ),
        lidr("terrain"),
      ],
      ratio: 2,
      headline: true,
      check: ({ emptyCells, min, max }) =>
        assert(emptyCells === 0 && isWithin(max - min, TILE.relief)),
    },
  ),
  onSurvey(
    "forest.normalize",
    "above triangles, to LAZ",
    { format: "laz" },
    {
      peers: [
        // Its filter knows only one class as ground, so water goes by that class for a while.
        pdal(
          { type: "filters.ferry", dimensions: "Z=>Elevation,Classification=>Given" },
          { type: "filters.assign", value: "Classification = 2 WHERE Classification == 9" },
          { type: "filters.hag_delaunay" },
          { type: "filters.ferry", dimensions: "HeightAboveGround=>Z,Given=>Classification" },
          { ...TO_LAZ, extra_dims: "Elevation=double", offset_z: 0 },
        ),
        lidr("normalise"),
      ],
      ratio: 4,
      headline: true,
      grows: true,
      check: ({ points, maxHeight }) => assert(hasAll(points) && isWithin(maxHeight, TILE.tallest)),
    },
  ),
  onSurvey(
    "forest.ground",
    "SMRF, to LAZ",
    { format: "laz" },
    {
      // The defaults are the same, but for the returns that take part.
      peers: [pdal({ type: "filters.smrf", returns: "first,intermediate,last,only" }, TO_LAZ)],
      ratio: 8,
      headline: true,
      check: ({ ground, points }) =>
        assert(hasAll(points) && isWithin(ground / points, [0.2, 0.8])),
    },
  ),
  onSurvey(
    "forest.canopy",
    "from elevations, at 2 m",
    { ground: "classes", cellSize: 2 },
    {
      peers: [lidr("canopy")],
      check: ({ max }) => assert(isWithin(max, TILE.tallest)),
    },
  ),
  onSurvey(
    "forest.grid-metrics",
    "from elevations, at 20 m",
    { ground: "classes", cellSize: 20 },
    {
      peers: [lidr("metrics")],
      check: ({ cells }) => assert(isWithin(cells, [12_000, 13_500])),
    },
  ),
  {
    name: "Peak memory of `forest.canopy` from raw LAZ tiles",
    async measure(folder) {
      const peakFor = async (side) => {
        const cloud = await writeTiles(path.join(folder, "tiles"), side);
        const { megabytes, values } = timeTool(
          "forest.canopy",
          { cloud, ground: "pmf", ...CANOPY },
          folder,
        );
        assert(values.columns >= 400 * side && values.emptyCells === 0);
        fs.rmSync(cloud, { recursive: true });
        return megabytes;
      };
      const [few, many] = [await peakFor(3), await peakFor(10)];
      return [
        { label: "9 tiles", value: few, unit: "MB" },
        { label: "100 tiles", value: many, unit: "MB", limit: 400, headline: true },
        { label: "growth", value: many / few, unit: "×", limit: 1.3 },
      ];
    },
  },
];

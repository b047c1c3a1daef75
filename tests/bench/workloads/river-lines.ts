import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { writeVector } from "../../../app/io/vector/index.ts";
import { bufferOf } from "../../../app/io/vector/overlay.ts";
import { scattered, writeHills } from "../inputs.ts";

const crs = "EPSG:32633";
const [WEST, SOUTH] = [500_000, 5_200_000];
const script = (name) => path.join(import.meta.dirname, "../peers", name);

/** 3,353 m of meanders across the made-up hills, from east to west. */
const river = {
  type: "LineString",
  coordinates: Array.from({ length: 1001 }, (_, i) => {
    const x = 2000 - 2 * i;
    return [WEST + x, SOUTH + 1000 + 200 * Math.sin(x / 100)];
  }),
};

const writeShape = (folder, name, geometry) =>
  writeVector(path.join(folder, name), { crs, fields: [] }, [{ geometry, attributes: {} }]);

function writeSoundings(folder) {
  const file = path.join(folder, "soundings.csv");
  const rows = Array.from(scattered(1e6, 2000), ([x, y, z]) =>
    [WEST + x, SOUTH + y, 10 * z + x / 100].map((value) => value.toFixed(3)),
  );
  fs.writeFileSync(file, ["x,y,z", ...rows, ""].join("\n"));
  return file;
}

export default [
  {
    name: "3.4 km of meanders, 40 m wide",
    tool: "river.centreline",
    headline: true,
    prepare: (folder) => ({
      channel: writeShape(folder, "channel.gpkg", bufferOf(river, 20)),
      start: river.coordinates[0],
      end: river.coordinates.at(-1),
    }),
    peers: [
      {
        name: "GRASS v.voronoi",
        packages: ["grass-core"],
        command: ({ channel }) => [
          "grass",
          "--tmp-location",
          crs,
          "--exec",
          "sh",
          script("skeleton.sh"),
          channel,
        ],
      },
    ],
    target: { ratio: 2 },
    check: ({ meanWidth }) => assert(Math.abs(meanWidth - 40) < 0.5),
  },
  {
    name: "2,000 × 2,000 cells, from the 50 nearest of 1,000 stations",
    tool: "river.detrend",
    headline: true,
    prepare: (folder) => ({
      dem: writeHills(folder, 2000),
      line: writeShape(folder, "line.gpkg", river),
    }),
    peers: [
      {
        name: "RiverREM's method in SciPy",
        packages: ["python3-scipy", "python3-shapely", "python3-gdal"],
        command: ({ dem, line }) => [
          "/usr/bin/python3",
          script("relative-elevation.py"),
          dem,
          line,
        ],
      },
    ],
    target: { ratio: 2 },
    check: ({ cells, slope }) => assert(cells === 4e6 && Math.abs(slope - 0.006) < 0.002),
  },
  {
    name: "a million points to 1 m cells, in a corridor of 100 m",
    tool: "river.grid",
    prepare: (folder) => ({
      points: writeSoundings(folder),
      crs,
      line: writeShape(folder, "line.gpkg", river),
      width: 100,
      cellSize: 1,
    }),
    peers: [
      {
        name: "GEOS with SciPy",
        packages: ["python3-scipy", "python3-shapely", "python3-gdal"],
        command: ({ points, line, width }) => [
          "/usr/bin/python3",
          script("stream-grid.py"),
          points,
          line,
          `${width}`,
        ],
      },
    ],
    target: { ratio: 2 },
    check: ({ cells, points }) => assert(cells > 320_000 && Math.abs(cells / points - 4) < 0.2),
  },
];

import assert from "node:assert";
import path from "node:path";
import { cloudOfColumns, writeCloud } from "../../../app/io/cloud/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { scaledSide, writeField } from "../inputs.ts";
import { pythonPeer } from "../measure.ts";
import { cloudComparePeer, sagaPeer } from "../programs.ts";

const crs = "EPSG:32633";

/** Ripples 0.8 m long on a slope, sounded at random over a square. */
function ripples(count, side) {
  const random = new Random(1);
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    const [east, north] = [side * random.uniform(), side * random.uniform()];
    x[i] = 500000 + east;
    y[i] = 5600000 + north;
    z[i] = 0.02 * east + 0.1 * Math.sin((2 * Math.PI * north) / 0.8) + 0.01 * random.normal();
  }
  return cloudOfColumns({ x, y, z }, { name: "ripples", crs });
}

function rippleFile(folder, count, side, format = "las") {
  const file = path.join(folder, `ripples.${format}`);
  writeCloud(file, ripples(count, side), { format, scale: [0.001] });
  return file;
}

const findsRipples = ({ median }) => assert(Math.abs(median.wavelengthDominant / 0.8 - 1) < 0.03);

const manyPoints = (millions) => ({
  name: `${millions} million points, all statistics, 2,560 points in a window`,
  tool: "roughness.map",
  prepare(folder, scale) {
    const count = 1e6 * millions * scale;
    return { cloud: rippleFile(folder, count, Math.sqrt(count / 160)), cellSize: 2, overlap: 100 };
  },
  check: findsRipples,
});

function dem(folder, scale) {
  const heightAt = (column, row) =>
    9 * Math.sin(column / 31) * Math.cos(row / 47) + ((column * row) % 7) / 20;
  return { raster: writeField(path.join(folder, "dem.tif"), scaledSide(2000, scale), heightAt) };
}

export default [
  {
    // As many windows, of as many points and at the same resolution, as in PySESA's example.
    name: "100,000 points as text, all statistics, 1,444 windows of 1,000 points",
    tool: "roughness.map",
    prepare(folder, scale) {
      const cloud = rippleFile(folder, 100_000 * scale, 27.7 * Math.sqrt(scale), "csv");
      return { cloud, crs, cellSize: 0.75, overlap: 285, resolution: 0.05 };
    },
    target: { seconds: 0.6 },
    check: findsRipples,
  },
  { ...manyPoints(1), grows: true },
  { ...manyPoints(10), target: { megabytes: 1000 } },
  {
    name: "200,000 points, 20 neighbours each",
    tool: "roughness.point-roughness",
    headline: true,
    prepare: (folder, scale) => ({
      cloud: rippleFile(folder, 200_000 * scale, 10 * Math.sqrt(scale), "ply"),
      radius: 0.06,
    }),
    grows: true,
    peers: [cloudComparePeer("-ROUGH", ["-ROUGH", "0.06"])],
    target: { ratio: 1 },
    check: ({ meanAbsolute }) => assert(meanAbsolute > 0.005 && meanAbsolute < 0.01),
  },
  {
    name: "2,000 × 2,000 cells, blocks of 7, degree 2",
    tool: "roughness.smooth",
    prepare: (folder, scale) => ({ ...dem(folder, scale), order: 2 }),
    grows: true,
    peers: [
      {
        name: "SciPy",
        packages: ["python3-scipy", "python3-gdal"],
        command: ({ raster }) => pythonPeer("savitzky-golay", raster),
        timesItself: true,
      },
    ],
    target: { ratio: 1 },
    check: ({ residualRms }) => assert(residualRms > 0.05 && residualRms < 0.15),
  },
  {
    name: "2,000 × 2,000 cells, four measures",
    tool: "roughness.ruggedness",
    prepare: dem,
    grows: true,
    peers: [
      {
        name: "gdaldem (three of them)",
        packages: ["gdal-bin"],
        command: () => [
          ...["sh", "-c"],
          "for m in TRI TPI roughness; do gdaldem $m -q -co TILED=YES -co COMPRESS=DEFLATE -co ZLEVEL=1 dem.tif $m.tif; done",
        ],
      },
      sagaPeer("(two of them)", ({ raster }) => [
        ["ta_morphometry", 16, "-DEM", raster, "-TRI", "tri.sdat"],
        ["ta_morphometry", 17, "-DEM", raster, "-VRM", "vrm.sdat"],
      ]),
    ],
    target: { ratio: 1 },
    check: ({ meanTri, meanTpi }) => assert(meanTri > 0.3 && Math.abs(meanTpi) < 1e-3),
  },
];

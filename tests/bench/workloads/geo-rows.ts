import assert from "node:assert";
import path from "node:path";
import { writeCsv } from "../../../app/io/table/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { bufferOf } from "../../../app/io/vector/overlay.ts";
import { rectangleOf } from "../../../app/math/geometry/geometry.ts";
import { scattered } from "../inputs.ts";
import { pythonPeer } from "../measure.ts";
import { rCommand } from "../programs.ts";

const crs = "EPSG:32633";
const SIDE = 1000;

function writeLayer(folder, name, geometries) {
  const fields = ["id", "strip"].map((each) => ({ name: each, type: "integer" }));
  const features = geometries.map((geometry, id) => ({
    geometry,
    attributes: { id, strip: Math.floor(id / 4000) },
  }));
  return writeVector(path.join(folder, `${name}.gpkg`), { crs, fields }, features);
}

const points = (count) =>
  Array.from(scattered(count, SIDE), ([x, y]) => ({ type: "Point", coordinates: [x, y] }));

function writeSquares(folder) {
  const squares = Array.from({ length: 200 * 200 }, (_, i) => {
    const [x, y] = [5 * (i % 200), 5 * Math.floor(i / 200)];
    return rectangleOf([x, y, x + 5, y + 5]);
  });
  return writeLayer(folder, "squares", squares);
}

function writeKeyed(folder) {
  const rows = Array.from(scattered(1e6, SIDE), (point, i) => [
    ...point.map((value) => Number(value.toFixed(3))),
    i % 1000,
  ]);
  return writeCsv(path.join(folder, "keyed.csv"), ["x", "y", "z", "key"], rows);
}

const besideSf = (task) => ({
  peers: [
    { name: "R's sf", command: ({ input, other = "" }) => rCommand("sf", task, input, other) },
  ],
  target: { ratio: 1 },
});

const besidePandas = {
  peers: [
    {
      name: "pandas",
      packages: ["python3-pandas"],
      command: ({ input, other }) => pythonPeer("rows", input, ...(other ? [other] : [])),
    },
  ],
  target: { ratio: 1 },
};

export default [
  {
    name: "Join 100,000 points to 40,000 squares",
    tool: "geo.join",
    prepare: (folder) => ({
      input: writeLayer(folder, "points", points(100_000)),
      other: writeSquares(folder),
      predicate: "intersects",
      multiple: "first",
    }),
    ...besideSf("join"),
    headline: true,
    check: ({ matched }) => assert.equal(matched, 100_000),
  },
  {
    name: "Dissolve 40,000 squares into ten strips",
    tool: "geo.summarise",
    prepare: (folder) => ({ input: writeSquares(folder), by: ["strip"] }),
    ...besideSf("dissolve"),
    check: ({ features, area }) => assert.deepEqual([features, area], [10, SIDE ** 2]),
  },
  {
    name: "Make and dissolve 10,000 discs",
    tool: "geo.buffer",
    prepare: (folder) => ({
      input: writeLayer(folder, "points", points(10_000)),
      distance: 5,
      dissolve: true,
    }),
    ...besideSf("buffer"),
    check: ({ features, area }) => assert(features === 1 && area > 6e5 && area < 785_000),
  },
  {
    name: "Intersect 10,000 discs and 40,000 squares",
    tool: "geo.overlay",
    prepare: (folder) => ({
      input: writeLayer(
        folder,
        "discs",
        points(10_000).map((point) => bufferOf(point, 5)),
      ),
      other: writeSquares(folder),
      operation: "intersect",
    }),
    ...besideSf("intersect"),
    headline: true,
    // The discs cover 784,137 m², a little of it beyond the squares.
    check: ({ area }) => assert(area > 778_000 && area < 784_137),
  },
  {
    name: "Join 1,000,000 rows of CSV by 1,000 keys",
    tool: "geo.join",
    prepare(folder) {
      const rows = Array.from({ length: 1000 }, (_, key) => [key, `class ${key}`]);
      const other = writeCsv(path.join(folder, "classes.csv"), ["key", "class"], rows);
      return { input: writeKeyed(folder), other, key: ["key"] };
    },
    ...besidePandas,
    check: ({ matched }) => assert.equal(matched, 1e6),
  },
  {
    name: "Summarise 1,000,000 rows of CSV by 1,000 keys",
    tool: "geo.summarise",
    prepare: (folder) => ({ input: writeKeyed(folder), by: ["key"], statistics: { z: "mean(z)" } }),
    ...besidePandas,
    check: ({ features }) => assert.equal(features, 1000),
  },
];

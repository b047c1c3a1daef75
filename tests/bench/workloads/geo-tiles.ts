import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { cutRaster } from "../../../app/io/raster/cut.ts";
import { RasterFile } from "../../../app/io/raster/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { scaledSide, writeHills } from "../inputs.ts";
import { exactextractCommand } from "../programs.ts";

const SIDE = 2000;
const DISCS = 10_000;

function writeTiles(folder, side) {
  const tiles = path.join(folder, "tiles");
  fs.mkdirSync(tiles, { recursive: true });
  using hills = new RasterFile(writeHills(folder, side));
  const size = Math.floor(side / 4);
  for (let i = 0; i < 16; i++) {
    const window = { column: size * (i % 4), row: size * (i >> 2), columns: size, rows: size };
    cutRaster(hills, path.join(tiles, `tile-${i}.tif`), { window });
  }
  return tiles;
}

/** Discs of 5 m radius, at random within the hills. */
function writeDiscs(folder) {
  const random = new Random(1);
  const discs = Array.from({ length: DISCS }, () => {
    const [x, y] = [500005, 5200005].map((least) => least + (SIDE - 10) * random.uniform());
    const angles = Array.from({ length: 65 }, (_, i) => (Math.PI * (i % 64)) / 32);
    const ring = angles.map((angle) => [x + 5 * Math.cos(angle), y + 5 * Math.sin(angle)]);
    return { geometry: { type: "Polygon", coordinates: [ring] }, attributes: {} };
  });
  return writeVector(path.join(folder, "discs.gpkg"), { crs: "EPSG:32633", fields: [] }, discs);
}

export default [
  {
    name: "a mosaic of 16 tiles, 2,000 × 2,000 cells",
    tool: "geo.merge",
    headline: true,
    prepare: (folder, scale) => ({ inputs: writeTiles(folder, scaledSide(SIDE, scale)) }),
    grows: true,
    peers: [
      {
        name: "gdalbuildvrt and gdal_translate",
        packages: ["gdal-bin"],
        command: ({ inputs }) => [
          "sh",
          "-c",
          'gdalbuildvrt -q -overwrite peer.vrt "$0"/*.tif && gdal_translate -q -co TILED=YES ' +
            "-co COMPRESS=DEFLATE -co ZLEVEL=1 -co NUM_THREADS=ALL_CPUS peer.vrt peer.tif",
          inputs,
        ],
      },
    ],
    check: ({ cells, columns, rows }) => assert.equal(cells, columns * rows),
  },
  {
    name: "exact totals in 10,000 discs",
    tool: "geo.zonal",
    prepare: (folder) => ({
      raster: writeHills(folder, SIDE),
      zones: writeDiscs(folder),
      coverage: "exact",
      per: "m2",
    }),
    peers: [
      { name: "exactextract", command: ({ raster, zones }) => exactextractCommand(raster, zones) },
    ],
    headline: true,
    check: ({ zones }) => assert.equal(zones, DISCS),
  },
];

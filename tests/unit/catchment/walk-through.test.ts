// The walk-through of docs/modules/catchment.md, on a made-up valley that falls to the east.
import path from "node:path";
import { expect, test } from "vitest";
import { Transformer } from "../../../app/io/crs/transform.ts";
import { writeRaster } from "../../../app/io/raster/index.ts";
import { sumOf } from "../../../app/math/statistics/statistics.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import { at, attributesOf, box, CRS, layer } from "./site.ts";

const SECOND = 1 / 3600;
const [WEST, NORTH] = new Transformer(CRS, "EPSG:4326").point(...at(0, 1200));

/** 40 rows of one arc second, which cover about 1,200 m. */
function inDegrees(file, firstColumn, columns, valueAt) {
  const values = Float64Array.from({ length: 40 * columns }, (_, i) =>
    valueAt(firstColumn + (i % columns), Math.floor(i / columns)),
  );
  const transform = [WEST + firstColumn * SECOND, SECOND, 0, NORTH, 0, -SECOND];
  writeRaster(file, { columns, rows: 40, transform, crs: "EPSG:4326", values });
  return file;
}

function downloads() {
  const tiles = scratchFolder();
  const height = (column, row) => 300 - 0.6 * column + 2 * Math.abs(row - 19.5);
  inDegrees(path.join(tiles, "west.tif"), 0, 30, height);
  inDegrees(path.join(tiles, "east.tif"), 30, 30, height);
  const days = Array.from({ length: 365 }, (_, i) => {
    const date = new Date(Date.UTC(2022, 0, 1 + i)).toJSON().slice(0, 10);
    return `${date.split("-").reverse().join("/")},${i % 20 === 0 ? 25 : 1}`;
  });
  return {
    tiles,
    landCover: inDegrees(path.join(scratchFolder(), "cover.tif"), 0, 60, (column) =>
      column < 8 ? 10 : 30,
    ),
    rainfall: scratchFile("rain.csv", ["date,rain_mm", ...days].join("\n")),
    crops: scratchFile("crops.csv", "crop,group,c\n105,maize,\n110,cereal,0.21\n716,grass,"),
    parcels: layer(
      [box(300, 680, 600, 1000), { code: 105, farm: "Upper" }],
      [box(600, 680, 900, 1000), { code: 110, farm: "Upper" }],
      [box(300, 170, 600, 490), { code: 110, farm: "Lower" }],
      [box(600, 170, 900, 490), { code: 716, farm: "Meadow" }],
    ),
  };
}

test("from tiles, land cover, daily rain and crop codes to tonnes for each farm", async () => {
  const { tiles, landCover, rainfall, crops, parcels } = downloads();
  const basin = await runTool("catchment.delineate", { dem: tiles, crs: CRS });
  const cover = await runTool("catchment.land-cover", { landCover, scheme: "worldcover" });
  const rain = await runTool("catchment.erosivity", { rainfall });
  expect(basin.values.areaHa).toBeGreaterThan(120);
  expect(rain.values).toMatchObject({ stepMinutes: 1440, storms: 19 });

  async function tonnesByFarm(rFactor) {
    const model = await runTool("catchment.prepare", {
      ...{ dtm: tiles, crs: CRS, outline: basin.paths.outline, rivers: basin.paths.rivers },
      ...{ landUse: cover.paths.landUse, k: 0.035, rFactor },
      ...{ parcels, crops, fields: { parcels: { crop: "code" } } },
    });
    expect(model.values).toMatchObject({ parcels: 4, defaultCPct: 0, riverMouths: 1 });
    const run = await runTool("erosion.run", { ini: model.paths.ini });
    const budget = await runTool("catchment.parcel-budget", { results: run.paths.results });
    const farms = await runTool("geo.summarise", {
      input: budget.paths.parcels,
      by: ["farm"],
      statistics: { tonnes: "sum(erosion_t)" },
    });
    const rows = await attributesOf(farms.paths.output);
    expect(sumOf(rows.map(({ tonnes }) => tonnes))).toBeCloseTo(budget.values.erosionT, 6);
    return Object.fromEntries(rows.map(({ farm, tonnes }) => [farm, tonnes]));
  }

  const tonnes = await tonnesByFarm(rain.values.r);
  expect(Object.keys(tonnes)).toEqual(["Upper", "Lower", "Meadow"]);
  expect(tonnes.Upper).toBeGreaterThan(tonnes.Lower);
  expect(tonnes.Lower).toBeGreaterThan(5 * tonnes.Meadow);
  // Erosion and transport capacity are both proportional to R.
  expect((await tonnesByFarm(2 * rain.values.r)).Upper / tonnes.Upper).toBeCloseTo(2, 3);
});

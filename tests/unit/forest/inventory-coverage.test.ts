import path from "node:path";
import { expect, test } from "vitest";
import { RasterWriter } from "../../../app/io/raster/index.ts";
import { writeCsv } from "../../../app/io/table/index.ts";
import { openVector } from "../../../app/io/vector/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { scratchFolder } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import { at, siteVector, square, UTM } from "../scene/support.ts";

// A made-up forest of 8 × 8 square stands, each of 5 × 5 cells.
const [ACROSS, STAND_CELLS, CELL] = [8, 5, 20];
const COLUMNS = ACROSS * STAND_CELLS;
const METRICS = ["p_95", "mean_z", "pct_first_above", "stddev_z", "skew_z"];
const INVENTORIES = 20;

const standOf = (cell) =>
  Math.floor(cell / COLUMNS / STAND_CELLS) * ACROSS + Math.floor((cell % COLUMNS) / STAND_CELLS);
const stands = siteVector(
  Array.from({ length: ACROSS ** 2 }, (_, i) => {
    const side = STAND_CELLS * CELL;
    const south = side * (ACROSS - 1 - Math.floor(i / ACROSS));
    return [square(side * (i % ACROSS), south, side), { number: i }];
  }),
).path;

/** `shared` is the part of the variance about the model that a stand's cells have in common. */
function growForest(random, shared) {
  const sites = Array.from({ length: ACROSS ** 2 }, () => ({
    height: 14 + 16 * random.uniform(),
    cover: 55 + 30 * random.uniform(),
    departure: Math.sqrt(shared) * random.normal(),
  }));
  return Array.from({ length: COLUMNS ** 2 }, (_, cell) => {
    const site = sites[standOf(cell)];
    const [height, cover] = [site.height + 2 * random.normal(), site.cover + 5 * random.normal()];
    const others = [0.25 * height + random.normal(), random.normal()];
    const departure = site.departure + Math.sqrt(1 - shared) * random.normal();
    return {
      stand: standOf(cell),
      metrics: [height, 0.008 * height * cover + 1.5 * random.normal(), cover, ...others],
      // Taller stands vary more, as real ones do, which the model does not know.
      volume: 15 * height + 3 * cover - 200 + (25 + height) * departure,
    };
  });
}

function writeInputs(cells, measured) {
  const folder = scratchFolder();
  const [west, north] = at(0, COLUMNS * CELL);
  const transform = [west, CELL, 0, north, 0, -CELL];
  const grid = { columns: COLUMNS, rows: COLUMNS, transform, crs: UTM };
  const writer = new RasterWriter(path.join(folder, "metrics.tif"), grid, { bands: METRICS });
  const whole = { column: 0, row: 0, columns: COLUMNS, rows: COLUMNS };
  METRICS.forEach((_, i) => {
    writer.write(
      whole,
      Float32Array.from(cells, ({ metrics }) => metrics[i]),
      i + 1,
    );
  });
  writer.close();
  const rows = measured.map(({ stand, volume, metrics }, i) => [i + 1, stand, volume, ...metrics]);
  const columns = ["plot", "stand", "volume", ...METRICS];
  return { plots: writeCsv(path.join(folder, "plots.csv"), columns, rows), metrics: writer.path };
}

/** The percentage of all stands of all inventories whose limits hold their true mean. */
async function coverage(shared, choosePlots, params = {}) {
  let held = 0;
  for (let seed = 1; seed <= INVENTORIES; seed++) {
    const random = new Random(seed);
    const cells = growForest(random, shared);
    const byStand = Array.from({ length: ACROSS ** 2 }, (_, i) =>
      cells.filter(({ stand }) => stand === i),
    );
    const inputs = writeInputs(cells, choosePlots(random, byStand));
    const given = { ...inputs, field: "volume", stands, standField: "number", ...params };
    const { paths } = await runTool("forest.inventory", given);
    for (const { attributes } of (await openVector(paths.stands)).features()) {
      const own = byStand[attributes.stand];
      const truth = own.reduce((sum, { volume }) => sum + volume, 0) / own.length;
      if (attributes.lower <= truth && truth <= attributes.upper) held++;
    }
  }
  return (100 * held) / (INVENTORIES * ACROSS ** 2);
}

function drawn(random, items, count) {
  const left = [...items];
  return Array.from({ length: count }, () => left.splice(random.below(left.length), 1)[0]);
}
const scattered = (random, byStand) => drawn(random, byStand.flat(), 60);
const clustered = (random, byStand) =>
  drawn(random, byStand, 20).flatMap((cells) => drawn(random, cells, 4));

test.each([
  ["with the defaults", 0.25, scattered, {}],
  ["with a strong correlation that clusters reveal", 0.6, clustered, { groupField: "stand" }],
])("%s, the stands' intervals hold the truth", async (_, shared, choosePlots, params) => {
  const percent = await coverage(shared, choosePlots, params);
  expect(percent).toBeGreaterThanOrEqual(90);
  expect(percent).toBeLessThanOrEqual(98);
});

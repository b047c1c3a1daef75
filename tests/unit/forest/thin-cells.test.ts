import { expect, test } from "vitest";
import { CRS, SOUTH, WEST } from "../../../resources/samples/forest/woods.ts";
import { woodsFiles } from "../../support/clouds.ts";
import { runTool } from "../../support/run-tool.ts";
import { siteVector } from "../scene/support.ts";

// The woods reach from 30 to 90 m each way.
const woods = { cloud: woodsFiles(60, 2).file, ground: "classes", cellSize: 10 };
const upTo = (east) => [WEST + 30, SOUTH + 30, WEST + east, SOUTH + 90];
/** Its last column of six cells has only half a metre of the survey. */
const withSlivers = { ...woods, extent: [WEST + 39.5, ...upTo(99.5).slice(1)] };
const THIN = /6 cells of 36 with under a quarter of the usual number of returns/;

async function inventoryWarnings(grid) {
  const plots = [8, 10, 12, 14, 16, 18].map((height, i) => [
    { type: "Point", coordinates: [WEST + 35 + 10 * i, SOUTH + 35] },
    { mean_z: height, volume: 20 * height + (i % 2) },
  ]);
  const { warnings } = await runTool("forest.inventory", {
    plots: siteVector(plots, CRS).path,
    metrics: (await runTool("forest.grid-metrics", grid)).paths.raster,
    field: "volume",
    predictors: ["mean_z"],
  });
  return warnings.join();
}

test("the inventory warns of cells of which only a sliver is surveyed", async () => {
  expect(await inventoryWarnings(withSlivers)).toMatch(THIN);
  expect(await inventoryWarnings({ ...woods, extent: upTo(90) })).not.toMatch(/sliver/);
});

test("a grid with no band of counts warns of them itself", async () => {
  const warningsWith = async (metrics) =>
    (await runTool("forest.grid-metrics", { ...withSlivers, metrics })).warnings.join();
  expect(await warningsWith(["mean_z"])).toMatch(THIN);
  expect(await warningsWith(["mean_z", "n_all"])).toBe("");
});

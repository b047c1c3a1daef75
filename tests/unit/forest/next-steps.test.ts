import { expect, test } from "vitest";
import { readRaster } from "../../../app/io/raster/index.ts";
import { openVector } from "../../../app/io/vector/index.ts";
import { CRS, SOUTH, WEST } from "../../../resources/samples/forest/woods.ts";
import { woodsFiles } from "../../support/clouds.ts";
import { runTool } from "../../support/run-tool.ts";
import { siteVector } from "../scene/support.ts";

test("plot metrics lead to cells that are measured alike, and both to the inventory", async () => {
  // Each plot is just one cell of 10 m, on the diagonal.
  const corners = [30, 40, 50, 60, 70, 80];
  const squares = corners.map((corner) => {
    const ring = [0, 1, 1, 0, 0].map((right, i) => [
      WEST + corner + 10 * right,
      SOUTH + corner + 10 * (i % 4 > 1),
    ]);
    return [{ type: "Polygon", coordinates: [ring] }, { volume: 100 + 3 * corner }];
  });
  const ofPlots = await runTool("forest.plot-metrics", {
    cloud: woodsFiles(60, 2).file,
    plots: siteVector(squares, CRS).path,
    ground: "classes",
    heightBreak: 15,
    filter: "return_number == 1",
  });
  const [toGrid, withPlots] = ofPlots.next;
  expect(toGrid.params).toMatchObject({ cellSize: 10, ground: "classes", heightBreak: 15 });

  const ofCells = await runTool(toGrid.tool, toGrid.params);
  const features = [...(await openVector(ofPlots.paths.plots)).features()];
  const cells = await readRaster(ofCells.paths.raster, { band: "pct_all_above" });
  features.forEach(({ attributes }, i) => {
    const cell = cells.values[(corners.length - 1 - i) * cells.columns + i];
    expect(Math.abs(cell - attributes.pct_all_above)).toBeLessThan(1);
  });

  const [withGrid] = ofCells.next;
  expect([withPlots, withGrid]).toMatchObject(
    Array(2).fill({ tool: "forest.inventory", adds: true }),
  );
  const given = {
    ...withPlots.params,
    ...withGrid.params,
    field: "volume",
    predictors: ["mean_z"],
  };
  const { values, warnings } = await runTool("forest.inventory", given);
  expect(values.plots).toBe(6);
  expect(values.area.coveredHa).toBeGreaterThan(0.35);
  expect(warnings.join()).not.toMatch(/plot area/i);
});

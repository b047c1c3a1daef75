import { expect, test } from "vitest";
import { runTool } from "../../support/run-tool.ts";
import { attributesOf, box, layer, line, prepare, river } from "./site.ts";

const grassStrips = () =>
  layer(
    [box(172, 0, 178, 50), { nr: 7, farm: "Low", cells: "few" }],
    [box(172, 70, 178, 120), { nr: 3, farm: "High", cells: "many" }],
  );
const buffers = () => layer([box(100, 40, 120, 80), { efficiency: 60, farm: "Pond" }]);

async function farmsIn(file) {
  const rows = await attributesOf(file);
  return Object.fromEntries(rows.map(({ nr, farm }) => [nr, farm]));
}

test("strips and basins keep their columns, from the model to what they trap", async () => {
  const model = await prepare({ rivers: river(), grassStrips: grassStrips(), buffers: buffers() });
  const { results } = (await runTool("erosion.run", { ini: model.paths.ini })).paths;
  const strips = await runTool("catchment.strip-efficiency", { results });
  const basins = await runTool("catchment.buffers", { results });
  for (const file of [model.paths.grassStrips, strips.paths.strips]) {
    expect(await farmsIn(file)).toEqual({ 7: "Low", 3: "High" });
    expect(await attributesOf(file)).toContainEqual(
      expect.objectContaining({ cells: 5, cells_2: "few" }),
    );
  }
  for (const file of [model.paths.buffers, basins.paths.buffers, basins.paths.outlets])
    expect(await farmsIn(file)).toEqual({ 1: "Pond" });
});

test("the measures of a scenario keep their columns", async () => {
  const baseline = (await prepare({ rivers: river() })).paths.ini;
  const measures = { grassStrips: grassStrips(), buffers: buffers() };
  const { paths } = await runTool("catchment.scenario", { baseline, ...measures });
  expect(await farmsIn(paths.strips)).toEqual({ 7: "Low", 3: "High" });
  expect(await farmsIn(paths.basins)).toEqual({ 1: "Pond" });
});

test("strips that are found or made keep the columns of their parcel or line", async () => {
  const lines = layer([line([185, 0], [185, 40]), { farm: "Brook" }]);
  const farms = async (tool, params) => farmsIn((await runTool(tool, params)).paths.strips);
  const parcels = grassStrips();
  expect(await farms("catchment.find-strips", { parcels })).toEqual({ 7: "Low", 3: "High" });
  expect(await farms("catchment.bank-strips", { lines })).toEqual({ 1: "Brook" });
  expect(await farms("catchment.bank-strips", { lines, parcels })).toEqual({ 7: "Low" });
});

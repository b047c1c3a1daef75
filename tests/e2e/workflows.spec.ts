import path from "node:path";
import { CRS, onMap, writeTerrain } from "../../resources/samples/catchment/data.ts";
import { scratchFolder } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { mapOf, point, projectOf, siteVector } from "./support/map.ts";
import { figure, fill, layerNamed, openTool, result, run, toolDialog } from "./support/steps.ts";

/** From the mouth of the made-up valley upstream. */
const OUTLETS = {
  Mouth: onMap([3200, 1230]),
  Mill: onMap([2400, 1200]),
  Spring: onMap([1500, 1240]),
};

test("a study is saved as a workflow, repeated for three outlets, and mapped", async ({
  launch,
}) => {
  test.slow();
  const terrain = writeTerrain(path.join(scratchFolder(), "terrain.tif"));
  const features = Object.entries(OUTLETS).map(([name, place]) => [point(place), { name }]);
  const gauges = siteVector(features, CRS);
  const layers = [
    { name: "Gauges", source: gauges },
    { name: "Terrain", source: { kind: "raster", path: terrain } },
  ];
  const app = await launch({ project: projectOf(layers) });
  const { page } = app;

  await openTool(app, "catchment.delineate");
  await fill(app, { dem: "Terrain", outlet: OUTLETS.Mill, snapDistance: 150 });
  await run(app);
  await openTool(app, "geo.zonal");
  await fill(app, { raster: "Terrain", zones: "Catchment outline" });
  await run(app);
  await expect(figure(app, "Mean")).toHaveText("92.28 m");

  await page.getByRole("button", { name: "More for this run" }).click();
  await page.getByRole("menuitem", { name: "Save as a workflow…" }).click();
  const question = page.getByRole("dialog", { name: "Save as a workflow" });
  await question.getByRole("textbox", { name: "Name" }).fill("Catchment heights");
  await expect(question.getByRole("checkbox", { name: "Terrain model" })).toBeChecked();
  await expect(question.getByRole("checkbox", { name: "Outlet", exact: true })).toBeChecked();
  await question.getByRole("button", { name: "Save", exact: true }).click();
  await expect(toolDialog(app).getByRole("heading", { name: "Catchment heights" })).toBeVisible();

  await toolDialog(app).getByRole("checkbox", { name: "Repeat for each row" }).click();
  await fill(app, { each: "Gauges" });
  await expect(toolDialog(app).getByText("3 runs, which differ in")).toBeVisible();
  await run(app);
  await expect(figure(app, "Rows")).toHaveText("3");
  await expect(figure(app, "Refused")).toHaveText("0");
  const rowOf = (name) => result(app).getByRole("row").filter({ hasText: name });
  for (const name of Object.keys(OUTLETS)) await expect(rowOf(name)).toBeVisible();
  await expect(rowOf("Mill").getByText("92.278").first()).toBeInViewport();
  await expect(layerNamed(app, "Results by feature")).toBeVisible();
  // The highest and the lowest catchment take the two ends of the ramp.
  await mapOf(page).shows(
    [
      [OUTLETS.Spring, "#fde725"],
      [OUTLETS.Mouth, "#440154"],
    ],
    40,
  );

  const choose = async (name) => {
    await toolDialog(app).getByRole("button", { name: "More actions" }).click();
    await page.getByRole("menuitem", { name }).click();
  };
  await choose("Rename the workflow…");
  await page.getByRole("dialog").getByRole("textbox", { name: "Name" }).fill("Gauged catchments");
  await page.keyboard.press("Enter");
  const heading = toolDialog(app).getByRole("heading", { name: "Gauged catchments" });
  await expect(heading).toBeVisible();
  const file = path.join(scratchFolder(), "study.json");
  await page.evaluate(
    () => (navigator.clipboard.writeText = async (text) => void (window.copied = text)),
  );
  await app.choosing(file, () => choose("Copy as a command"));
  await expect
    .poll(() => page.evaluate(() => window.copied))
    .toMatch(/ workflow .*study\.json.* --each /);
  await choose("Remove the workflow");
  await expect(toolDialog(app)).toBeHidden();
  await app.choosing(file, () => app.menu("File", "Add data…"));
  await expect(heading).toBeVisible();
});

import { emptyProject } from "../../app/common/project-edits.ts";
import { scratchFile } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import {
  chart,
  field,
  figure,
  fill,
  layerNamed,
  openTool,
  result,
  run,
  toolDialog,
} from "./support/steps.ts";

const gridded = (title, input) => ({
  tool: "geo.grid-points",
  title,
  params: { points: { $input: input }, crs: "EPSG:32633", cellSize: 1 },
});
const workflow = {
  version: 1,
  title: "Change of the bed",
  inputs: { first: { label: "First survey" }, second: { label: "Second survey" } },
  steps: {
    before: gridded("Earlier bed", "first"),
    after: gridded("Later bed", "second"),
    change: {
      tool: "geo.dem-difference",
      params: { before: { $output: "before.raster" }, after: { $output: "after.raster" } },
    },
  },
};
/** A level square of 10 m by 10 m. */
const survey = (name, z) =>
  scratchFile(
    name,
    `x,y,z\n500000,5000000,${z}\n500010,5000000,${z}\n500000,5000010,${z}\n500010,5000010,${z}\n`,
  );

test("a step's settings are changed from the diagram, and its result is opened", async ({
  launch,
}) => {
  const project = { ...emptyProject(), workflows: { "workflow.own-bed": workflow } };
  const app = await launch({ project: scratchFile("bed.thalweg", JSON.stringify(project)) });
  const { page } = app;
  const button = (name) => toolDialog(app).getByRole("button", { name });

  await openTool(app, "workflow.own-bed");
  await fill(app, { first: survey("2019.csv", 5), second: survey("2020.csv", 5.5) });
  await button("DEM of difference").press("Enter");
  await expect(field(app, "after")).toContainText("From “Gridded points” of step 2");
  await expect(field(app, "after").getByRole("textbox")).toHaveCount(0);
  await fill(app, { minChange: -1 });
  await button("Save").click();
  await expect(toolDialog(app).getByRole("alert")).toContainText("must be a number");
  await fill(app, { minChange: 1 });
  await button("Save").click();
  await expect(button("DEM of difference")).toBeFocused();
  await run(app);
  await expect(figure(app, "Deposition")).toHaveText(/^0 m³/);

  await page.keyboard.press("Control+z");
  await page.keyboard.press("Control+z");
  await run(app);
  await expect(figure(app, "Deposition")).toHaveText(/^50(\.0+)? m³/);
  const steps = page.getByRole("navigation", { name: "Steps of the run" });
  await steps.getByRole("button", { name: "DEM of difference" }).click();
  await expect(chart(app, "Sediment budget")).toBeVisible();
  await steps.getByRole("button", { name: "Whole workflow" }).click();
  await result(app)
    .getByRole("button", { name: /Later bed/ })
    .click();
  await expect(figure(app, "Points used")).toHaveText("4");
  await result(app).getByRole("button", { name: "Show it on the map" }).click();
  await expect(layerNamed(app, "2020, gridded")).toBeVisible();

  await openTool(app, "workflow.catchment");
  await toolDialog(app).locator("[data-step=basin]").click();
  await fill(app, { "Move the outlet by at most": 50 });
  await button("Save").click();
  await expect(toolDialog(app)).toHaveAccessibleName("Erosion study of a catchment (my copy)");
});

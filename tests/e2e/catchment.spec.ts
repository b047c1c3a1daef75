import { onMap } from "../../resources/samples/catchment/data.ts";
import { rasterFile } from "../support/run-tool.ts";
import { expect, test } from "./support/app.ts";
import { mapOf } from "./support/map.ts";
import {
  chart,
  choose,
  field,
  figure,
  fill,
  layerNamed,
  openTool,
  result,
  run,
  toolDialog,
} from "./support/steps.ts";

const numberOf = async (app, label) =>
  Number.parseFloat((await figure(app, label).textContent()).replace(",", ""));
const nextStep = (app, name) => result(app).getByRole("button", { name }).click();

test("a model is prepared and run, and a strip that is drawn on it lowers the river's load", async ({
  launch,
}) => {
  test.slow();
  const app = await launch({ sample: "catchment" });
  expect(await numberOf(app, "Sediment kept from the river")).toBeGreaterThan(20);
  const unreduced = await numberOf(app, "To the river in the baseline");

  await openTool(app, "catchment.prepare");
  await field(app, "parcels").evaluate((element) => (element.closest("details").open = true));
  await field(app, "parcels").getByText("Fields", { exact: true }).click();
  await choose(app, field(app, "Reduction of C"), "c");
  await fill(app, { sourceMeasures: true });
  await run(app);
  await expect(chart(app, "Land use")).toBeVisible();
  await nextStep(app, "Run the model");
  await run(app);

  await nextStep(app, "Try a measure");
  await field(app, "strip").getByRole("button", { name: "Mark it on the map" }).click();
  await mapOf(app.page).trace(
    ...[
      [1000, 1520],
      [760, 1500],
      [760, 1350],
      [1000, 1330],
    ].map(onMap),
  );
  await expect(field(app, "strip").getByRole("textbox")).toHaveValue(/^62\d+/);
  await run(app);

  const before = await numberOf(app, "To the river in the baseline");
  // The field that was chosen has reduced C.
  expect(before).toBeLessThan(unreduced);
  expect(await numberOf(app, "To the river in the scenario")).toBeLessThan(before - 5);
  await expect(figure(app, "Change in the river's load")).toHaveText(/^-\d/);
  await expect(layerNamed(app, "Change in net erosion (2)")).toBeVisible();
  await expect(chart(app, "Change from the baseline")).toBeVisible();
});

test("classes of land cover are edited in a dialog that the model's dialog links to", async ({
  launch,
}) => {
  const app = await launch();
  await openTool(app, "catchment.prepare");
  await fill(app, { cellSize: 10 });
  await toolDialog(app).getByText("Land use", { exact: true }).click();
  await field(app, "landUse").getByRole("button", { name: "Land use and C from" }).click();

  await fill(app, {
    landCover: rasterFile([
      [211, 211],
      [211, 512],
    ]),
  });
  const arable = toolDialog(app).getByRole("group", { name: "211 Non-irrigated arable land" });
  await expect(arable.getByRole("textbox", { name: "C", exact: true })).toHaveValue("0.335");
  await arable.getByRole("textbox", { name: "C", exact: true }).fill("0.2");
  await run(app);
  await expect(figure(app, "Mean cover factor C")).toHaveText("0.15");

  await nextStep(app, "Use them in a model");
  await expect(field(app, "cellSize").getByRole("textbox")).toHaveValue("10");
  await expect(field(app, "landUse").locator(".n-base-selection")).toContainText("Land use");
});

import fs from "node:fs";
import path from "node:path";
import { modelFile, valleyFile } from "../support/erosion-model.ts";
import { scratchFolder } from "../support/files.ts";
import { rowsOf } from "../support/run-tool.ts";
import { expect, test } from "./support/app.ts";
import { mapOf } from "./support/map.ts";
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
  unfold,
} from "./support/steps.ts";

const button = (app, name) => toolDialog(app).getByRole("button", { name, exact: true });

test("an ini of WaTEM/SEDEM is opened, run in both versions, edited and saved", async ({
  launch,
}) => {
  const ini = valleyFile({ version: false });
  fs.appendFileSync(ini, "; calibrated in 2019\n");
  const app = await launch();
  await app.choosing(ini, () => app.menu("File", "Add data…"));
  await expect(toolDialog(app)).toContainText("This ini names no model version");
  await run(app);
  await expect(result(app)).toContainText(/corrections? of WaTEM\/SEDEM 5 touched this model/);
  await expect(chart(app, "Sediment budget")).toBeVisible();
  await expect(layerNamed(app, "Net erosion")).toBeVisible();
  const legend = app.page.getByRole("complementary", { name: "Legend" });
  await expect(legend).toContainText("Loss over 50 t/ha");
  await expect(legend.getByText("Loss over 50 t/ha")).toBeHidden();
  const erosion = async () => Number(await figure(app, "Erosion").getAttribute("title"));
  await expect(figure(app, "Erosion")).toHaveText(/^[\d.,]+ t$/);
  await expect(figure(app, "Gap in the balance")).toHaveText("0 kg");

  await result(app).getByRole("button", { name: "Run as WaTEM/SEDEM 5" }).click();
  await run(app);
  await expect(figure(app, "Gap in the balance")).not.toHaveText("0 kg");
  const before = await erosion();

  await fill(app, { "Erosivity R": -5 });
  await expect(field(app, "Erosivity R").getByRole("alert")).toContainText("0 or more");
  await fill(app, { "Erosivity R": "1,250" });
  await expect(button(app, "Save")).toBeDisabled();
  await fill(app, { "Erosivity R": 2000 });
  await run(app);
  expect((await erosion()) / before).toBeCloseTo(2, 3);
  expect(fs.readFileSync(ini, "utf8")).toContain("r factor = 1000");

  await fill(app, { "Trapping efficiency": 40 });
  await button(app, "Save").click();
  await expect(button(app, "Save")).toBeDisabled();
  const saved = fs.readFileSync(ini, "utf8").split("\n");
  const lines = [
    "r factor = 2000",
    "trapping efficiency = 40",
    "compatibility = watem-sedem-5",
    "; calibrated in 2019",
  ];
  expect(saved).toEqual(expect.arrayContaining(lines));
  await unfold(field(app, "Erosivity R"));
  await expect(field(app, "Erosivity R").getByRole("textbox")).toHaveValue("2000");

  // A copy in another folder still finds the maps.
  const copy = path.join(scratchFolder(), "copy.ini");
  await app.choosing(copy, () => button(app, "Save as…").click());
  await expect(field(app, "ini")).toContainText("copy.ini");
  await run(app);
  expect(fs.readFileSync(copy, "utf8")).toContain("trapping efficiency = 40");
});

test("a new model is made from two maps, and its run is read", async ({ launch }) => {
  const folder = path.dirname(valleyFile());
  const app = await launch();
  await openTool(app, "erosion.run");
  await app.choosing(path.join(folder, "new.ini"), () => button(app, "Start a new model…").click());
  await fill(app, {
    "Terrain model": path.join(folder, "dtm.rst"),
    "Land cover": path.join(folder, "parcel.rst"),
    "Cover factor C": 0.3,
    "Erodibility K": 40,
    "Erosivity R": 880,
  });
  await expect(field(app, "Terrain model").getByRole("textbox")).toHaveValue("dtm.rst");
  await run(app);

  await result(app).getByRole("button", { name: "Summarise the run" }).click();
  await run(app);
  await expect(figure(app, "Area")).toHaveText("4.84 ha");
  await result(app).getByRole("button", { name: "Where it enters the river" }).click();
  await run(app);
  await expect(chart(app, "Running share against rank")).toBeVisible();
  await expect(layerNamed(app, "Source areas")).toBeVisible();

  // A tool that reads a run opens with the latest one.
  await openTool(app, "catchment.priority-areas");
  await run(app);
  await expect(layerNamed(app, "Priority areas")).toBeVisible();
});

test("a warning about sinks leads to them on the map", async ({ launch }) => {
  const bowl = rowsOf(40, 40, (column, row) => Math.hypot(column - 8, row - 8));
  const app = await launch();
  await openTool(app, "erosion.run");
  await fill(app, {
    ini: modelFile(
      bowl,
      rowsOf(40, 40, () => 1),
      { "max kernel": 2 },
    ),
  });
  await run(app);
  await result(app).getByRole("note").getByRole("button", { name: "Show where" }).first().click();
  await expect(async () => {
    const [west, south, east, north] = await mapOf(app.page).extent();
    expect([(west + east) / 2, (south + north) / 2]).toEqual(
      [500085, 5200315].map((at) => expect.closeTo(at, -1.5)),
    );
  }).toPass();
});

import path from "node:path";
import { cloudOfColumns, writeCloud } from "../../app/io/cloud/index.ts";
import { writeCsv } from "../../app/io/table/index.ts";
import { scratchFolder } from "../support/files.ts";
import { surveyFiles } from "../unit/sfm/support.ts";
import { expect, test } from "./support/app.ts";
import { sceneOf } from "./support/scene.ts";
import { chart, field, figure, fill, layerNamed, openTool, result, run } from "./support/steps.ts";
import { toolDialog, unfold } from "./support/steps.ts";

const numberIn = async (locator) => parseFloat((await locator.innerText()).replaceAll(",", ""));

test("a model, a log and a launch altitude become canopy maps", async ({ launch }) => {
  const { params } = surveyFiles({ errorMetres: 0.3 });
  const app = await launch();
  await openTool(app, "sfm.pipeline");
  await expect(toolDialog(app).locator(".field:visible")).toHaveCount(4);
  await fill(app, params);
  await run(app);
  await expect(figure(app, "Cameras pass")).toHaveText("yes");
  await expect(figure(app, "Fit passes")).toHaveText("yes");
  await expect(figure(app, "Density passes")).toHaveText("no");
  await expect(result(app)).toContainText("48 of 48 are registered");
  expect(await numberIn(figure(app, "Scale"))).toBeCloseTo(18, 0);
  await expect(figure(app, "Sparse points removed")).toHaveText("1");
  for (const name of ["Highest elevation", "Cameras", "GPS track"]) {
    await expect(layerNamed(app, name)).toBeVisible();
  }
  await expect(chart(app, "Cameras after the fit")).toBeVisible();

  // A drag on the flight's chart sets both ends of the time span.
  const flight = field(app, "startTime").getByRole("img", { name: "Height along the flight" });
  await unfold(field(app, "startTime"));
  await flight.scrollIntoViewIfNeeded();
  await expect(flight.locator("canvas")).toBeVisible();
  const box = await flight.boundingBox();
  await app.page.mouse.move(box.x + 0.4 * box.width, box.y + 60);
  await app.page.mouse.down();
  await app.page.mouse.move(box.x + 0.7 * box.width, box.y + 60);
  await app.page.mouse.up();
  const timeIn = async (name) => Number(await field(app, name).getByRole("textbox").inputValue());
  await expect.poll(() => timeIn("startTime")).toBeGreaterThan(300_010);
  expect((await timeIn("endTime")) - (await timeIn("startTime"))).toBeGreaterThan(30);

  // A model by itself has no place on the map.
  await openTool(app, "sfm.import");
  await fill(app, { model: params.model });
  await run(app);
  await expect(app.page.getByRole("application", { name: "3D view" })).toBeVisible();
});

test("control points are picked in the 3D view", async ({ launch }) => {
  const folder = scratchFolder();
  const [dense, control] = ["dense.las", "targets.csv"].map((name) => path.join(folder, name));
  const x = Float64Array.from({ length: 121 }, (_, i) => i % 11);
  const y = x.map((_, i) => Math.floor(i / 11));
  writeCloud(
    dense,
    cloudOfColumns({ x, y, z: x.map((at) => at / 10) }, { name: "dense", crs: null }),
  );
  const targets = { A: [1, 1, 0.1], B: [9, 2, 0.9], C: [8, 9, 0.8] };
  const surveyed = ([east, north, up]) => [500000 - 7 * north, 5000000 + 7 * east, 200 + 7 * up];
  writeCsv(
    control,
    ["name", "x", "y", "z"],
    Object.entries(targets).map(([name, at]) => [name, ...surveyed(at)]),
  );

  const app = await launch();
  const scene = sceneOf(app.page);
  await openTool(app, "sfm.georeference-gcp");
  await fill(app, { dense, control, crs: "32633" });
  const rowOf = (name) => field(app, "picks").getByRole("listitem", { name, exact: true });
  async function pick(name, position) {
    await rowOf(name)
      .getByRole("button", { name: `Pick ${name} in the 3D view` })
      .click();
    await expect(scene.status).toContainText("121 points");
    await scene.settled();
    await scene.click(position);
    await expect(rowOf(name)).not.toContainText("not picked");
  }
  for (const [name, position] of Object.entries(targets)) await pick(name, position);
  await expect(rowOf("C")).toContainText("picked, 0.00 m off");

  await field(app, "picks").getByRole("button", { name: "Add a point" }).click();
  for (const [i, value] of surveyed([2, 8, 0.2]).entries()) {
    await rowOf("P4").getByRole("textbox").nth(i).fill(String(value));
  }
  await pick("P4", [2, 8, 0.2]);
  await run(app);
  await expect(figure(app, "Pairs used")).toHaveText("4");
  await expect(figure(app, "Horizontal RMSE")).toHaveText("0.000 m");
  await expect(figure(app, "Turn about z (kappa)")).toHaveText("90.000°");
  await expect(layerNamed(app, "Control points")).toBeVisible();
});

// What the everyday and comparison tools put on the map, for inputs whose answer is plain to see.
import { rampColour } from "../../app/graphics/ramps.ts";
import { expect, test } from "./support/app.ts";
import { at, BACKGROUND, layerAction, layerRow, line, mapOf } from "./support/map.ts";
import { projectOf, siteRaster, siteVector, square } from "./support/map.ts";
import { chart, field, figure, fill, openTool, result, run } from "./support/steps.ts";

const hidden = (name, source) => ({ name, source, visible: false });

/** Runs a tool, and gives a function that takes its layers off the map again. */
async function runWith(app, tool, values) {
  await openTool(app, tool);
  await fill(app, values);
  await run(app);
  return () => app.menu("Edit", "Undo");
}

test("change, slopes, contours, zones and a path are drawn in their own colours", async ({
  launch,
}) => {
  const change = (x) => (x < 300 ? -2 : x > 700 ? 2 : 0.05);
  const roads = [
    line(at(100, 100), at(900, 100)),
    line(at(900, 100), at(900, 900)),
    line(at(100, 100), at(0, 1000), at(900, 900)),
  ];
  const project = projectOf([
    hidden(
      "Before",
      siteRaster((x) => x / 10),
    ),
    hidden(
      "After",
      siteRaster((x) => x / 10 + change(x)),
    ),
    hidden("Plots", siteVector([[square(100, 100, 200)], [square(500, 500, 200)]])),
    hidden("Roads", siteVector(roads.map((road) => [road]))),
  ]);
  const app = await launch({ project });
  const map = mapOf(app.page);

  let undo = await runWith(app, "geo.dem-difference", {
    before: "Before",
    after: "After",
    minChange: 0.2,
  });
  await expect(figure(app, "Erosion")).toHaveText("600,000 m³");
  await expect(chart(app, "Sediment budget")).toBeVisible();
  await map.shows([
    [at(100, 500), rampColour("red-blue", 0)],
    [at(500, 500), BACKGROUND],
    [at(900, 500), rampColour("red-blue", 1)],
  ]);
  await undo();

  undo = await runWith(app, "geo.terrain", { dem: "Before" });
  await expect(figure(app, "Mean slope")).toContainText("5.711");
  await result(app).getByRole("group", { name: "Aspect" }).getByLabel("Show it on the map").click();
  await map.shows([[at(500, 500), rampColour("cyclic", 0.75)]]);
  await undo();
  await undo();

  await layerRow(app.page, "Before").focus();
  undo = await runWith(app, "geo.calculate", { expression: "a < 50" });
  await expect(figure(app, "Mean")).toHaveText("0.5");
  await map.shows([
    [at(250, 500), rampColour("viridis", 1)],
    [at(750, 500), rampColour("viridis", 0)],
  ]);
  await undo();

  undo = await runWith(app, "geo.contours", { raster: "Before", interval: 10 });
  await expect(figure(app, "Lines")).toHaveText("9");
  const inkNear = (east) => map.countNear(at(east, 200), "#6b4a2b", 5, 90);
  await expect.poll(() => inkNear(500)).toBeGreaterThan(8);
  expect(await inkNear(450)).toBe(0);
  await undo();

  undo = await runWith(app, "geo.zonal", { raster: "Before", zones: "Plots" });
  await expect(
    result(app).getByRole("gridcell", { name: "60", exact: true }).first(),
  ).toBeAttached();
  await map.shows([
    [at(200, 200), rampColour("viridis", 0)],
    [at(600, 600), rampColour("viridis", 1)],
  ]);
  await undo();

  await layerAction(app.page, "Roads", "Zoom to");
  await app.page.getByLabel("Show Roads").check();
  await openTool(app, "geo.shortest-path");
  await map.settled();
  for (const [name, place] of Object.entries({ start: at(120, 120), end: at(880, 880) })) {
    await field(app, name)
      .getByRole("button", { name: /on the map/ })
      .click();
    await map.click(place);
    await expect(field(app, name).getByRole("textbox").first()).toHaveValue(/^500/);
  }
  await run(app);
  await expect(figure(app, "Length")).toHaveText("1600 m");
  await map.shows([
    [at(500, 100), "#e66101"],
    [at(900, 500), "#e66101"],
  ]);
});

test("overlap, classes and a figure with its zoom window show what was compared", async ({
  launch,
}) => {
  const project = projectOf([
    hidden(
      "Model",
      siteRaster((x) => x),
    ),
    hidden(
      "Survey",
      siteRaster((_, y) => y),
    ),
  ]);
  const app = await launch({ project });
  const map = mapOf(app.page);

  const undo = await runWith(app, "compare.jaccard", { a: "Model", b: "Survey", threshold: 500 });
  await expect(figure(app, "Jaccard index")).toHaveText("0.3333");
  await map.shows([
    [at(750, 750), "#1f4e8c"],
    [at(750, 250), "#f28e2b"],
    [at(250, 750), "#8ec6ea"],
    [at(250, 250), "#e3e3e3"],
  ]);
  await undo();

  await runWith(app, "compare.classify", { raster: "Model", classes: 2, other: "Survey" });
  await expect(layerRow(app.page, "raster, classes")).toContainText("≤ 495> 495");
  await map.shows([
    [at(450, 500), rampColour("viridis", 0)],
    [at(550, 500), rampColour("viridis", 1)],
  ]);
  await result(app).getByRole("button", { name: "Compare the two by kappa" }).click();
  await run(app);
  await expect(figure(app, "Kappa")).toHaveText("0.0000");
  await expect(chart(app, "each pair of classes")).toBeVisible();
  await map.shows([
    [at(750, 750), rampColour("inferno", 1)],
    [at(900, 100), rampColour("inferno", 0)],
  ]);

  await layerAction(app.page, "Model", "Make a figure");
  await field(app, "zoomExtent").getByLabel("Draw it on the map").click();
  await map.drag(at(200, 200), at(400, 400));
  await expect(field(app, "zoomExtent").getByRole("textbox").first()).toHaveValue(/^500/);
  await run(app);
  const picture = result(app).getByRole("img", { name: "Map figure" });
  await expect.poll(() => picture.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await expect(result(app).getByRole("group", { name: "Enlarged window" })).toBeAttached();
});

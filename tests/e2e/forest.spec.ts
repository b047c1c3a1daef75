import { PLOT_RADIUS, PLOTS } from "../../resources/samples/forest/fieldwork.ts";
import { scanWoods, SOUTH, WEST } from "../../resources/samples/forest/woods.ts";
import { cloudFile } from "../support/clouds.ts";
import { expect, test } from "./support/app.ts";
import { mapOf } from "./support/map.ts";
import { showIn3d } from "./support/scene.ts";
import { addData, chart, field, figure, fill, openTool, result, run } from "./support/steps.ts";

const TOP_COLOUR = "#e6331a";
const numberIn = async (app, label) => parseFloat(await figure(app, label).innerText());
const goOn = (app, name) => result(app).getByRole("button", { name }).click();

test("a raw LAZ file becomes a canopy map with tree tops, seen in 3D", async ({ launch }) => {
  const { columns, trees } = scanWoods(150, 10, 60, 4);
  const tallest = trees.reduce((a, b) => (a.height > b.height ? a : b));
  const app = await launch();
  await addData(app, cloudFile(columns, { name: "flight.laz" }));

  await openTool(app, "forest.canopy");
  await fill(app, { method: "Pit-free" });
  await expect(field(app, "ground")).toContainText("SMRF");
  await run(app);
  expect(Math.abs((await numberIn(app, "Greatest height")) - tallest.height)).toBeLessThan(1.5);
  await expect(chart(app, "Histogram of canopy height")).toBeVisible();

  await goOn(app, "Find the tree tops");
  await run(app);
  expect(Math.abs((await numberIn(app, "Trees")) / trees.length - 1)).toBeLessThan(0.2);
  const top = [WEST + tallest.x, SOUTH + tallest.y];
  const dotsNear = (view, place) => () => view.countNear(place, TOP_COLOUR, 14, 60);
  await expect.poll(dotsNear(mapOf(app.page), top)).toBeGreaterThan(0);

  const scene = await showIn3d(app.page, "Canopy height");
  await expect(scene.status).toContainText("True scale");
  await expect.poll(dotsNear(scene, [...top, tallest.height])).toBeGreaterThan(0);
});

test("the sample's plots are measured, and a click shows one's profile", async ({ launch }) => {
  const app = await launch({ sample: "forest" });
  await expect(figure(app, "Typical error of a plot")).toHaveText(/^[12]\d\s*%/);
  await openTool(app, "forest.plot-metrics");
  await fill(app, { plots: "Plot centres (made up)", radius: PLOT_RADIUS, idField: "name" });
  await run(app);
  await expect(chart(app, "Vertical profile of 1a")).toBeVisible();
  await mapOf(app.page).settled();
  const { name, x, y } = PLOTS[20];
  await mapOf(app.page).click([WEST + x, SOUTH + y]);
  await expect(app.page.getByText(`Plot ${name}`)).toBeVisible();
});

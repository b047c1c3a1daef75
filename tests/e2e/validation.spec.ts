// The first job of a new user: from two survey files to a map of how well a model fits.
import path from "node:path";
import { rampColour } from "../../app/graphics/ramps.ts";
import { hasShared, needsShared, scratchFile, scratchFolder, SHARED } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { mapOf } from "./support/map.ts";
import {
  addData,
  chart,
  field,
  figure,
  fill,
  layerNamed,
  openTab,
  openTool,
  result,
  run,
} from "./support/steps.ts";

/** The share of a chart's pixels that have the colour of its first series. */
const barShare = (canvas) =>
  canvas.evaluate((element) => {
    const { data } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
    const isBar = (at) => data[at] < 10 && Math.abs(data[at + 2] - 0xb2) < 10 && data[at + 3] > 200;
    return data.filter((_, at) => at % 4 === 0 && isBar(at)).length / (data.length / 4);
  });

async function expectAnswer(app, similarity) {
  await expect(figure(app, "Fuzzy similarity")).toHaveText(similarity);
  await expect
    .poll(() => barShare(chart(app, "Histogram of fuzzy similarity")))
    .toBeGreaterThan(0.002);
  await expect(layerNamed(app, "Fuzzy similarity")).toContainText("Below 0: opposite signs");

  // The colour of the mean is among those on the map.
  const map = mapOf(app.page);
  const { x, y, width, height } = await map.element.boundingBox();
  const colour = rampColour("inferno", Number(similarity));
  const count = async () => (await map.picture()).count(colour, [x, y, x + width, y + height], 20);
  await expect.poll(count).toBeGreaterThan(10);
}

async function validate(launch, { model, survey, crs, grid, alpha, settings, similarity }) {
  const app = await launch();
  const [modelName, surveyName] = [model, survey].map((file) => path.parse(file).name);
  for (const file of [model, survey]) {
    await addData(app, file, { crs });
    await openTool(app, "geo.grid-points");
    await expect(field(app, "Points")).toContainText(path.parse(file).name);
    await expect(field(app, "crs")).toContainText(`EPSG:${crs}`);
    // The second time, the dialog still has the settings of the first.
    if (file === model) await fill(app, grid);
    await run(app);
  }

  await result(app).getByRole("button", { name: "Outline these points" }).click();
  await fill(app, { alpha });
  await expect(field(app, "alpha")).toContainText(`bridged: ${1 / alpha} m`);
  await expect(app.page.getByRole("region", { name: "Preview" })).toContainText("Area");
  await run(app);

  for (const name of [modelName, surveyName]) {
    await openTool(app, "geo.clip");
    await fill(app, { Raster: `${name}, gridded`, Polygons: "Outline" });
    await run(app);
  }

  await openTool(app, "compare.fuzzy");
  await fill(app, {
    a: `${modelName}-gridded, clipped`,
    b: `${surveyName}-gridded, clipped`,
    ...settings,
  });
  await run(app);
  await expectAnswer(app, similarity);

  const project = path.join(scratchFolder(), "validation.thalweg");
  await app.choosing(project, () => app.menu("File", "Save"));
  await expect(app.page).toHaveTitle("validation – Thalweg");
  // The open dialog has followed its inputs to their new place.
  await expect(field(app, "a")).toContainText(`${modelName}-gridded, clipped`);
  const layers = await app.page.getByRole("treeitem").count();
  await app.quit();

  const again = await launch({ project });
  await expectAnswer(again, similarity);
  await expect(again.page.getByRole("treeitem")).toHaveCount(layers);
  await openTab(again, "History");
  await expect(again.page.getByRole("table", { name: "History" }).getByRole("row")).toHaveCount(7);
  await expect(again.page.getByText("out of date")).toHaveCount(0);
}

test(
  needsShared("the Salzach model scores the published 0.3470, and keeps it"),
  async ({ launch }) => {
    test.skip(!hasShared);
    await validate(launch, {
      model: path.join(SHARED, "data/compare/salzach-simulated.csv"),
      survey: path.join(SHARED, "data/compare/salzach-measured.csv"),
      crs: "5684",
      grid: { Method: "Cubic", "Cell size": 5, Extent: [4571800, 5302100, 4575200, 5308230] },
      alpha: 0.01,
      settings: { "Search radius": 8, "Halving distance": 4 },
      similarity: "0.3470",
    });
  },
);

test("a made-up model that is a quarter too low everywhere scores 0.75, and keeps it", async ({
  launch,
}) => {
  const points = (name, factor) => {
    const rows = Array.from({ length: 121 }, (_, i) => {
      const [x, y] = [10 * (i % 11), 10 * Math.floor(i / 11)];
      return `${500000 + x},${5200000 + y},${factor * (4 + x / 100)}`;
    });
    return scratchFile(name, ["x,y,depth", ...rows].join("\n"));
  };
  await validate(launch, {
    model: points("model.csv", 0.75),
    survey: points("survey.csv", 1),
    crs: "32633",
    grid: { Method: "Linear", "Cell size": 5, Extent: [500000, 5200000, 500100, 5200100] },
    alpha: 0.05,
    settings: { "Search radius": 0 },
    similarity: "0.7500",
  });
});

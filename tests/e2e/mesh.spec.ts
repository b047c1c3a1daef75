import fs from "node:fs";
import path from "node:path";
import { rampColour } from "../../app/graphics/ramps.ts";
import { scratchFolder } from "../support/files.ts";
import { writeFlood } from "../support/flood.ts";
import { expect, test } from "./support/app.ts";
import { BACKGROUND, layerRow, mapOf, projectOf } from "./support/map.ts";
import { addData, dropFiles } from "./support/steps.ts";

const [WEST, EAST] = [
  [250, 250],
  [750, 250],
];

test("a mesh takes its results, follows the time slider, and gives a time series", async ({
  launch,
}) => {
  const { mesh, depth } = writeFlood();
  const app = await launch({ project: projectOf([]) });
  const { page } = app;
  const map = mapOf(page);
  await addData(app, mesh);
  await dropFiles(app, [depth]);
  await map.shows([[EAST, rampColour("blues", 1)]]);

  const slider = page.getByRole("slider", { name: "Time" });
  await slider.press("ArrowLeft");
  await expect(layerRow(page, "plain")).toContainText("Depth at 1 h");
  await map.shows([
    [WEST, rampColour("blues", 0.5)],
    [EAST, BACKGROUND],
  ]);
  await page.getByRole("checkbox", { name: "Wet only" }).click();
  await map.shows([[EAST, rampColour("blues", 0)]]);
  await slider.press("Home");
  await page.getByRole("button", { name: "Play" }).click();
  await expect(slider).toHaveAttribute("aria-valuetext", "2 h");
  // The slider has made no step to undo.
  await page.getByRole("button", { name: /^Undo/ }).click();
  await expect(page.getByRole("checkbox", { name: "Wet only" })).toBeChecked();

  await map.click(WEST);
  const csv = path.join(scratchFolder(), "series.csv");
  await page.getByRole("region", { name: "Time series" }).getByLabel("Save the chart").click();
  await app.choosing(csv, () => page.getByRole("menuitem", { name: /CSV/ }).click());
  await expect(page.getByText("Saved series.csv")).toBeVisible();
  const rows = fs.readFileSync(csv, "utf8").trim().split(/\r?\n/).slice(1);
  expect(rows.map((row) => row.split(",").slice(-2).join()).slice(-2)).toEqual(["60,1", "120,2"]);
});

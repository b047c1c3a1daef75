import { MARKS, MARKS_REMOUNTED } from "../../resources/samples/surface/mirror.ts";
import { scratchFile } from "../support/files.ts";
import { INSTRUMENT_FILES } from "../unit/surface/instrument-files.ts";
import { expect, test } from "./support/app.ts";
import { mapOf } from "./support/map.ts";
import { showIn3d } from "./support/scene.ts";
import { chart, field, figure, fill, openTool, result, run, toolDialog } from "./support/steps.ts";

const axes = (page, unit) => page.getByRole("img", { name: `Axes of x and y in ${unit}` });

test("two measurements are aligned by markers that are picked side by side", async ({ launch }) => {
  const app = await launch({ sample: "surface" });
  const { page } = app;
  await expect(axes(page, "mm")).toBeVisible();
  await mapOf(page).settled();

  const scene = await showIn3d(page, "Mirror (made up)");
  // Its form is 0.6 (x² + y²) + 12 x − 5 y, with some nanometres of figure on it.
  expect(JSON.stringify(await scene.pick([20, 0, 480]))).toMatch(/4[5-9]\d(\.\d+)? nm/);
  await scene.press("Back to the map");

  await openTool(app, "surface.align");
  await fill(app, {
    surface: "Remounted, levelled",
    reference: "Mirror, levelled",
    model: "Rigid",
  });
  await page.getByRole("button", { name: "Clear all" }).click();
  await page.getByRole("button", { name: "Pick on the surfaces" }).click();
  const [left, right] = [mapOf(page, "Left map"), mapOf(page, "Right map")];
  await left.settled();
  for (const [i, mark] of MARKS.entries()) {
    await left.click(i === 0 ? [0, 0] : MARKS_REMOUNTED[i]);
    await right.click(mark);
  }
  await left.drag([0, 0], MARKS_REMOUNTED[0]);
  await right.click([5, 5]);
  await page.keyboard.down("Shift");
  await right.click([5, 5]);
  await page.keyboard.up("Shift");
  await expect(field(app, "referenceMarkers").getByRole("textbox")).toHaveValue(/^(.+\n){3}.+$/);
  await expect(toolDialog(app).locator('[data-figure="Residual of marker 4"]')).toBeAttached();

  await run(app);
  const number = async (label) =>
    parseFloat((await figure(app, label).textContent()).replace("−", "-"));
  expect(Math.abs((await number("Rotation")) + 4)).toBeLessThan(0.5);
  await result(app).getByRole("button", { name: "Subtract the reference" }).click();
  await run(app);
  expect(await number("Standard deviation")).toBeLessThan(2.5);
  await mapOf(page).settled();

  await openTool(app, "surface.remove-outliers");
  await fill(app, { surface: "Mirror, levelled" });
  await run(app);
  await mapOf(page).shows([[MARKS[2], "#e31a1c"]]);
});

test("an instrument's file opens on its own axes, and gives its spectrum", async ({ launch }) => {
  const app = await launch();
  const { page } = app;
  await app.choosing(scratchFile("scan.nid", INSTRUMENT_FILES.nid.bytes), () =>
    page.getByRole("banner").getByRole("button", { name: "Add data" }).click(),
  );
  await expect(toolDialog(app)).toContainText("Z-Axis / Scan forward");
  await expect(
    toolDialog(app).getByRole("img", { name: "scan.nid" }).locator("canvas").first(),
  ).toBeVisible();
  await run(app);
  await expect(axes(page, "µm")).toBeVisible();
  await expect(page.getByRole("complementary", { name: "Legend" })).toContainText(
    /Peak to valley\s*70 nm/,
  );

  await openTool(app, "surface.psd");
  await fill(app, { along: "Along x" });
  await run(app);
  await expect(figure(app, "RMS")).toHaveText("11.18 nm");
  await expect(chart(app, "Average spectrum")).toBeVisible();
});

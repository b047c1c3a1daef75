import fs from "node:fs";
import path from "node:path";
import { unzipSync } from "fflate";
import { scratchFolder } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { layerRow, mapOf } from "./support/map.ts";
import { showIn3d } from "./support/scene.ts";
import { choose, field, figure, fill, openTool, run } from "./support/steps.ts";

const RIPPLES = [352_009.2, 5_310_003.2];

test("a window of the roughness map shows its spectrum, and the legend switches the statistic", async ({
  launch,
}) => {
  const app = await launch({ sample: "roughness" });
  const { page } = app;
  const map = mapOf(page);
  await expect(layerRow(page, "Relief")).toBeVisible();
  await map.settled();

  await map.click(RIPPLES);
  const details = page.getByRole("complementary", { name: "Details" });
  await expect(details.locator('[data-figure="Dominant wavelength"] dd')).toHaveText(
    /^0\.[34]\d* m$/,
  );
  await expect(details.locator('[data-figure="Spectral slope"] dd')).toHaveText(/^[-−]\d/);
  await expect(details.getByRole("img", { name: /Power spectrum, slope -\d/ })).toBeInViewport();

  await choose(
    app,
    page.getByRole("group", { name: "What the layer shows" }),
    "Dominant wavelength",
  );
  await expect(layerRow(page, "Dominant wavelength")).toBeVisible();
  await expect(layerRow(page, "Roughness (sigma)")).toBeHidden();
  await map.settled();

  // In 3D the statistic lies on the bed's heights, and not on its own.
  const scene = await showIn3d(page, "Dominant wavelength");
  expect(JSON.stringify(await scene.pick([...RIPPLES, 411.9]))).toMatch(/41[12]\.\d+ m/);
  await scene.shows([[[...RIPPLES, 411.9], "#440154"]], 40);
  await scene.press("Back to the map");

  // With a statistic selected, a dialog takes the cloud that it was made from.
  await openTool(app, "roughness.variogram");
  await expect(field(app, "cloud")).toContainText("Multibeam survey");

  await openTool(app, "roughness.map");
  await fill(app, {
    overlap: 0,
    cellSize: 2,
    rasters: ["Skewness", "Anisotropy"],
  });
  await run(app);
  await expect(figure(app, "Windows with a spectrum")).toHaveText("162");
  await map.settled();

  async function expectToSaveAll(name) {
    await app.menu("File", "Export map…");
    const archive = path.join(scratchFolder(), "all.zip");
    await app.choosing(archive, () => page.getByRole("button", { name }).click());
    await expect.poll(() => fs.existsSync(archive)).toBe(true);
    const pictures = unzipSync(fs.readFileSync(archive));
    expect(Object.keys(pictures).sort()).toEqual(["anisotropy.png", "skewness.png"]);
    expect(Buffer.compare(...Object.values(pictures))).not.toBe(0);
  }
  await expectToSaveAll("Save all 2 maps");
  await page.getByRole("button", { name: "3D view" }).click();
  await scene.settled();
  await expectToSaveAll("Save all 2 pictures");
});

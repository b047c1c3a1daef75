import fs from "node:fs";
import path from "node:path";
import { writeVector } from "../../app/io/vector/index.ts";
import { scratchFile, scratchFolder } from "../support/files.ts";
import { rasterFile } from "../support/run-tool.ts";
import { expect, test } from "./support/app.ts";
import {
  addData,
  chart,
  field,
  fill,
  layerNamed,
  openTab,
  openTool,
  result,
  run,
} from "./support/steps.ts";

test("a table pages, sorts and filters, and shares its selection with the map", async ({
  launch,
}) => {
  const app = await launch();
  const { page } = app;
  // A square of 15 by 15 points, whose middle one is the 113th.
  const lines = Array.from(
    { length: 225 },
    (_, i) => `P${i + 1},${(i % 15) * 10},${Math.floor(i / 15) * 10},${i / 4}`,
  );
  await addData(app, scratchFile("probes.csv", ["site,x,y,depth", ...lines].join("\n")));
  await openTab(app, "Table");
  const table = page.getByRole("region", { name: "Table of probes" });
  const first = table.locator("tbody tr").first();
  const selected = table.getByRole("row", { selected: true });

  await expect(table.getByRole("status")).toHaveText("1–100 of 225 rows");
  await table.getByRole("button", { name: "Last page" }).click();
  await expect(first).toContainText("P201");
  await table.getByRole("button", { name: "depth" }).click();
  await table.getByRole("button", { name: "depth" }).click();
  await expect(first).toContainText("P225");

  const map = page.getByRole("application");
  await expect(map).toHaveAttribute("aria-busy", "false");
  await map.click();
  await expect(selected).toContainText("P113");
  await expect(table.getByRole("status")).toHaveText("101–200 of 225 rows");
  await page.keyboard.press("Escape");

  await table.getByLabel("Filter the rows").fill("depth < 3 and x >= 90");
  await expect(table.getByRole("status")).toHaveText("3 matching, of 225");
  const before = await map.screenshot();
  await first.click();
  await page.keyboard.press("Shift+ArrowDown");
  await expect(selected).toHaveText([/P12/, /P11/]);
  await expect.poll(async () => (await map.screenshot()).equals(before)).toBe(false);

  const saved = path.join(scratchFolder(), "shallow.csv");
  await table.getByRole("button", { name: "Show only the 2 selected" }).click();
  await app.choosing(saved, () => table.getByRole("button", { name: "Save these rows" }).click());
  await expect.poll(() => fs.existsSync(saved)).toBe(true);
  expect(fs.readFileSync(saved, "utf8")).toBe("site,x,y,depth\nP12,110,0,2.75\nP11,100,0,2.5\n");
});

test("markup in a layer's name, a column or a category stays text", async ({ launch }) => {
  const MARKUP = "<img src=x onerror=window.broken=1>";
  const app = await launch();
  const { page } = app;
  const ring = [
    [0, 0],
    [2, 0],
    [2, 1],
    [0, 1],
    [0, 0],
  ].map(([x, y]) => [500000 + x, 5200000 + y]);
  const zones = writeVector(
    path.join(scratchFolder(), "zones.gpkg"),
    { crs: "EPSG:32633", fields: [{ name: MARKUP, type: "text" }] },
    [{ geometry: { type: "Polygon", coordinates: [ring] }, attributes: { [MARKUP]: MARKUP } }],
  );
  await addData(app, zones);
  await layerNamed(app, "zones").press("F2");
  await page.keyboard.insertText(MARKUP);
  await page.keyboard.press("Enter");
  await expect(layerNamed(app, MARKUP)).toContainText(MARKUP);

  await openTab(app, "Table");
  await expect(page.getByRole("columnheader", { name: MARKUP })).toBeVisible();
  await expect(page.getByRole("gridcell", { name: MARKUP })).toBeVisible();

  await openTool(app, "geo.zonal");
  await expect(field(app, "zones")).toContainText(MARKUP);
  await fill(app, { raster: rasterFile([[4, 4]]) });
  await run(app);
  const bars = chart(app, "each zone");
  const { width, height } = await bars.boundingBox();
  await bars.hover({ position: { x: width * 0.55, y: height * 0.4 } });
  await expect(result(app).locator(".chart-tooltip")).toContainText(MARKUP);

  await openTab(app, "History");
  await expect(page.getByRole("table", { name: "History" })).toContainText(MARKUP);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
  expect(await page.evaluate(() => window.broken)).toBeUndefined();
});

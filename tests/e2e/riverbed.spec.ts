import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { chart, choose, field, figure, fill, layerNamed } from "./support/steps.ts";
import { openTool, result, run } from "./support/steps.ts";

test("curves are dragged, typed, kept and used, and any row is explained", async ({ launch }) => {
  const app = await launch({ sample: "riverbed" });
  const { page } = app;
  await expect(layerNamed(app, "Degree of clogging")).toBeVisible();
  await openTool(app, "riverbed.clogging");
  await field(app, "memberships").getByRole("button", { name: "See and edit…" }).click();
  const curves = page.getByRole("dialog", { name: "Membership curves" });
  const mean = curves.locator('[data-figure="Mean degree"] b');
  const published = await mean.textContent();

  const value = curves.getByLabel("Many fines: second value");
  const handle = curves.locator('[data-handle="finesHigh 2"]');
  await handle.hover();
  const { x, y, height } = await handle.boundingBox();
  await page.mouse.down();
  await page.mouse.move(x - 50, y + height / 2, { steps: 3 });
  await page.mouse.up();
  expect(Number(await value.inputValue())).toBeLessThan(16);
  await expect(mean).not.toHaveText(published);

  await value.fill("8");
  await expect(curves.getByRole("alert")).toContainText("finesHigh needs two points that differ");
  await value.fill("10");
  const file = path.join(scratchFolder(), "curves.json");
  await app.choosing(file, () => curves.getByRole("button", { name: "Save…" }).click());
  await expect.poll(() => fs.existsSync(file)).toBe(true);
  await curves.getByRole("button", { name: "Reset all" }).click();
  await expect(mean).toHaveText(published);
  await app.choosing(file, () => curves.getByRole("button", { name: "Load…" }).click());
  await expect(value).toHaveValue("10");
  await expect(mean).not.toHaveText(published);
  const edited = await mean.textContent();
  await curves.getByRole("button", { name: "Done" }).click();

  await run(app);
  await expect(figure(app, "Mean degree of clogging")).toHaveText(edited);
  await expect(result(app)).toContainText("Edited curves: finesHigh.");
  await expect(chart(app, "Degree of clogging by sample")).toBeVisible();
  await result(app).locator('tr[data-row="7"]').click();
  const details = page.getByRole("complementary", { name: "Details" });
  await expect(details.getByRole("img", { name: /^A-us after: degree of clogging/ })).toBeVisible();

  await openTool(app, "riverbed.profiles-to-points");
  await fill(app, { table: "Clogging by row", depths: [10, 40], crs: "32633" });
  await run(app);
  await expect(figure(app, "Values found")).toHaveText("32");
  const legend = page.getByRole("complementary", { name: "Legend" });
  await choose(app, legend.getByRole("group", { name: "The field that is shown" }), "At 40 cm");
  await expect(legend.getByText("At 40 cm")).toHaveCount(2);
});

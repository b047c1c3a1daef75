// Sections one at a time, the cursor that charts share with the map, and a line's station ticks.
import { expect, test } from "./support/app.ts";
import { at, line, mapOf, projectOf, siteRaster, siteVector } from "./support/map.ts";
import { chart, field, fill, openTool, result, run } from "./support/steps.ts";

const MARKED = "#d81b60";

test("sections are stepped through, and charts share a cursor with the map", async ({ launch }) => {
  const valley = (middle) =>
    siteRaster((x, y) => 100 - x / 500 + Math.min(4, Math.abs(y - middle) / 20));
  const project = projectOf([
    { name: "River", source: siteVector([[line(at(100, 500), at(900, 500))]]), visible: false },
    { name: "Before", source: valley(500) },
    { name: "After", source: valley(520), visible: false },
  ]);
  const app = await launch({ project });
  const { page } = app;
  const map = mapOf(page);
  const isMarked = (place) =>
    expect.poll(() => map.countNear(place, MARKED, 5, 40)).toBeGreaterThan(5);
  const shows = (title) => expect(chart(app, title)).toBeVisible();

  await openTool(app, "river.sections");
  await fill(app, { dems: ["Before", "After"], line: "River" });
  await expect(field(app, "width").getByRole("textbox")).not.toHaveValue("");
  await fill(app, { width: 400, spacing: 200, level: 101 });
  await run(app);
  await shows("Section 1 at 0 m");
  await isMarked(at(100, 350));

  await result(app).getByRole("button", { name: "Next" }).click();
  await shows("Section 2 at 200 m");
  await map.click(at(700, 350));
  await shows("Section 4 at 600 m");
  await page.keyboard.press("ArrowLeft");
  await shows("Section 3 at 400 m");
  await isMarked(at(500, 350));
  await expect.poll(() => map.countNear(at(700, 350), MARKED, 5, 40)).toBe(0);

  const cursors = result(app).locator(".track-cursor");
  await page.mouse.move(...(await map.pixelOf(at(400, 510))));
  await expect(cursors).toHaveCount(3);
  expect(Math.abs(parseFloat(await cursors.first().innerText()) - 300)).toBeLessThan(10);

  await chart(app, "Lowest bed").hover({ position: { x: 120, y: 80 } });
  await expect(cursors).toHaveCount(3);
  await isMarked(at(100 + parseFloat(await cursors.first().innerText()), 500));

  // The tick at 500 m has its label, in a white halo, on the river's left.
  expect(await map.countNear(at(600, 545), "#ffffff", 10, 40)).toBeGreaterThan(20);
  expect(await map.countNear(at(600, 455), "#ffffff", 10, 40)).toBe(0);
});

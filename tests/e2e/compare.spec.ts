import path from "node:path";
import { hasShared, needsShared, SHARED } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { addData, chart, figure, fill, openTool, result, run } from "./support/steps.ts";

test("the river sample is validated from one dialog, and then tested against chance", async ({
  launch,
}) => {
  const app = await launch({ sample: "river" });
  await expect(figure(app, "Net volume")).toBeVisible();
  await openTool(app, "compare.validate");
  await fill(app, {
    model: "Model results (made up)",
    survey: "Survey of bed change (made up)",
  });
  await run(app);
  await expect(figure(app, "Fuzzy similarity")).toHaveText(/^0\.61\d\d\s*$/);
  await expect(chart(app, "Histogram of fuzzy similarity")).toBeVisible();

  await result(app).getByRole("button", { name: "Is it better than chance?" }).click();
  await fill(app, { runs: 4 });
  await run(app);
  await expect(figure(app, "p-value")).toHaveText("0.2");
});

test(needsShared("one dialog gives the published figure for the Salzach"), async ({ launch }) => {
  test.skip(!hasShared);
  const app = await launch();
  for (const name of ["salzach-simulated.csv", "salzach-measured.csv"]) {
    await addData(app, path.join(SHARED, "data/compare", name), { crs: "5684" });
  }
  await openTool(app, "compare.validate");
  await fill(app, {
    model: "salzach-simulated",
    survey: "salzach-measured",
    radius: 8,
    halvingDistance: 4,
  });
  await run(app);
  await expect(figure(app, "Fuzzy similarity")).toHaveText("0.3470");
});

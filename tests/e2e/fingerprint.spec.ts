import path from "node:path";
import { sampleRows } from "../../resources/samples/fingerprint/data.ts";
import { writeWorkbook } from "../../resources/samples/lab/workbook.ts";
import { hasShared, needsShared, scratchFolder, SHARED } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { addData, chart, field, figure, fill, layerNamed } from "./support/steps.ts";
import { openTool, result, run } from "./support/steps.ts";

test("a workbook leads to the confidence region, and its targets onto the map", async ({
  launch,
}) => {
  const file = path.join(scratchFolder(), "analyses.xlsx");
  writeWorkbook(file, { About: [["Made-up data"]], Analyses: sampleRows() });
  const app = await launch();
  await openTool(app, "fingerprint.select-tracers");
  await fill(app, { samples: file });
  const preview = field(app, "samples").getByRole("table", { name: "Preview of the table" });
  await expect(preview.getByRole("columnheader", { name: "Group Source" })).toBeVisible();
  await expect(preview.getByRole("columnheader", { name: "Tracer Fe [g/kg]" })).toBeVisible();
  await expect(field(app, "sources")).toContainText(/Fields.*Roads.*Banks/);
  await run(app);
  await expect(figure(app, "Selected tracers")).toContainText("Cs-137");
  await expect(figure(app, "Selected tracers")).not.toContainText(/Sr|P/);

  await result(app).getByRole("button", { name: "Find their confidence region" }).click();
  await fill(app, { crs: "32633" });
  await run(app);
  await expect(figure(app, "Combinations")).toHaveText("30,240");
  // The targets were mixed from 42 % fields, 22 % roads and 36 % banks.
  await expect(figure(app, "Mean shares")).toHaveText(/Fields 4\d %, Roads 2\d %, Banks 3\d %/);
  await expect(chart(app, "95 % confidence region")).toBeVisible();
  await expect(layerNamed(app, "Main source of each target")).toBeVisible();
});

test(needsShared("the Arvorezinha workbook gives the published region"), async ({ launch }) => {
  test.skip(!hasShared);
  const app = await launch();
  await addData(app, path.join(SHARED, "data/fingerprint/arvorezinha.xlsx"));
  await openTool(app, "fingerprint.unmix-all");
  await expect(field(app, "sources")).toContainText("proposed");
  await run(app);
  await expect(figure(app, "Combinations")).toHaveText("38,880");
  await expect(figure(app, "Feasible")).toHaveText("8132");
  await expect(figure(app, "In the region")).toHaveText("7725");
  await expect(chart(app, "95 % confidence region")).toBeVisible();
});

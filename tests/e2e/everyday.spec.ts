import { readProject } from "../../app/project/project-file.ts";
import { scratchFile } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { layerRow, mapOf, projectOf, siteRaster, siteVector, square } from "./support/map.ts";
import { showIn3d } from "./support/scene.ts";
import { fill, openTool, result, runButton } from "./support/steps.ts";

test("a double click runs a tool, the legend gives way, and the 3D camera is kept", async ({
  launch,
}) => {
  const project = projectOf([
    { name: "Plots", source: siteVector([[square(100, 700, 200), { owner: "Estate" }]]) },
    { name: "Height", source: siteRaster((x) => x / 5, { unit: "m" }) },
  ]);
  const app = await launch({ project });
  const { page } = app;
  await mapOf(page).settled();

  await layerRow(page, "Height").focus();
  const legend = page.getByRole("complementary", { name: "Legend" });
  await expect(legend.getByRole("heading")).toHaveText([/^Height/]);
  await page.getByLabel("Measure a distance").click();
  await expect(legend).toHaveCSS("pointer-events", "none");
  await page.getByLabel("Measure a distance").click();

  await openTool(app, "geo.zonal");
  await fill(app, { raster: "Height", zones: "Plots" });
  await runButton(app).dblclick({ delay: 60 });
  await expect(result(app).getByRole("columnheader", { name: "Mean (m)" })).toBeInViewport();

  const scene = await showIn3d(page, "Height");
  const fitted = await scene.element.getAttribute("data-eye");
  await scene.element.press("ArrowLeft");
  await expect(scene.element).not.toHaveAttribute("data-eye", fitted);
  const turned = await scene.element.getAttribute("data-eye");
  await app.menu("File", "Save");
  await expect(page.getByText("Saved site.thalweg")).toBeVisible();
  expect(readProject(project).project.camera.layer).toBe("layer1");

  await app.choosing(scratchFile("letter.docx", "words"), () => app.menu("File", "Add data…"));
  const error = page.getByRole("alert").filter({ hasText: "letter.docx" });
  await expect(error).toBeVisible();
  await app.choosing(project, () => app.menu("File", "Open project…"));
  await expect(error).toBeHidden({ timeout: 8000 });
  await expect((await showIn3d(page, "Height")).element).toHaveAttribute("data-eye", turned);
});

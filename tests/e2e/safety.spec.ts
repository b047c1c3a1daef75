// Saving, recovering, moving and relinking: the ways in which work could be lost.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { readProject, writeProject } from "../../app/project/project-file.ts";
import { findChromium } from "../../scripts/support.js";
import { filesIn } from "../support/command.ts";
import { scratchFile, scratchFolder } from "../support/files.ts";
import { chainProject } from "../support/project.ts";
import { expect, test } from "./support/app.ts";
import { at, layerAction, layerNames, layerRow, mapOf } from "./support/map.ts";
import { projectOf, siteRaster, typeInto } from "./support/map.ts";
import { addData, choose, field, openTool } from "./support/steps.ts";

/** The colour of a similarity of 1, which the first cell of the project's result has. */
const ALIKE = [[at(0.5, 0.5), "#fcffa4"]];

async function rename(page, name, to) {
  await layerAction(page, name, "Rename");
  await page.getByLabel("Name", { exact: true }).fill(to);
  await page.keyboard.press("Enter");
  await expect(layerRow(page, to)).toBeVisible();
}

const recoveryCopies = ({ home }) =>
  filesIn(home)
    .filter((name) => /^recovery\/\w+\.json$/.test(name))
    .map((name) => fs.readFileSync(path.join(home, name), "utf8"));

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

test("undo, the question about unsaved changes, recovery after a crash, and recent projects", async ({
  launch,
}) => {
  const { file } = await chainProject();
  const savedNames = () => readProject(file).project.layers.map(({ name }) => name);
  const first = await launch({ project: file });
  await rename(first.page, "Survey", "Relevé 河");
  await first.menu("Edit", "Undo");
  await expect(layerRow(first.page, "Survey")).toBeVisible();
  await expect(first.page.getByText("not saved")).toBeHidden();
  await first.menu("Edit", "Redo");
  await expect(first.page.getByText("not saved")).toBeVisible();

  await first.menu("File", "New project");
  await expect(first.page.getByText("Save the changes to étude 1?")).toBeVisible();
  await press(first.page, "Cancel");
  await expect(layerRow(first.page, "Relevé 河")).toBeVisible();

  await expect.poll(() => recoveryCopies(first).join()).toContain("Relevé 河");
  await first.crash();
  expect(savedNames()).not.toContain("Relevé 河");

  const { page, menu } = await launch({ welcome: true });
  await press(page, "Recover");
  await mapOf(page).shows(ALIKE);
  await menu("File", "New project");
  await press(page, "Save");
  await expect.poll(() => layerNames(page)).toEqual([]);
  expect(savedNames()).toContain("Relevé 河");
  expect(recoveryCopies(first)).toEqual([]);

  await menu("File", "Recent and sample projects…");
  await page.getByRole("button", { name: "étude 1" }).click();
  await expect(layerRow(page, "Relevé 河")).toBeVisible();
});

test("a colleague's moved project opens without running, fetching or writing, and is relinked", async ({
  launch,
}) => {
  const made = await chainProject();
  writeProject(made.file, {
    ...readProject(made.file).project,
    basemap: "http://tiles.invalid/{z}/{x}/{y}.png",
  });
  const folder = path.join(scratchFolder(), "reçu 项目");
  fs.renameSync(made.folder, folder);
  fs.renameSync(path.join(folder, "data"), path.join(folder, "données"));
  const state = () =>
    filesIn(folder).map((name) => [name, fs.statSync(path.join(folder, name)).mtimeMs]);
  const before = state();

  const app = await launch({ project: path.join(folder, path.basename(made.file)) });
  const { page } = app;
  await mapOf(page).shows(ALIKE);
  expect(
    app.requests.filter((address) => /tiles\.invalid|host\.(run|recompute)/.test(address)),
  ).toEqual([]);
  expect(state()).toEqual(before);

  const relink = page.getByRole("button", { name: /^Relink/ });
  await expect(relink).toHaveCount(2);
  await app.choosing(path.join(folder, "données/survey.tif"), () =>
    layerRow(page, "Survey")
      .getByRole("button", { name: /^Relink/ })
      .click(),
  );
  await expect(relink).toHaveCount(0);
  await expect(page.getByText(/out of date/i)).toHaveCount(0);
});

const siteProject = () => projectOf([{ name: "Site", source: siteRaster((x) => x) }]);

async function drawPoint({ page, menu }) {
  await menu("File", "Draw a new layer…");
  await page.getByRole("button", { name: /^Points/ }).click();
  await expect(mapOf(page).element).toBeFocused();
  await page.keyboard.press("Space");
  const chosen = page.getByLabel("Chosen shape", { exact: true });
  await expect(chosen).toHaveText("1 of 1");
  return chosen;
}

test("a drawing that was open at a crash comes back as a layer", async ({ launch }) => {
  const first = await launch({ project: siteProject() });
  await mapOf(first.page).settled();
  await drawPoint(first);
  await expect.poll(() => recoveryCopies(first).join()).toContain('"Point"');
  await first.crash();

  const { page } = await launch({ welcome: true });
  await press(page, "Recover");
  await layerAction(page, "Drawn points (recovered)", "Edit the drawing");
  await expect(page.getByRole("region", { name: "Drawing" })).toContainText("Click a point");
});

test("a drawing is given up only once the project is really left", async ({ launch }) => {
  const app = await launch();
  const { page } = app;
  await addData(app, siteRaster((x) => x).path);
  await mapOf(page).settled();
  const chosen = await drawPoint(app);
  async function answer(button) {
    await press(page, "Leave anyway");
    const question = page.getByRole("dialog").filter({ hasText: "Save the changes" });
    await question.getByRole("button", { name: button, exact: true }).click();
    await expect(question).toBeHidden();
  }

  await app.menu("File", "New project");
  await answer("Cancel");
  expect(await chosen.allTextContents()).toEqual(["1 of 1"]);

  await app.choosing(scratchFile("bad.thalweg", "{"), () => app.menu("File", "Open project…"));
  await answer("Don't save");
  await expect(page.getByText(/is damaged/)).toBeVisible();
  await expect(chosen).toHaveText("1 of 1");

  const file = path.join(scratchFolder(), "kept.thalweg");
  await app.menu("File", "New project");
  await app.choosing(file, () => answer("Save"));
  await expect.poll(() => layerNames(page)).toEqual([]);
  expect(readProject(file).project.layers).toHaveLength(1);
});

test("the keyboard changes nothing while the project is being copied", async ({ launch }, info) => {
  test.skip(info.project.name !== "web", "Only a call over HTTP can be held up.");
  const app = await launch({ project: siteProject() });
  const { page } = app;
  const held = new Promise((resolve) => page.route("**/host.saveAs", resolve));
  await app.choosing(path.join(scratchFolder(), "copy.thalweg"), () =>
    app.menu("File", "Save as…"),
  );
  const call = await held;
  await layerRow(page, "Site").press("Delete");
  expect(await layerNames(page)).toEqual(["Site"]);
  await call.continue();
  await expect(page.getByText("Saved copy.thalweg.")).toBeVisible();
});

test("undo in a field takes back the typing, and reaches neither the drawing nor the menu", async ({
  launch,
}) => {
  const app = await launch({ project: siteProject() });
  const { page } = app;
  await mapOf(page).settled();
  const chosen = await drawPoint(app);
  await page.evaluate(() =>
    addEventListener("keydown", (event) => (window.reachesMenu = !event.defaultPrevented)),
  );
  for (const [role, name, before] of [
    ["textbox", "id", "1"],
    ["textbox", "name", ""],
  ]) {
    const input = page.getByRole(role, { name, exact: true });
    await input.press("7");
    await input.press("ControlOrMeta+Z");
    expect(await chosen.textContent()).toBe("1 of 1");
    await expect(input).toHaveValue(before);
    expect(await page.evaluate(() => window.reachesMenu)).toBe(false);
  }
});

test("a style takes no number that would keep the project from being saved", async ({ launch }) => {
  const { page, menu } = await launch({ project: siteProject() });
  await layerAction(page, "Site", "Style");
  await typeInto(page, "High end", "Infinity");
  await menu("File", "Save");
  await expect(page.locator(".n-message").first()).toHaveText("Saved site.thalweg.");
});

test("a folder of tiles that has moved is relinked", async ({ launch }) => {
  const folder = scratchFolder();
  const source = { kind: "cloud", path: path.join(folder, "tiles") };
  const app = await launch({ project: projectOf([{ name: "Tiles", source }]) });
  const relink = app.page.getByRole("button", { name: /^Relink/ });
  await app.choosing(folder, () => relink.click());
  await expect(relink).toHaveCount(0);
});

test("a dialog keeps its input when the layer is switched to another output", async ({
  launch,
}) => {
  const { file } = await chainProject();
  const { project } = readProject(file);
  const { outputs } = project.runs[1];
  Object.assign(outputs.map, { label: "First", family: "maps" });
  outputs.other = { ...outputs.map, label: "Second", path: siteRaster((x) => x).path };
  writeProject(file, project);
  const app = await launch({ project: file });
  await openTool(app, "compare.figure");
  await choose(app, field(app, "raster"), project.layers[0].name);
  await choose(app, app.page.getByRole("group", { name: "What the layer shows" }), "Second");
  await expect(layerRow(app.page, "Second")).toBeVisible();
  expect(await field(app, "raster").locator(".n-base-selection").innerText()).toContain("First");
});

test("a name that differs only in case replaces no file unasked", async ({ launch }, info) => {
  test.skip(info.project.name !== "web", "The system's own dialog asks under Electron.");
  const { page, menu } = await launch();
  const taken = scratchFile("Site.thalweg", "");
  await menu("File", "Save as…");
  await page.getByLabel("Name or path").fill(path.join(path.dirname(taken), "site"));
  await page.keyboard.press("Enter");
  await expect(page.getByText(/^(Replace|Saved) /)).toHaveText("Replace Site.thalweg?");
});

test.describe(() => {
  test.skip(!findChromium(), "There is no Chromium to read the report in.");

  test("the report is one page with maps, figures and methods, in which a name stays text", async ({
    launch,
    page: viewer,
  }) => {
    const name = "<img src=x onerror=alert(1)>";
    const app = await launch({ project: (await chainProject({ modelName: name })).file });
    const report = path.join(scratchFolder(), "report.html");
    await app.choosing(report, () => app.menu("File", "Write report…"));
    await expect(app.page.getByText("Saved report.html.")).toBeVisible();

    const fetched = [];
    viewer.on(
      "request",
      (request) => request.url().startsWith("data:") || fetched.push(request.url()),
    );
    await viewer.goto(pathToFileURL(report).href);
    expect(fetched).toHaveLength(1);
    await expect(viewer.locator("#step-1")).toContainText(`${name} (model.tif)`);
    await expect(viewer.locator("img")).toHaveCount(0);
    await expect(viewer.locator("#step-2 .headlines")).toContainText("0.7500");
    await expect(
      viewer.locator("#step-2").getByRole("row", { name: "Search radius" }),
    ).toContainText("1 cells");
    // No cell is below 0, so the legend has the ramp and not that class.
    await expect(viewer.locator("#step-2 .map")).toContainText(/Fuzzy similarity\s*0\s*0\.5\s*1/);
    await expect(viewer.locator("#step-2 .map")).not.toContainText("Below 0");
    await expect(viewer.locator("#step-2 .chart").first()).toContainText("mean 0.7500");
    await expect(viewer.getByText(/Hagen-Zanker \(2006\)/)).toBeVisible();
  });
});

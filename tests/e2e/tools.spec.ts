import fs from "node:fs";
import path from "node:path";
import { endlessComparison, quickPair } from "../support/command.ts";
import { ROOT, scratchFile, scratchFolder } from "../support/files.ts";
import { chainProject } from "../support/project.ts";
import { rasterFile, rowsOf } from "../support/run-tool.ts";
import { expect, test } from "./support/app.ts";
import {
  addData,
  field,
  figure,
  fill,
  layerNamed,
  openTab,
  openTool,
  result,
  run,
  runButton,
  toolDialog,
} from "./support/steps.ts";

const menuItem = ({ page }, name) =>
  page.getByRole("menuitem").filter({ hasText: name, visible: true });

async function saved(app, name, action) {
  const file = path.join(scratchFolder(), name);
  await app.choosing(file, action);
  await expect.poll(() => fs.existsSync(file)).toBe(true);
  return fs.readFileSync(file);
}

async function copiedCommand(app, scope) {
  await scope.getByRole("button", { name: "More actions" }).click();
  await app.page.evaluate(
    () => (navigator.clipboard.writeText = async (text) => void (window.copied = text)),
  );
  await menuItem(app, "Copy as a command").click();
  return app.page.evaluate(() => window.copied);
}

test("every tool's dialog opens with a field for each setting, and has help", async ({
  launch,
}) => {
  test.slow();
  const { catalogue } = JSON.parse(
    fs.readFileSync(path.join(ROOT, "out/node/manifest.json"), "utf8"),
  );
  const tools = catalogue.flatMap((module) => module.tools);
  const app = await launch();
  for (const module of await app.page.getByLabel("Toolbox").locator("summary").all())
    await module.click();
  await expect(app.page.locator("button[data-tool]")).toHaveCount(tools.length);

  for (const { id, title, params, help } of tools) {
    await app.page.locator(`button[data-tool="${id}"]`).dispatchEvent("click");
    await expect(toolDialog(app)).toHaveAttribute("aria-label", title);
    const withControls = () =>
      toolDialog(app)
        .locator("[data-param]")
        .evaluateAll((fields) =>
          fields
            .filter((each) => each.querySelector("input, textarea, button, [tabindex]"))
            .map((each) => each.dataset.param),
        );
    // The choice of a layer within a file appears only once such a file is chosen.
    const isOfFile = (name) => name.endsWith("Layer") && name.slice(0, -"Layer".length) in params;
    // An editor may only tell what was chosen elsewhere in the dialog.
    const always = Object.keys(params).filter(
      (name) =>
        !params[name].when && !params[name].whenGiven && !params[name].editor && !isOfFile(name),
    );
    await expect.poll(withControls, id).toEqual(expect.arrayContaining(always));
    expect(await app.page.getByRole("alert").allTextContents(), id).toEqual([]);
    await toolDialog(app).getByRole("button", { name: "Help", exact: true }).dispatchEvent("click");
    await expect(toolDialog(app).getByRole("article")).toContainText(help.slice(0, 30));
  }
});

test("a dialog proposes, checks, takes places from the map and sends only what it shows", async ({
  launch,
}) => {
  const app = await launch();
  const { page } = app;
  const lines = rowsOf(6, 6, (c, r) => `${500000 + 20 * c},${5200000 + 20 * r},7`).flat();
  await addData(app, scratchFile("soundings.csv", ["x,y,depth", ...lines].join("\n")), {
    crs: "32633",
  });

  await page.getByLabel("Search the tools").fill("grid points");
  await page.keyboard.press("Enter");
  await expect(field(app, "Points")).toContainText("soundings");
  await expect(field(app, "Cell size")).toContainText("proposed");
  await expect(field(app, "Cell size").locator(".n-input__suffix")).toHaveText("m");

  await fill(app, { "Cell size": "-1" });
  await expect(field(app, "Cell size").getByRole("alert")).toHaveText(
    "“Cell size” must be a number above 0, not -1.",
  );
  await fill(app, { "Cell size": "" });
  await runButton(app).click();
  await expect(field(app, "Cell size").getByRole("alert")).toContainText("Give a cell size");

  await fill(app, { "Cell size": "2,5", Method: "Inverse distance", Power: "3" });
  expect(await copiedCommand(app, toolDialog(app))).toMatch(
    /--power 3 .*--cell-size 2\.5|--cell-size '?2\.5.*--power 3/,
  );
  await fill(app, { Power: "nonsense", Method: "Linear" });
  await expect(field(app, "Power")).toHaveCount(0);

  const sides = () =>
    field(app, "Extent")
      .getByRole("textbox")
      .evaluateAll((all) => all.map(({ value }) => Number(value)));
  const map = page.getByRole("application");
  const [west, south, east, north] = (await map.getAttribute("data-extent")).split(",").map(Number);
  const { width, height } = await map.boundingBox();
  await field(app, "Extent").getByRole("button", { name: "Draw it on the map" }).click();
  for (const share of [0.4, 0.6])
    await map.click({ position: { x: width * share, y: height * share } });
  const expected = [0.4, 0.6].flatMap((share) => [
    west + share * (east - west),
    south + share * (north - south),
  ]);
  await expect.poll(sides).toEqual(expected.map((side) => expect.closeTo(side, 0)));
  await field(app, "Extent").getByRole("button", { name: "Take it from a layer" }).click();
  await menuItem(app, "soundings").click();
  await expect.poll(sides).toEqual([500000, 5200000, 500100, 5200100]);

  await run(app);
  await expect(figure(app, "Points used")).toHaveText("36");
  await expect(figure(app, "Mean")).toHaveText(/^\s*7\b/);

  // A run that is cancelled leaves no trace in the project.
  await openTool(app, "compare.fuzzy");
  await fill(app, endlessComparison());
  await page.keyboard.press("ControlOrMeta+Enter");
  const running = page.getByRole("region", { name: "Running" });
  await expect(running).toContainText("Comparing");
  await running.getByRole("button", { name: "Cancel" }).click();
  await expect(running).toBeHidden();
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expect(figure(app, "Points used")).toHaveText("36");
});

test("a result gives its charts and outputs, and history reopens, recomputes and removes runs", async ({
  launch,
}) => {
  const { file, model } = await chainProject();
  const app = await launch({ project: file });
  const { page } = app;
  await expect(figure(app, "Fuzzy similarity")).toHaveText("0.7500");

  const histogram = result(app).getByRole("figure", { name: /^Histogram/ });
  const exported = (name, format) =>
    saved(app, name, async () => {
      await histogram.getByRole("button", { name: "Save the chart" }).click();
      await menuItem(app, format).click();
    });
  const png = await exported("chart.png", "PNG");
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([2160, 1320]);
  expect(png.length).toBeGreaterThan(30_000);
  expect(String(await exported("chart.svg", "SVG"))).toContain("mean 0.7500</text>");
  const bins = String(await exported("chart.csv", "CSV"))
    .trim()
    .split("\n")
    .slice(1);
  expect(bins.reduce((cells, line) => cells + Number(line.split(",")[2]), 0)).toBe(4);
  await histogram.getByRole("button", { name: "Enlarge the chart" }).click();
  await expect(page.getByRole("dialog", { name: /^Histogram/ }).locator("canvas")).toBeVisible();
  await page.keyboard.press("Escape");

  const output = result(app).getByRole("group", { name: "Fuzzy error" });
  await output.getByRole("button", { name: "Show it on the map" }).click();
  await expect(layerNamed(app, "Fuzzy error")).toBeVisible();
  const copy = await saved(app, "error.tif", () =>
    output.getByRole("button", { name: "Save a copy" }).click(),
  );
  expect(copy.toString("latin1", 0, 2)).toBe("II");

  await app.menu("Run", "Show history");
  const runs = page.getByRole("table", { name: "History" }).locator("tbody tr");
  await runs.first().getByRole("button", { name: "Open its dialog" }).click();
  await expect(field(app, "radius").getByRole("textbox")).toHaveValue("1");
  await expect(field(app, "radius")).toContainText("That is 1 m.");
  expect(await copiedCommand(app, runs.first())).toMatch(
    /^thalweg run '?compare\.fuzzy.* --radius 1 --halving-distance 1$/,
  );

  fs.copyFileSync(quickPair().b, model);
  await expect(runs.filter({ hasText: "out of date" })).toHaveCount(2);
  await page.getByRole("button", { name: "Recompute 2 runs" }).click();
  await expect(runs.first()).toContainText("Fuzzy similarity 1.0000");
  await expect(runs.filter({ hasText: "out of date" })).toHaveCount(0);
  // The open dialog now reads the new clip, and not the old one that is still on the disk.
  await openTab(app, "Result");
  await run(app);
  await expect(figure(app, "Fuzzy similarity")).toHaveText("1.0000");

  await result(app).getByRole("button", { name: "Show side by side" }).click();
  await expect(page.getByRole("application")).toHaveCount(2);

  await openTab(app, "History");
  await runs.nth(1).getByRole("button", { name: "More actions" }).click();
  await menuItem(app, "Remove this run").click();
  await page.getByRole("button", { name: "Remove", exact: true }).click();
  await expect(runs).toHaveCount(2);
  await expect(layerNamed(app, "Fuzzy error")).toBeHidden();
  await app.menu("Edit", "Undo");
  await expect(runs).toHaveCount(3);
});

test("a batch runs over files or values, goes past a failure, and saves its table", async ({
  launch,
}) => {
  const app = await launch();
  const { page } = app;
  const level = (value) => rasterFile([[value, value]], { name: `model ${value}.tif` });
  await openTool(app, "compare.fuzzy");
  await toolDialog(app).getByRole("checkbox", { name: "Batch" }).click();
  await fill(app, {
    "Map under test": [level(1), scratchFile("cut.tif", "II*"), level(3)],
    b: level(4),
  });
  await runButton(app).click();

  const batch = page.getByRole("region", { name: "Batch" });
  await expect(batch.getByRole("status")).toContainText("2 results, and 1 failed");
  await expect(batch.locator("tbody tr")).toHaveText([
    /model 1.tif\s*0.2500/,
    /model 3.tif\s*0.7500/,
    /cut.tif cannot be read/,
  ]);
  const csv = await saved(app, "scores.csv", () =>
    batch.getByRole("button", { name: "Save as CSV" }).click(),
  );
  expect(String(csv)).toMatch(
    /^Map under test,Fuzzy similarity,.*\nmodel 1.tif,0.25,3,.*\nmodel 3.tif,0.75,1,.*\ncut.tif,,/,
  );

  await fill(app, { "What the batch varies": "Search radius", ...quickPair(), halvingDistance: 1 });
  await fill(app, { "Search radius": [0, 1] });
  await runButton(app).click();
  await expect(batch.locator("tbody tr")).toHaveText([/^\s*0\s*0.6250/, /^\s*1\s*0.7500/]);
  await batch.locator("tbody tr").last().click();
  await expect(figure(app, "Fuzzy similarity")).toHaveText("0.7500");
});

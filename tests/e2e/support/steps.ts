// Steps in the window, as a user takes them. Each takes the `app` that `launch` gives.
//
//   await addData(app, "survey.csv", { crs: "5684" });      // a table: also { as: "Plain table" }
//   await openTool(app, "geo.grid-points");
//   await fill(app, { "Cell size": 5, Method: "Cubic", Extent: [0, 0, 90, 60], "Same grid as": file });
//   await run(app);                                         // fails with the dialog's own message
//   await expect(figure(app, "Mean")).toHaveText("0.3470 m");
//   await expect(chart(app, "Histogram")).toBeVisible();
//
// `fill` goes by a field's label or its parameter's name, and unfolds what hides it. A choice takes
// its label, an input a layer's name or a file's whole path, a CRS its code, a tick true or false,
// and a list or extent an array. `field` gives the field itself, for all else.
import fs from "node:fs";
import path from "node:path";
import { expect } from "./app.ts";

export const toolDialog = ({ page }) => page.locator(".tool-dialog");
export const result = ({ page }) => page.getByRole("region", { name: "Result", exact: true });

export function field(app, label) {
  const text = JSON.stringify(label);
  return toolDialog(app).locator(`.field:is([aria-label=${text}], [data-param=${text}])`).first();
}

/** The value of a figure of the result, with its unit. */
export const figure = (app, label) =>
  result(app).locator(`[data-figure=${JSON.stringify(label)}] dd`);

/** The drawing of the result's chart whose title has these words. */
export const chart = (app, title) =>
  result(app).getByRole("img", { name: title }).locator("canvas").first();

export const layerNamed = ({ page }, name) => page.getByRole("treeitem", { name, exact: true });

/** Drops files on the window. They arrive as a browser gives them: as contents without paths. */
export async function dropFiles({ page }, files) {
  const contents = files.map((file) => [path.basename(file), [...fs.readFileSync(file)]]);
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of all) transfer.items.add(new File([Uint8Array.from(bytes)], name));
    return transfer;
  }, contents);
  await page.dispatchEvent("#app", "dragenter", { dataTransfer });
  await expect(page.getByText("Drop to add to the project")).toBeVisible();
  await page.dispatchEvent("#app", "drop", { dataTransfer });
}

export const openTab = ({ page }, name) => page.getByRole("tab", { name, exact: true }).click();

/** Picks from the list inside `scope`. An option that is just `text` wins over one that has it. */
export async function choose({ page }, scope, text) {
  await scope.locator(".n-base-selection").first().click();
  await page.keyboard.insertText(String(text));
  const options = page.getByRole("option").filter({ hasText: String(text), visible: true });
  await options.first().waitFor();
  const exact = options.getByText(String(text), { exact: true });
  await ((await exact.count()) > 0 ? exact : options).first().click();
  if (await scope.locator(".n-base-selection--multiple").count())
    await page.keyboard.press("Escape");
  await expect(page.getByRole("option").filter({ visible: true })).toHaveCount(0);
}

/** For a table, `as` is the label of its kind, and `crs` a code. `layers` are those of a GeoPackage. */
export async function addData(app, file, { as, crs, layers } = {}) {
  const { page } = app;
  await app.choosing(file, () =>
    page.getByRole("banner").getByRole("button", { name: "Add data" }).click(),
  );
  const question = page.getByRole("dialog", { name: `Add ${path.basename(file)}` });
  if (layers || /\.(csv|tsv|txt|xyz|xlsx)$/i.test(file)) {
    if (layers) await question.getByRole("button", { name: "Choose none" }).click();
    for (const layer of layers ?? []) await question.getByRole("checkbox", { name: layer }).click();
    if (as) await question.getByText(as, { exact: true }).click();
    if (crs) await choose(app, question.getByRole("group", { name: "Coordinate system" }), crs);
    await question.getByRole("button", { name: "Add", exact: true }).click();
    await expect(question).toBeHidden();
  }
  const name = layers?.[0] ?? path.parse(file).name;
  await expect(page.getByRole("treeitem", { name }).first()).toBeVisible();
}

export async function openTool(app, id) {
  const { page } = app;
  if (await toolDialog(app).isVisible())
    await page.getByRole("button", { name: "Back to the tools" }).click();
  await page.getByLabel("Search the tools").fill(id);
  await page.locator(`button[data-tool="${id}"]:visible`).click();
  await expect(toolDialog(app)).toHaveAttribute("data-tool", id);
}

export async function unfold(part) {
  await part.evaluate((element) => {
    for (let at = element; at; at = at.parentElement) if (at.tagName === "DETAILS") at.open = true;
  });
}

async function fillOne(app, scope, value) {
  await unfold(scope);
  const values = [value].flat();
  if (typeof value === "boolean") return scope.getByRole("checkbox").first().setChecked(value);
  if (values.every((each) => typeof each === "string" && path.isAbsolute(each))) {
    const button = scope.getByRole("button", { name: /^Choose a (file|folder)$/ }).first();
    for (const file of values) await app.choosing(file, () => button.click());
  } else if ((await scope.locator(".n-base-selection").count()) > 0) {
    for (const each of values) await choose(app, scope, each);
  } else if ((await scope.getByRole("textbox").count()) > 1) {
    for (const [i, each] of values.entries())
      await scope
        .getByRole("textbox")
        .nth(i)
        .fill(String(each ?? ""));
  } else {
    await scope
      .getByRole("textbox")
      .fill(
        values
          .map((each) => [each].flat().join(", "))
          .join(values.some(Array.isArray) ? "\n" : ", "),
      );
  }
}

export async function fill(app, values) {
  for (const [label, value] of Object.entries(values)) await fillOne(app, field(app, label), value);
}

export const runButton = (app) =>
  toolDialog(app).getByRole("button", { name: /Run( \d+ times?)?$/ });

/** Presses Run, and waits for the new result. */
export async function run(app, { timeout = 180_000 } = {}) {
  const before = await result(app).evaluateAll(([shown]) => shown?.dataset.run ?? "");
  await runButton(app).click();
  const fresh = result(app).and(app.page.locator(`:not([data-run="${before}"])`));
  const fault = toolDialog(app).getByRole("alert");
  await expect(fresh.or(fault).first()).toBeVisible({ timeout });
  expect(await fault.allTextContents()).toEqual([]);
}

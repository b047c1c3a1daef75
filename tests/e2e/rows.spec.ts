import { scratchFile } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { addData, layerNamed, openTab, run } from "./support/steps.ts";

test("a table's filter becomes a layer, and a field is built from the editor's menus", async ({
  launch,
}) => {
  const app = await launch();
  const { page } = app;
  await addData(app, scratchFile("probes.csv", "site,x,y,depth\nA,0,0,1\nB,10,0,3\nC,0,10,4\n"));
  await openTab(app, "Table");
  const table = page.getByRole("region", { name: "Table of probes" });
  const choose = (name) => page.getByRole("menuitem", { name }).click();
  const menu = table.getByRole("button", { name: "Select, add a field or join" });

  await menu.click();
  await choose("Add a field…");
  await page.getByRole("button", { name: "Add", exact: true }).click();
  await page.getByLabel("Name 1").fill("root");
  await page.getByRole("button", { name: "Functions" }).click();
  await choose(/^sqrt/);
  await page.getByRole("button", { name: "Columns", exact: true }).click();
  await choose("depth");
  await expect(page.getByLabel("Expression 1")).toHaveValue("sqrt(depth)");
  await expect(page.getByRole("region", { name: "Preview" })).toContainText("1; 1.732; 2");

  await table.getByLabel("Filter the rows").fill("depth > 2");
  await expect(table.getByRole("status")).toHaveText("2 matching, of 3");
  await menu.click();
  await choose("Select rows: the 2 matching rows…");
  await expect(page.getByRole("textbox", { name: "Row numbers" })).toHaveValue("2-3");
  await run(app);
  await expect(layerNamed(app, "probes, selected")).toBeVisible();
});

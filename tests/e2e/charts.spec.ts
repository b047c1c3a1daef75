import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../support/files.ts";
import { chainProject } from "../support/project.ts";
import { expect, test } from "./support/app.ts";
import { result } from "./support/steps.ts";

test("a chart is edited, kept in the project and saved as it is shown", async ({ launch }) => {
  const { file } = await chainProject();
  const read = () => JSON.parse(fs.readFileSync(file, "utf8"));
  const names = Array.from({ length: 36 }, (_, i) => `Gravel bar ${i + 1}`);
  const project = read();
  project.runs.at(-1).charts = [
    {
      title: "Curves",
      x: { label: "Size", unit: "mm" },
      y: { label: "Finer", unit: "%" },
      series: names.map((name, i) => ({ type: "line", name, x: [0, 10], y: [2 * i, 100] })),
    },
  ];
  fs.writeFileSync(file, JSON.stringify(project));
  const app = await launch({ project: file });
  const { page } = app;

  async function type(label, text) {
    await page.getByRole("textbox", { name: label, exact: true }).fill(text);
    await page.keyboard.press("Enter");
  }
  await result(app).getByRole("button", { name: "Edit the chart" }).click();
  await type("Title", "Sieve curves");
  await type("X axis label", "Diameter");
  await type("X axis to", "8");
  await type("X axis from", "9");
  await expect(page.getByRole("alert")).toContainText("less than its end");

  await result(app).getByRole("button", { name: "Enlarge the chart" }).click();
  const large = page.getByRole("dialog", { name: "Sieve curves" });
  const canvas = large.locator("canvas").first();
  await canvas.hover();
  await page.mouse.wheel(0, -300);
  await canvas.click({ position: { x: 50, y: 9 } });
  const svg = path.join(scratchFolder(), "chart.svg");
  await large.getByRole("button", { name: "Save the chart" }).click();
  await app.choosing(svg, () => page.getByRole("menuitem", { name: /SVG/ }).click());
  await expect.poll(() => fs.existsSync(svg)).toBe(true);
  const texts = [...fs.readFileSync(svg, "utf8").matchAll(/>([^<]+)<\/text>/g)].map(
    (each) => each[1],
  );
  expect(texts).toEqual(expect.arrayContaining(["Sieve curves", "Diameter (mm)"]));
  expect(names.filter((name) => !texts.includes(name))).toEqual([names[0]]);
  // Both axes started at 0 before the zoom.
  expect(texts).not.toContain("0");

  await large.getByRole("button", { name: "Close" }).click();
  await app.menu("File", "Save");
  await expect
    .poll(() => read().runs.at(-1).charts[0].edits)
    .toEqual({ title: "Sieve curves", x: { label: "Diameter", max: 8 }, hidden: [names[0]] });
});

import { scratchFile } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import {
  addData,
  chart,
  field,
  figure,
  fill,
  openTool,
  result,
  run,
  runButton,
  toolDialog,
} from "./support/steps.ts";

/** Made-up soundings of a meander, in 45 cross-sections of 11 points each. */
function soundings() {
  const rows = Array.from({ length: 45 * 11 }, (_, i) => {
    const [along, across] = [14 * Math.floor(i / 11), 6 * ((i % 11) - 5)];
    const heading = Math.atan(0.9 * Math.cos(along / 100));
    const x = 350000 + along - across * Math.sin(heading);
    const y = 5300000 + 90 * Math.sin(along / 100) + across * Math.cos(heading);
    const bed =
      410 - along / 500 - 3 * Math.exp(-(((across - 14 * Math.sin(along / 100)) / 16) ** 2));
    return [x, y, bed].map((value) => value.toFixed(2));
  });
  return scratchFile("soundings.csv", ["easting,northing,bed [m]", ...rows].join("\n"));
}

test("soundings are gridded and outlined with nothing typed but their CRS", async ({ launch }) => {
  const app = await launch();
  await addData(app, soundings(), { crs: "32633" });

  await openTool(app, "geo.grid-points");
  await expect(field(app, "crs")).toBeVisible();
  await expect(field(app, "crs")).toContainText("32633");
  await expect(field(app, "cellSize").getByRole("textbox")).toHaveValue("2");
  await run(app);
  await expect(figure(app, "Points used")).toHaveText("495");
  await expect(chart(app, "Histogram")).toBeVisible();

  await result(app).getByRole("button", { name: "Outline these points" }).click();
  await expect(toolDialog(app)).toContainText("Points left outside");
  await fill(app, { alpha: 0.04 });
  await run(app);
  await expect(figure(app, "Parts")).toHaveText("1");
  await expect(figure(app, "Points left outside")).toHaveText("0");
});

test("a run that waits for its proposals starts although its dialog is closed", async ({
  launch,
}, info) => {
  test.skip(info.project.name !== "web", "Only a call over HTTP can be held up.");
  const app = await launch();
  const { page } = app;
  await addData(app, soundings(), { crs: "32633" });
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route("**/tool.suggest", (call) => released.then(() => call.continue()));

  await openTool(app, "geo.grid-points");
  await expect(field(app, "crs")).toContainText("32633");
  await runButton(app).click();
  await page.getByRole("button", { name: "Back to the tools" }).click();
  release();
  await expect(figure(app, "Points used")).toHaveText("495");
});

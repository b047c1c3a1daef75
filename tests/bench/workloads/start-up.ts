// What a user waits for before any real work is done.
import fs from "node:fs";
import path from "node:path";
import { chromium } from "@playwright/test";
import { findChromium } from "../../../scripts/support.js";
import { fill, openTool, runButton } from "../../e2e/support/steps.ts";
import { chainProject } from "../../support/project.ts";
import { serve, THALWEG } from "../../support/serve.ts";
import { writeField } from "../inputs.ts";
import { bestOf, timeCommand, timeTool } from "../measure.ts";

const inSeconds = (label, value, limit) => ({ label, value, unit: "s", limit });

/** In the page: the seconds from the next click until the result panel shows another run. */
function timeNextResult() {
  const selector = "[aria-label=Result][data-run]";
  const before = document.querySelector(selector)?.dataset.run;
  window.resultAfter = (async () => {
    const click = await new Promise((resolve) => addEventListener("click", resolve, true));
    while (document.querySelector(selector)?.dataset.run === before)
      await new Promise(requestAnimationFrame);
    return (performance.now() - click.timeStamp) / 1000;
  })();
}

export default [
  {
    name: "A small command",
    async measure(folder) {
      const map = (name, phase) =>
        writeField(path.join(folder, name), 100, (c, r) => Math.sin(c / 9 + phase) + r / 50);
      const pair = { a: map("a.tif", 0), b: map("b.tif", 1) };
      fs.writeFileSync(path.join(folder, "points.csv"), "x,y,z\n0,0,1\n9,0,2\n0,9,3\n9,9,5\n");
      const tools = bestOf(() => timeCommand([process.execPath, THALWEG, "tools"], folder));
      const gridding = timeTool("geo.grid-points", { points: "points.csv", cellSize: 1 }, folder);
      return [
        inSeconds("`thalweg tools`", tools.seconds, 0.5),
        { ...inSeconds("gridding four points", gridding.seconds, 0.5), headline: true },
        inSeconds(
          "comparing 100 × 100 cells",
          timeTool("compare.fuzzy", pair, folder).seconds,
          0.5,
        ),
      ];
    },
  },
  {
    name: "The workspace",
    async measure(folder) {
      const { file } = await chainProject();
      const browser = await chromium.launch({ executablePath: findChromium() });
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
      // The browser is still starting for a while, on the same cores.
      await page.waitForTimeout(2000);
      const started = performance.now();
      const server = await serve([file], { home: path.join(folder, "home") });
      try {
        await page.goto(server.address);
        await page.getByRole("treeitem", { name: "Survey" }).waitFor();
        const usable = (performance.now() - started) / 1000;

        await openTool({ page }, "compare.fuzzy");
        await fill({ page }, { a: "Model", b: "Survey" });
        // About the time that it takes to read the dialog.
        await page.waitForTimeout(2000);
        await page.evaluate(timeNextResult);
        await runButton({ page }).click();
        return [
          inSeconds("from `thalweg serve` to a project's layers and tools", usable, 2),
          inSeconds(
            "from Run to a small result",
            await page.evaluate(() => window.resultAfter),
            0.5,
          ),
        ];
      } finally {
        await browser.close();
        await server.stop();
      }
    },
  },
];

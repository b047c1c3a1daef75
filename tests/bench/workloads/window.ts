// Large layers in the window itself, timed in Chromium from the moment that their file is chosen.
import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { chromium } from "@playwright/test";
import { findChromium } from "../../../scripts/support.js";
import { serve } from "../../support/serve.ts";
import { writeHills, writeTrees, writeWood } from "../inputs.ts";

/** In the page: notes the longest time for which it could not have answered a click. */
function watchPauses() {
  window.longestPause = 0;
  new PerformanceObserver((tasks) => {
    for (const { duration } of tasks.getEntries())
      window.longestPause = Math.max(window.longestPause, duration);
  }).observe({ type: "longtask" });
}

/** In the page: whether a layer has been painted anywhere down the middle of the map. */
function isPainted() {
  return [...document.querySelectorAll("[role=application] canvas")].some((canvas) => {
    const { width, height } = canvas;
    const column = width > 0 && canvas.getContext("2d").getImageData(width / 2, 0, 1, height);
    return column && column.data.some(Boolean);
  });
}

/** The most that any of the browser's renderer processes has held. Only Linux tells. */
async function peakMegabytes(browser) {
  if (process.platform !== "linux") return NaN;
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const peakOf = ({ id }) =>
    /VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${id}/status`, "utf8"))[1];
  return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(peakOf)) / 1024;
}

/** `steps` is given the page, and `timed`, which records how long an action takes. */
export const inWindow = (name, write, steps, stepsIn3d) => ({
  name,
  async measure(folder) {
    const file = write(folder);
    const server = await serve([], { home: path.join(folder, "home"), cwd: folder });
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--enable-unsafe-swiftshader"],
    });
    try {
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
      page.setDefaultTimeout(600_000);
      await page.goto(server.address);
      await page.getByRole("button", { name: "New project" }).click();
      await page.getByRole("banner").getByRole("button", { name: "Add data" }).click();
      await page.getByLabel("Name or path").fill(file);
      await page.evaluate(watchPauses);
      // About the time that it takes to find a file.
      await page.waitForTimeout(2000);

      const rows = [];
      async function timed(label, action, limit, headline = false) {
        const started = performance.now();
        await action();
        rows.push({
          label,
          value: (performance.now() - started) / 1000,
          unit: "s",
          limit,
          headline,
        });
      }
      await timed(
        "first picture",
        async () => {
          await page.keyboard.press("Enter");
          await page.waitForFunction(isPainted, null, { polling: 50 });
        },
        2,
        true,
      );
      await steps(page, timed);
      const takePause = () =>
        page.evaluate(() => [window.longestPause, (window.longestPause = 0)][0]);
      const pause = {
        label: "longest pause of the window",
        value: await takePause(),
        unit: "ms",
        limit: 250,
      };
      if (stepsIn3d) {
        await stepsIn3d(page, timed);
        rows.push({
          ...pause,
          label: "longest pause in 3D, without a graphics card",
          value: await takePause(),
        });
      }

      return [
        ...rows,
        pause,
        { label: "renderer memory", value: await peakMegabytes(browser), unit: "MB", limit: 1024 },
      ];
    } finally {
      await browser.close();
      await server.stop();
    }
  },
});

export const settled = (page) =>
  page.locator("[role=application][aria-busy=false]:visible").waitFor();

async function zoomIn(page, times) {
  for (let i = 0; i < times; i++) {
    await page.getByRole("button", { name: "Zoom in" }).click();
    await page.waitForTimeout(200);
    await settled(page);
  }
}

export default [
  inWindow(
    "A raster of 20,000 × 20,000 cells with no overviews",
    (folder) => writeHills(folder, 20_000),
    async (page, timed) => {
      await timed("the rest of it", () => settled(page));
      await timed("six zooms in, to single cells", () => zoomIn(page, 6));
    },
  ),
  inWindow("A layer of a million points", writeTrees, async (page, timed) => {
    const openTable = async () => {
      await page.getByRole("tab", { name: "Table" }).click();
      await page.getByText("1–100 of 1,000,000 rows").waitFor();
    };
    await timed("its table", openTable, 2);
    await timed("the rest of it", () => settled(page));
    await timed("six zooms in", () => zoomIn(page, 6));
  }),
  inWindow(
    "A LAZ cloud of 20 million points",
    (folder) => writeWood(folder, 20e6),
    async (page, timed) => {
      await timed("the rest of it", () => settled(page));
      await timed("six zooms in, to single points", () => zoomIn(page, 6));
    },
    async (page, timed) => {
      const scene = page.getByRole("application", { name: "3D view" });
      const openIn3d = async () => {
        await page.getByRole("button", { name: "3D view" }).click();
        await page.getByText("500,000 of 20,000,000 points").waitFor();
        await settled(page);
      };
      await timed("first picture in 3D, without a graphics card", openIn3d, 3);
      await timed("from close by in 3D, with the points in sight", async () => {
        for (let i = 0; i < 12; i++) await scene.press("+");
        await settled(page);
      });
      assert.match(await page.getByLabel("Shown").textContent(), /\d{3},\d{3} of 20,000,000/);
    },
  ),
];

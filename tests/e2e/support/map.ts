// Made-up layers, projects that hold them, and ways to read and work the map as a user sees it.
import fs from "node:fs";
import path from "node:path";
import { toRgba } from "../../../app/graphics/ramps.ts";
import { emptyProject } from "../../../app/common/project-edits.ts";
import { RasterFile, writeRaster } from "../../../app/io/raster/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { writeProject } from "../../../app/project/project-file.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";
import { expect } from "@playwright/test";

export const UTM = "EPSG:32633";
/** A position so many metres east and north of the made-up site's lower left corner. */
export const at = (east, north) => [500000 + east, 5200000 + north];

/** By default 100 × 100 cells of 10 m on the site, with values from each cell's centre. */
export function siteRaster(valueAt, { grid, ...options } = {}) {
  const file = path.join(scratchFolder(), "raster.tif");
  const full = {
    columns: 100,
    rows: 100,
    transform: [500000, 10, 0, 5201000, 0, -10],
    crs: UTM,
    ...grid,
  };
  const { columns, rows, transform: t } = full;
  const values = new Float64Array(columns * rows).map((_, i) => {
    const [column, row] = [(i % columns) + 0.5, Math.floor(i / columns) + 0.5];
    const [x, y] = [t[0] + column * t[1] + row * t[2], t[3] + column * t[4] + row * t[5]];
    return valueAt(x - 500000, y - 5200000);
  });
  writeRaster(file, { ...full, values }, options);
  return { kind: "raster", path: file };
}

/** `features` are pairs of a geometry and its attributes. */
export function siteVector(features, crs = UTM) {
  const fields = Object.entries(features[0][1] ?? {}).map(([name, value]) => ({
    name,
    type: typeof value === "number" ? "real" : "text",
  }));
  const file = path.join(scratchFolder(), "vector.gpkg");
  writeVector(
    file,
    { crs, fields },
    features.map(([geometry, attributes = {}]) => ({ geometry, attributes })),
  );
  return { kind: "vector", path: file };
}

export const point = (coordinates) => ({ type: "Point", coordinates });
export const line = (...coordinates) => ({ type: "LineString", coordinates });
export const square = (east, north, side) => ({
  type: "Polygon",
  coordinates: [
    [0, 1, 1, 0, 0].map((right, i) => at(east + side * right, north + side * (i % 4 > 1))),
  ],
});

/** Writes a project of these layers, the top one first, and gives its path. */
export function projectOf(layers, rest = {}) {
  const file = path.join(scratchFolder(), "site.thalweg");
  const listed = layers.map((layer, i) => ({
    id: `layer${i}`,
    visible: true,
    opacity: 1,
    ...layer,
  }));
  writeProject(file, { ...emptyProject(), layers: listed, ...rest });
  return file;
}

/** A PNG file's size and pixels, each of which is red, green and blue. */
export function readPicture(file) {
  const raster = new RasterFile(file);
  const { columns, rows } = raster.grid;
  const channels = [1, 2, 3].map((band) => raster.band(band).read());
  raster[Symbol.dispose]();
  const pixel = (x, y) => channels.map((values) => values[Math.floor(y) * columns + Math.floor(x)]);
  return {
    columns,
    rows,
    pixel,
    /** How many pixels have this colour, of all or of those in a box of left, top, right and bottom. */
    count(colour, [left, top, right, bottom] = [0, 0, columns, rows], slack = 6) {
      const wanted = toRgba(colour);
      let found = 0;
      for (let y = Math.floor(top); y < bottom; y++) {
        for (let i = y * columns + Math.floor(left); i < y * columns + right; i++) {
          if (channels.every((values, channel) => Math.abs(values[i] - wanted[channel]) <= slack))
            found++;
        }
      }
      return found;
    },
  };
}

export const BACKGROUND = "#eef1f2";

/** The map of a page, or with a label such as "Left map" one of a pair. Positions are the map's own. */
export function mapOf(page, label = "Map view") {
  const element = page.getByRole("application", { name: label });
  const extent = async () => (await element.getAttribute("data-extent")).split(",").map(Number);

  /** On the page. */
  async function pixelOf([x, y]) {
    const [[west, south, east, north], box] = await Promise.all([extent(), element.boundingBox()]);
    return [
      box.x + (box.width * (x - west)) / (east - west),
      box.y + (box.height * (north - y)) / (north - south),
    ];
  }

  return { ...viewOf(page, element, pixelOf), extent };
}

/** What the map and the 3D view have in common. `pixelOf` gives a position's place on the page. */
export function viewOf(page, element, pixelOf) {
  /** A window that is fading away still takes the clicks. */
  const uncovered = () => expect(page.locator(".n-modal-mask:visible")).toHaveCount(0);
  const settled = () => expect(element).toHaveAttribute("aria-busy", "false");

  /** Of the whole page, without the cards that lie over the map. */
  async function picture() {
    await settled();
    const style =
      ".map-card, .n-message-container, .v-binder-follower-container { display: none !important }";
    const file = scratchFile("page.png", await page.screenshot({ style, scale: "css" }));
    const read = readPicture(file);
    fs.rmSync(file);
    return read;
  }

  return {
    element,
    pixelOf,
    settled,
    picture,
    async click(position, options) {
      await uncovered();
      await page.mouse.click(...(await pixelOf(position)), options);
    },
    /** Clicks each position, and the last one twice. */
    async trace(...positions) {
      for (const position of positions.slice(0, -1)) await this.click(position);
      await page.mouse.dblclick(...(await pixelOf(positions.at(-1))));
    },
    async drag(from, to) {
      await uncovered();
      await page.mouse.move(...(await pixelOf(from)));
      await page.mouse.down();
      await page.mouse.move(...(await pixelOf(to)), { steps: 4 });
      // A map that is let go within 100 ms of a move glides on, as far as the machine was fast.
      await page.evaluate(
        () => new Promise((rested) => requestAnimationFrame(() => setTimeout(rested, 150))),
      );
      await page.mouse.up();
    },
    /** Waits until each of these positions has its colour. `slack` is for each channel, out of 255. */
    async shows(expected, slack = 6) {
      await expect(async () => {
        const seen = await picture();
        for (const [position, colour] of expected) {
          const found = seen.pixel(...(await pixelOf(position)));
          const gap = Math.max(...found.map((channel, i) => Math.abs(channel - toRgba(colour)[i])));
          expect(gap, `${found} at ${position} should be ${colour}`).toBeLessThanOrEqual(slack);
        }
      }).toPass({ timeout: 45_000 });
    },
    /** How many pixels have this colour within so many pixels of a position. */
    async countNear(position, colour, reach, slack) {
      const [seen, [x, y]] = [await picture(), await pixelOf(position)];
      return seen.count(colour, [x - reach, y - reach, x + reach, y + reach], slack);
    },
  };
}

export const layerRow = (page, name) => page.getByRole("treeitem", { name, exact: true });

export const layerNames = (page) =>
  page.getByRole("treeitem").evaluateAll((rows) => rows.map((row) => row.ariaLabel));

export async function layerAction(page, name, action) {
  await layerRow(page, name).getByTitle(name, { exact: true }).first().click();
  await page.getByRole("button", { name: `Actions for ${name}`, exact: true }).click();
  await page
    .getByRole("menuitem")
    .filter({ hasText: new RegExp(`^${action}`) })
    .click();
  await expect(page.getByRole("menuitem")).toHaveCount(0);
}

/** Picks from the list beside a label, as in the style panel. */
export async function chooseBeside(page, label, option) {
  await page.getByRole("group", { name: label, exact: true }).locator(".n-base-selection").click();
  await page.getByRole("option", { name: option, exact: true }).locator("visible=true").click();
  await expect(page.getByRole("option").locator("visible=true")).toHaveCount(0);
}

export async function typeInto(page, label, text) {
  const field = page.getByRole("textbox", { name: label, exact: true });
  await field.fill(text);
  await field.press("Enter");
}

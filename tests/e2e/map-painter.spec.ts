// The live map and the painter of figures must show every kind of style alike.
import { gatherMap } from "../../app/engine/services/map/gather.ts";
import { svgPage } from "../../app/graphics/map/index.ts";
import { paintLayers } from "../../app/graphics/map/layers.ts";
import { scratchFile } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { at, BACKGROUND, line, mapOf, point, projectOf, readPicture } from "./support/map.ts";
import { siteRaster, siteVector, square, UTM } from "./support/map.ts";
import { siteCloud } from "./support/scene.ts";

/** Each style has a plot of its own, 100 m square, in rows of five. */
const cornerOf = (i) => [110 * (i % 5), 110 * Math.floor(i / 5)];

const hills = ([east, north]) =>
  siteRaster((x, y) => 20 * Math.sin((x - east) / 14) + 15 * Math.cos((y - north) / 17), {
    grid: {
      columns: 50,
      rows: 50,
      transform: [at(east, 0)[0], 2, 0, at(0, north + 100)[1], 0, -2],
    },
  });
const features = (shapeAt) => (corner) =>
  siteVector(
    [1, 2, 3].map((n) => [
      shapeAt(corner[0] + 15, corner[1] + 28 * n - 10),
      { n, name: `Site ${n}` },
    ]),
  );
const points = features((east, north) => point(at(east, north)));
const lines = features((east, north) => line(at(east, north), at(east + 70, north + 8)));
const squares = features((east, north) => square(east, north - 8, 22));
const cloud = (corner) =>
  siteCloud((east, north) => ({ z: north, classification: east - corner[0] < 50 ? 2 : 5 }), {
    side: 100,
    corner,
  });

const raster = { kind: "raster" };
const vector = { kind: "vector", scale: { type: "single", colour: "#c02020" } };
const large = { ...vector, size: 18 };

/** The data, a plain style, and what is added to it. */
const STYLES = {
  ramp: [hills, raster, { scale: { type: "ramp", ramp: "terrain" } }],
  classes: [hills, raster, { scale: { type: "classes", ramp: "viridis", count: 4 } }],
  relief: [hills, raster, { relief: {} }],
  hillshade: [hills, raster, { mode: "hillshade" }],
  contours: [hills, raster, { contours: { interval: 10 } }],
  "colour image": [hills, raster, { mode: "rgb", rgbBands: [1, 1, 1] }],
  opacity: [hills, raster, {}, 0.4],
  cloud: [cloud, { kind: "cloud" }, { attribute: "classification" }],
  categories: [squares, vector, { field: "n", scale: { type: "categories" } }],
  hollow: [squares, vector, { hollow: true }],
  labels: [points, vector, { labelField: "name" }],
  sizes: [points, large, { sizeField: "n" }],
  shapes: [points, large, { shapeField: "n" }],
  arrows: [lines, { ...vector, size: 3 }, { arrows: true }],
  dashes: [lines, { ...vector, size: 3 }, { dashField: "n" }],
};

/** The sum of the differences in colour between two pictures, over squares of so many pixels. */
function gapBetween(a, b, [left, bottom], [right, top], side) {
  let gap = 0;
  for (let y = top; y < bottom; y += side) {
    for (let x = left; x < right; x += side) {
      const sums = [0, 0, 0];
      for (let i = 0; i < side * side; i++) {
        const place = [x + (i % side), y + Math.floor(i / side)];
        const other = b.pixel(...place);
        a.pixel(...place).forEach((value, channel) => (sums[channel] += value - other[channel]));
      }
      gap += Math.hypot(...sums);
    }
  }
  return gap;
}

test("the painter draws every kind of style as the window does", async ({ launch }) => {
  const plots = Object.entries(STYLES).map(([name, [data, plain, added, opacity = 1]], i) => {
    const layer = { id: name, name, source: data(cornerOf(i)) };
    return {
      plain: { ...layer, style: plain, opacity: 1 },
      styled: { ...layer, style: { ...plain, ...added }, opacity },
    };
  });
  const view = { centre: at(270, 160), resolution: 1 };
  const project = projectOf(
    plots.map(({ styled }) => styled),
    { crs: UTM, view },
  );
  const { page } = await launch({ project });
  const map = mapOf(page);
  await map.shows([[at(245, 130), "#a6611a"]]);
  const live = await map.picture();
  const [extent, box] = [await map.extent(), await map.element.boundingBox()];

  /** With letters of 11 points, a point is a pixel of the live map, over which it is laid. */
  async function painted(layers) {
    const data = await gatherMap({ ...box, layers, crs: UTM, extent, fontSize: 11, dpi: 72 });
    const svg = svgPage({ ...box, svg: paintLayers(data, [box.width, box.height], 11) });
    const style = `position: fixed; z-index: 9999; left: ${box.x}px; top: ${box.y}px; width: ${box.width}px; height: ${box.height}px`;
    await page.evaluate(
      ([markup, cssText]) => {
        document.body.insertAdjacentHTML("beforeend", markup);
        document.body.lastElementChild.style.cssText = cssText;
      },
      [svg.replace("#ffffff", BACKGROUND), style],
    );
    return readPicture(scratchFile("painted.png", await page.screenshot({ scale: "css" })));
  }
  const styled = await painted(plots.map((plot) => plot.styled));
  const plain = await painted(plots.map((plot) => plot.plain));

  for (const [i, name] of Object.keys(STYLES).entries()) {
    const [east, north] = cornerOf(i);
    const corners = [
      await map.pixelOf(at(east, north)),
      await map.pixelOf(at(east + 100, north + 100)),
    ];
    // The page's font is not the window's, so labels agree only in their place and weight.
    const side = name === "labels" ? 20 : 4;
    const share =
      gapBetween(live, styled, ...corners, side) / gapBetween(live, plain, ...corners, side);
    expect
      .soft(share, `${name}: the gap to the live map, over that of a plain style`)
      .toBeLessThan(0.4);
  }
});

import { decode } from "fast-png";
import { expect, test } from "vitest";
import { mapSection } from "../../../app/engine/services/report/map-section.ts";
import { at, point, siteCloud, siteRaster, siteVector } from "../scene/support.ts";

const pageOf = async (source, style) =>
  (await mapSection({ id: "a", name: "Layer", source, style, opacity: 1 })).text;
const legendOf = (page) =>
  Array.from(
    page.matchAll(/fill="(#\w+)"\/><path [^>]*\/><\/g><g [^>]*><text [^>]*>([^<]*)/g),
    (match) => match.slice(1),
  );

/** At these shares of the picture's width, half way down. */
function pixelsOf(page, ...shares) {
  const { width, height, data } = decode(Buffer.from(/base64,([^"]+)/.exec(page)[1], "base64"));
  const row = data.subarray(4 * width * (height >> 1));
  return shares.map((share) => [...row.subarray(4 * Math.floor(share * width)).subarray(0, 4)]);
}

test("a cloud's classes have their own colours and names, and only those present", async () => {
  const source = siteCloud((east) => ({ z: 1, classification: east < 5 ? 2 : 5 }), { side: 10 });
  expect(legendOf(await pageOf(source, { kind: "cloud", attribute: "classification" }))).toEqual([
    ["#a6611a", "Ground"],
    ["#006d2c", "High vegetation"],
  ]);
});

test("a raster of a few codes has a colour for each", async () => {
  const source = siteRaster((east) => (east < 500 ? 1 : 7), { dataType: "uint8" });
  expect(legendOf(await pageOf(source)).map(([, label]) => label)).toEqual(["1", "7"]);
});

test("bands of more than a byte are stretched, and not burnt out", async () => {
  const source = siteRaster((east) => 1000 + east);
  const page = await pageOf(source, { kind: "raster", mode: "rgb", rgbBands: [1, 1, 1] });
  const [dark, light] = pixelsOf(page, 0.1, 0.9).map(([red]) => red);
  expect([dark < 50, light > 200]).toEqual([true, true]);
});

test("a value that is left undrawn is found in single precision too", async () => {
  const source = siteRaster((east) => (east < 500 ? 0.1 : 2), { dataType: "float32" });
  const page = await pageOf(source, { kind: "raster", transparent: [0.1] });
  expect(pixelsOf(page, 0.25, 0.75).map(([, , , alpha]) => alpha)).toEqual([0, 255]);
});

test("features whose style names a field that is gone are drawn in one colour", async () => {
  const source = siteVector([1, 2].map((depth) => [point(at(depth, depth)), { depth }]));
  const page = await pageOf(source, {
    kind: "vector",
    field: "gone",
    scale: { type: "categories" },
  });
  expect(page).not.toContain("gone");
});

test("the scale bar gives lengths on the ground", async () => {
  // At 60° north, a metre of this projection is half a metre.
  const grid = { crs: "EPSG:3857", transform: [0, 10, 0, 8400238, 0, -10] };
  const page = await pageOf(siteRaster((east) => east, { grid }));
  const [, bar, metres] = /width="([\d.]+)"[^>]*\/><text [^>]*>(\d+) m</.exec(page).map(Number);
  const frame = Number(/<image width="([\d.]+)"/.exec(page)[1]);
  expect(((metres / bar) * frame) / 500).toBeCloseTo(1, 2);
});

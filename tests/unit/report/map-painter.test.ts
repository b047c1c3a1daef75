import { decode as decodePng } from "fast-png";
import { expect, test } from "vitest";
import { extentOfLayers, gatherMap } from "../../../app/engine/services/map/gather.ts";
import { measureMap, paintLegend, paintMap } from "../../../app/graphics/map/index.ts";
import { withSharedScale } from "../../../app/graphics/map/index.ts";
import { SIMILARITY_STYLE } from "../../../app/modules/compare/display/fuzzy-display.ts";
import { at, line, point, siteRaster, siteVector, square, UTM } from "../scene/support.ts";

const ROOM = { width: 240, height: 240 };
const SITE = [...at(0, 0), ...at(1000, 1000)];
const WEST = [...at(0, 0), ...at(400, 1000)];

const layer = (name, source, style?, opacity = 1) => ({ id: name, name, source, style, opacity });
const gather = (layers, extent = SITE, crs = UTM) =>
  gatherMap({ ...ROOM, layers, crs, extent, dpi: 72 });
const textsOf = ({ svg }) => Array.from(svg.matchAll(/<text [^>]*>([^<]*)/g), (match) => match[1]);
const legendOf = (...maps) => textsOf(paintLegend(maps, { height: 500 }));
const byKind = { kind: "vector", field: "kind", scale: { type: "categories" } };

test("the legend leaves out classes, features and layers that lie outside the frame", async () => {
  const codes = siteRaster((east) => (east < 500 ? 1 : 7), { dataType: "uint8" });
  const paths = siteVector([
    [line(at(-5000, 500), at(5000, 500)), { kind: "crossing" }],
    // Its box reaches into the frame, but the line does not.
    [line(at(300, 1200), at(900, 900)), { kind: "passing" }],
  ]);
  const well = siteVector([[point(at(900, 900))]]);
  const layers = [layer("Well", well), layer("Paths", paths, byKind), layer("Codes", codes)];
  expect(legendOf(await gather(layers, WEST))).toEqual(["Paths", "Kind", "crossing", "Codes", "1"]);
  expect(legendOf(await gather(layers))).toEqual(expect.arrayContaining(["Well", "passing", "7"]));
});

test("the legend leaves out what an opaque layer hides", async () => {
  const codes = layer(
    "Codes",
    siteRaster((east) => (east < 500 ? 1 : 7), { dataType: "uint8" }),
  );
  const lake = siteVector([[square(-1500, -500, 2050)]]);
  expect(legendOf(await gather([layer("Lake", lake), codes]))).toEqual(["Lake", "Codes", "7"]);
  expect(legendOf(await gather([layer("Lake", lake, undefined, 0.5), codes]))).toContain("1");
  expect(legendOf(await gather([codes, layer("Lake", lake)]))).not.toContain("Lake");
});

test.each([72, 300])("hatching is as wide at %i dpi, and lets the map below show", async (dpi) => {
  const entries = [{ value: 1, colour: "#aa0000", label: "Doubtful" }];
  const style = { kind: "raster", hatch: true, scale: { type: "categories", entries } };
  const flags = siteRaster((east) => (east < 500 ? 1 : 0), { dataType: "uint8" });
  const codes = siteRaster((east) => (east < 500 ? 3 : 7), { dataType: "uint8" });
  const layers = [layer("Flags", flags, { ...style, transparent: [0] }), layer("Codes", codes)];
  const map = await gatherMap({ ...ROOM, layers, crs: UTM, extent: SITE, dpi });
  const [, picture] = [...paintMap(map, ROOM).svg.matchAll(/base64,([^"]+)/g)].at(-1);
  const { data, width } = decodePng(Buffer.from(picture, "base64"));
  const rowOf = (row) => Array.from({ length: width }, (_, i) => data[4 * (row * width + i) + 3]);
  const [row, west] = [rowOf(20), rowOf(20).slice(0, width / 2)];

  const starts = west.filter((alpha, i) => alpha > 127 && !(west[i - 1] > 127));
  // 120 points are 165 pixels of the screen, with a line to every 8.
  expect(Math.abs(starts.length - 165 / 8)).toBeLessThan(1.5);
  expect(west.reduce((sum, alpha) => sum + alpha) / 255 / west.length).toBeCloseTo(0.31, 1);
  expect(rowOf(21).slice(0, 100)).toEqual(row.slice(1, 101));
  expect(Math.max(...row.slice(width / 2))).toBe(0);
  const onLine = 4 * (20 * width + row.indexOf(255));
  expect([...data.slice(onLine, onLine + 3)]).toEqual([170, 0, 0]);

  const legend = paintLegend([map], { height: 500 });
  expect(textsOf(legend)).toEqual(["Flags", "Doubtful", "Codes", "3", "7"]);
  expect(legend.svg).toContain('stroke="#aa0000"');
  expect(legend.svg).not.toContain('fill="#aa0000"');
});

test("an end of a ramp says when values on the page go beyond it", async () => {
  const style = { kind: "raster", scale: { type: "ramp", ramp: "viridis", min: 0, max: 600 } };
  const layers = [
    layer(
      "Depth",
      siteRaster((east) => east),
      style,
    ),
  ];
  expect(legendOf(await gather(layers))).toEqual(["Depth", "0", "300", "≥ 600"]);
  expect(legendOf(await gather(layers, WEST))).toEqual(["Depth", "0", "300", "600"]);
});

test("a ramp's class for low values is listed only where cells on the page have it", async () => {
  const similarity = siteRaster((east) => (east < 500 ? 0.5 : -0.25));
  const layers = [layer("Similarity", similarity, SIMILARITY_STYLE)];
  const ramp = ["Similarity", "0", "0.5", "1"];
  const whole = paintLegend([await gather(layers)], { height: 500 });
  expect(textsOf(whole)).toEqual([...ramp, "Below 0: opposite signs"]);
  expect(whole.svg).toContain('fill="#35b5d6"');
  expect(legendOf(await gather(layers, WEST))).toEqual(ramp);
});

test("maps on one scale have one legend, and must have one unit", async () => {
  const scale = { type: "ramp", ramp: "viridis", stretch: "full" };
  const mapOf = (name, rise, unit) =>
    gather([
      layer(
        name,
        siteRaster((east) => rise + (east < 500 ? 0 : 10)),
        { kind: "raster", scale, unit },
      ),
    ]);
  const [before, after] = [await mapOf("Before", 0, "m"), await mapOf("After", 30, "m")];
  expect(legendOf(...withSharedScale([before, after]))).toEqual([
    "Before, After",
    "0",
    "20",
    "40 m",
  ]);
  const inFeet = await mapOf("Old", 0, "ft");
  expect(() => withSharedScale([before, inFeet])).toThrow(/Before is in m and Old in ft/);
});

test("labels are text, and one at the edge turns inwards", async () => {
  const sites = siteVector([
    [point(at(500, 500)), { name: "<Ä> & 河" }],
    [point(at(990, 200)), { name: "Eastern gauge" }],
  ]);
  const map = await gather([layer("Sites", sites, { kind: "vector", labelField: "name" })]);
  const { svg } = paintMap(map, ROOM);
  expect(svg).toContain(">&lt;Ä&gt; &amp; 河</text>");
  expect(svg).toMatch(/text-anchor="end"[^>]*>Eastern gauge</);
});

test("ticks stand at their coordinates, and the scale bar under the frame", async () => {
  const map = await gather([
    layer(
      "Ground",
      siteRaster((east) => east),
    ),
  ]);
  const options = { ticks: true };
  const { svg, width, height } = paintMap(map, ROOM, options);
  const [side] = measureMap(map, ROOM, options).frame;
  const number = (pattern) => Number(pattern.exec(svg)[1]);
  expect(Math.max(width, height)).toBeCloseTo(240);
  expect(number(/x="([\d.]+)"[^>]*>500400</)).toBeCloseTo(0.4 * side, 1);
  expect(number(/translate\(\S+ ([\d.]+)\)[^>]*>5200400</)).toBeCloseTo(0.6 * side, 1);
  expect(number(/<rect y="([\d.]+)"/)).toBeGreaterThan(side);
  expect(number(/width="([\d.]+)"[^>]*><text [^>]*>200 m</)).toBeCloseTo(side / 5, 1);
});

test("a map in degrees has the shape of the ground, and a narrow side has two ticks", async () => {
  const map = await gather([], [10, 59.75, 12, 60.25], "EPSG:4326");
  const [width, height] = measureMap(map, ROOM).frame;
  expect(width / height).toBeCloseTo(2);
  const texts = textsOf(paintMap(map, ROOM, { ticks: true }));
  expect(texts.filter((text) => text.endsWith("°N")).length).toBeGreaterThan(1);
});

test("the whole extent has a margin only where features make the edge", async () => {
  const ground = layer(
    "Ground",
    siteRaster((east) => east),
  );
  const wells = layer(
    "Wells",
    siteVector([at(0, 500), at(2000, 500)].map((place) => [point(place)])),
  );
  expect(await extentOfLayers([wells, ground], UTM)).toEqual([...at(0, 0), ...at(2080, 1000)]);
  const one = layer("Well", siteVector([[point(at(0, 0))]]));
  expect(await extentOfLayers([one], UTM)).toEqual([...at(-50, -50), ...at(50, 50)]);
});

test("a line is printed with its station ticks, and with arrowheads between them", async () => {
  const river = siteVector([[line(at(100, 500), at(950, 500))]]);
  const scale = { type: "single", colour: "#0b4f9e" };
  const paint = async (style) =>
    paintMap(await gather([layer("River", river, { kind: "vector", scale, ...style })]), ROOM);
  const arrowheads = ({ svg }) => svg.match(/fill="#0b4f9e"/g).length;
  const [plain, ticked] = [
    await paint({ arrows: true }),
    await paint({ arrows: true, stationTicks: true }),
  ];
  const added = textsOf(ticked).filter((text) => !textsOf(plain).includes(text));
  expect(new Set(added)).toEqual(new Set(["0 m", "500 m"]));
  expect([plain, ticked].map(arrowheads)).toEqual([1, 2]);
});

import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { elapsedText, secondsWithin, sharedSteps } from "../../../app/common/mesh-times.ts";
import { emptyProject } from "../../../app/common/project-edits.ts";
import { examine } from "../../../app/engine/services/data/examine.ts";
import { gatherMap } from "../../../app/engine/services/map/gather.ts";
import mapService from "../../../app/engine/services/map/index.ts";
import { paintLegend, withSharedScale } from "../../../app/graphics/map/index.ts";
import { paintLayers } from "../../../app/graphics/map/layers.ts";
import { movePoint } from "../../../app/io/crs/places.ts";
import { healthOf } from "../../../app/project/health.ts";
import { writeProject } from "../../../app/project/project-file.ts";
import { scratchFile } from "../../support/files.ts";
import { writeFlood } from "../../support/flood.ts";

const sourceOf = ({ mesh, depth, velocity }) => ({
  kind: "mesh",
  path: mesh,
  results: [depth, velocity],
});
const source = sourceOf(writeFlood());

/** A cell of the picture is 5 m wide. */
const gather = (time?, style?, more?) =>
  gatherMap({
    layers: [{ id: "plain", name: "Plain", source, style: { kind: "mesh", ...style }, opacity: 1 }],
    ...{ crs: null, extent: [0, 0, 1000, 400], width: 200, height: 80, dpi: 72, time, ...more },
  });
const valueAt = ({ layers, columns }, x) => layers[0].picture.values[40 * columns + x / 5];
const legendOf = (...maps) =>
  Array.from(paintLegend(maps, { height: 500 }).svg.matchAll(/<text [^>]*>([^<]*)/g), (m) => m[1]);

test("a printed mesh has its dataset and time in the legend, and one range for all times", async () => {
  const [dry, half, full] = [await gather("0"), await gather("3600"), await gather()];
  expect([valueAt(half, 200), valueAt(half, 800), valueAt(full, 800)]).toEqual([1, NaN, 2]);
  expect(legendOf(dry)).toEqual(["Plain", "Depth at 0 s", "0", "1", "2"]);
  expect(legendOf(half)).toEqual(["Plain", "Depth at 1 h", "0", "1", "2", "Speed 1"]);
  expect(legendOf(...withSharedScale([half, full]))).toEqual(
    expect.arrayContaining(["Depth at 1 h", "Depth at 2 h"]),
  );
  expect(valueAt(await gather("3600", { wetOnly: false }), 800)).toBe(0);
  expect(valueAt(await gather("5400", { dataset: "level" }), 200)).toBe(11.5);
});

test("a change is from the first step, with zero in the middle of its colours", async () => {
  const map = await gather("3600", { dataset: "level", change: true });
  expect([valueAt(map, 200), valueAt(map, 800)]).toEqual([1, 0]);
  expect(map.layers[0].look.scale.bar).toMatchObject({ min: -2, max: 2 });
});

test("arrows are printed in wet places, 30 pixels apart, and edges only where faces are large", async () => {
  const map = await gather("3600");
  const { arrows, edges } = map.layers[0].picture;
  const columns = arrows.filter((_, i) => i % 4 === 0);
  expect(Math.max(...columns)).toBeLessThan(100);
  expect(columns[1] - columns[0]).toBeCloseTo((30 * 8) / 11, 3);
  expect([...arrows.subarray(2, 4)]).toEqual([expect.closeTo(0.9), expect.closeTo(-1.2)]);
  expect(edges.length / 4).toBe(10 * 5 + 11 * 4);

  const svg = paintLayers(map, [200, 80], 8);
  const [x0, y0, x1, y1] = /d="M([-\d. ]+)L([-\d. ]+)"[^>]*stroke="#1f272c"/
    .exec(svg)
    .slice(1)
    .flatMap((pair) => pair.split(" ").map(Number));
  // One and a half times the key's 17 pixels.
  expect(Math.hypot(x1 - x0, y1 - y0)).toBeCloseTo((1.5 * 17 * 8) / 11, 1);
  expect(svg).toContain('stroke="#59636b"');
  const far = await gather("3600", {}, { extent: [0, 0, 10_000, 4000] });
  expect(far.layers[0].picture.edges).toHaveLength(0);
});

test("on a map in another CRS, values keep their places and arrows turn with the mesh", async () => {
  const [own, crs] = ["EPSG:32633", "EPSG:32632"];
  const placed = { ...sourceOf(writeFlood([500_000, 5_200_000])), crs: own };
  const [x, y] = movePoint([500_450, 5_200_200], own, crs);
  const layers = [{ id: "plain", name: "Plain", source: placed, opacity: 1 }];
  const extent = [x - 502.5, y - 197.5, x + 497.5, y + 202.5];
  const map = await gather("3600", {}, { layers, crs, extent });
  expect(valueAt(map, 500)).toBeCloseTo(0.5, 3);
  const [aheadX, aheadY] = movePoint([500_450.9, 5_200_201.2], own, crs);
  const [, , right, down] = map.layers[0].picture.arrows;
  expect(Math.atan2(-down, right)).toBeCloseTo(Math.atan2(aheadY - y, aheadX - x), 3);
});

test("a section has water over the bed only where it is wet", async () => {
  const { distances, bed, level } = await mapService.meshSection({
    ...{ source, crs: null, dataset: "Depth", change: false, wetOnly: true, time: 3600 },
    line: [
      [50, 150],
      [950, 150],
    ],
  });
  expect([distances.at(-1), bed[0], bed.at(-1), level[0], level.at(-1)]).toEqual([
    900,
    10,
    10,
    11,
    null,
  ]);
});

test("results join the mesh that they match, and are refused with the cure without one", async () => {
  const { path: mesh, results } = source;
  const other = scratchFile(
    "other.2dm",
    "MESH2D\nE3T 1 1 2 3 1\nND 1 0 0 0\nND 2 1 0 0\nND 3 0 1 0\n",
  );
  const together = await examine([...results, other, mesh]);
  expect(together.map(({ offers }) => offers[0].source)).toEqual([
    { kind: "mesh", path: other },
    source,
  ]);
  expect(await examine([results[0]], [other, mesh])).toEqual([
    { type: "results", path: results[0], mesh },
  ]);
  const [misfit] = await examine([results[0]], [other]);
  expect(misfit.message).toMatch(/^Depth.dat does not match other.2dm: Depth has 55 values/);
  const [lone] = await examine([results[0]]);
  expect(lone.message).toMatch(/^Depth.dat .* together with the .2dm file/);
});

test("results files are saved with relative paths, and are watched like the layer's own", async () => {
  const files = writeFlood();
  const layer = { id: "a", name: "Plain", source: sourceOf(files), visible: true, opacity: 1 };
  const project = { ...emptyProject(), layers: [layer] };
  const file = path.join(path.dirname(files.mesh), "flood.thalweg");
  writeProject(file, project);
  const [saved] = JSON.parse(fs.readFileSync(file, "utf8")).layers;
  expect(saved.source.results).toEqual([{ $path: "Depth.dat" }, { $path: "Velocity.dat" }]);

  const names = async () =>
    (await mapService.describe({ source: layer.source })).mesh.datasets.map(({ name }) => name);
  expect(await names()).toEqual(["Depth", "level", "Bed Elevation", "Velocity"]);
  fs.writeFileSync(files.depth, fs.readFileSync(files.depth, "utf8").replace("Depth", "Salinity"));
  expect(await names()).toContain("Salinity");
  fs.rmSync(files.velocity);
  expect((await healthOf(project)).missing).toEqual([files.velocity]);
});

test("meshes share dates if all have them, and else the time since their starts", () => {
  const mesh = (times, referenceTime?) => ({ referenceTime, datasets: [{ times }] });
  const [early, late] = [mesh([0, 3600], 0), mesh([0, 3600], 3_600_000)];
  const dates = sharedSteps([early, late]);
  expect(dates.map((date) => date.slice(11, 16))).toEqual(["00:00", "01:00", "02:00"]);
  expect(dates.map((date) => secondsWithin([0, 3600], late, date))).toEqual([0, 0, 3600]);
  expect(sharedSteps([late, mesh([0, 60])])).toEqual(["0", "60", "3600"]);
  expect([12.5, 3599.99, 95_400].map(elapsedText)).toEqual(["12.5 s", "1 h", "1 d 2 h 30 min"]);
});

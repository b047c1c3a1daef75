import fs from "node:fs";
import { expect, test } from "vitest";
import { loadTool } from "../../../app/engine/registry.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { distance, minus, plus, scaled, times } from "../../../app/math/geometry/space.ts";
import { Segments } from "../../../app/modules/sfm/methods/segments-in-order.ts";
import { CRS, inModel, onMap, TRUTH } from "../../../resources/samples/drone/flight.ts";
import { columnsOf, csvFile, near } from "../../support/csv.ts";
import { scratchFile } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import { colmapFolder, pointsIn, randomPoints, rowsIn, surveyFiles } from "./support.ts";

const toTrack = (params) => runTool("sfm.georeference-track", params);
const toControl = (params) => runTool("sfm.georeference-gcp", params);

async function worstCameraError({ paths }, cameras) {
  const rows = await rowsIn(paths.cameras);
  return Math.max(
    ...rows.map(({ camera, x, y, z }) => distance([x, y, z], onMap(cameras[camera]))),
  );
}

test("segments in order are as good as those of the whole table of costs", () => {
  const random = new Random(4);
  for (let trial = 0; trial < 30; trial++) {
    let at = [0, 0, 0];
    const vertices = randomPoints(120, random, 2).map(
      (step, i) => (at = i % 9 ? plus(at, minus(step, [1, 1, 1])) : at),
    );
    const points = randomPoints(25, random, trial % 2 ? 1 : 8).map((off, i) =>
      plus(vertices[4 * i], off),
    );
    const segments = new Segments(vertices);
    const cost = (point, segment) => distance(point, segments.nearestOn(segment, point)) ** 2;
    let least = new Array(segments.count).fill(0);
    for (const point of points) {
      let best = Infinity;
      least = least.map(
        (before, segment) => (best = Math.min(best, before + cost(point, segment))),
      );
    }
    const chosen = segments.assign(
      points,
      points.map((_, i) => 4 * i),
    );
    expect(chosen).toEqual(chosen.toSorted((a, b) => a - b));
    expect(points.reduce((sum, point, i) => sum + cost(point, chosen[i]), 0)).toBeCloseTo(
      least.at(-1),
      9,
    );
  }
});

test("by order, a sequence is found that wraps round and has lost cameras", async () => {
  const arrange = (all) =>
    [...all.slice(30), ...all.slice(0, 30)].map((each, i) => (i % 15 === 4 ? undefined : each));
  const { params, cameras } = surveyFiles({ arrange, errorMetres: 0.3 });
  const result = await toTrack(params);
  expect(result.values).toMatchObject({
    firstCamera: 18,
    pairs: 45,
    camerasTotal: 48,
    clockOffset: null,
    crs: CRS,
  });
  expect(await worstCameraError(result, cameras)).toBeLessThan(0.6);
  expect(result.warnings).toEqual([expect.stringContaining("3 are not registered")]);
  expect(result.notes[0]).toContain("flatter");
});

test("by order, shuffled photos and too few are refused", async () => {
  const shuffled = surveyFiles({ arrange: (all) => new Random(1).shuffle(all) });
  await expect(toTrack(shuffled.params)).rejects.toThrow(/do not follow the track.*firstCamera/);
  await expect(toTrack(surveyFiles({ photos: 9 }).params)).rejects.toThrow(/at least 10/);
  await expect(toTrack({ ...shuffled.params, pairing: "name" })).rejects.toThrow(/imageList/);
  await expect(toTrack({ ...shuffled.params, crs: "EPSG:2263" })).rejects.toThrow(/metres/);
});

test("by time, the clock offset is found to a millisecond, even with one photo dated 1970", async () => {
  const { params, imageList, flight, cameras } = surveyFiles();
  const dated = flight.photos.map(({ time }, i) => [
    `p${i}`,
    new Date(i === 5 ? 0 : 1000 * (1.7e9 + time + 0.123)).toISOString(),
  ]);
  const given = {
    ...params,
    imageList,
    pairing: "time",
    photoTimes: csvFile([["name", "time"], ...dated]),
  };
  const result = await toTrack(given);
  expect(result.values.clockOffset).toBeCloseTo(300_000 - 1.7e9 - 0.123, 2);
  expect(await worstCameraError(result, cameras)).toBeLessThan(0.05);
  expect(result.warnings).toEqual([expect.stringContaining('1 camera is unpaired: "P5.JPG"')]);

  const lines = fs.readFileSync(params.track, "utf8").split("\n");
  const track = scratchFile("gap.log", lines.toSpliced(200, 50).join("\n"));
  const pairsWith = async (maxGap) =>
    (await toTrack({ ...given, track, maxGap, clockOffset: result.values.clockOffset })).values
      .pairs;
  expect([await pairsWith(5), await pairsWith(11)]).toEqual([42, 47]);
});

test("by name, a bad fix is rejected, the dense cloud goes along, and the transform can be undone", async () => {
  const { params, imageList, cameras } = surveyFiles();
  const rows = cameras.map((at, i) => [`p${i}`, ...onMap(plus(at, [0, 0, i === 3 ? 30 : 0]))]);
  const track = csvFile([["name", "x", "y", "z"], ...rows.slice(1)]);
  const [point, up] = [
    inModel([10, 20, 105]),
    minus(inModel([0, 0, TRUTH.scale]), inModel([0, 0, 0])),
  ];
  const dense = csvFile([
    ["x", "y", "z", "nx", "ny", "nz"],
    [...point, ...up],
  ]);
  const { suggest } = await loadTool("sfm.pipeline");
  expect(await suggest({ model: params.model, track })).toEqual({ imageList, pairing: "name" });

  const { values, paths } = await toTrack({
    model: params.model,
    imageList,
    track,
    dense,
    crs: CRS,
    pairing: "name",
    maxResidual: 2,
  });
  expect(Object.values(values.helmert)).toEqual(near(Object.values(TRUTH), 6));
  expect((await rowsIn(paths.cameras)).slice(0, 4)).toMatchObject([
    { status: "unpaired", ref_x: null, dz: null },
    { status: "used" },
    { status: "used" },
    { status: "rejected", dz: expect.closeTo(-30, 6) },
  ]);
  expect(await pointsIn(paths.dense, ["x", "y", "z", "nx", "ny", "nz"])).toEqual([
    near([...onMap([10, 20, 105]), 0, 0, 1], 5),
  ]);
  const back = await runTool("sfm.transform", {
    cloud: paths.dense,
    helmert: paths.helmert,
    inverse: true,
  });
  expect(back.values.centroid).toEqual(near(point, 5));
  await expect(runTool("sfm.transform", { cloud: dense, scale: 0 })).rejects.toThrow(/scale is 0/);
});

const TARGETS = [
  [0, 0, 100],
  [90, 5, 103],
  [95, 70, 99],
  [5, 80, 108],
  [50, 40, 101],
  [20, 30, 100],
];
const controlTable = (surveyed) =>
  csvFile([
    ["name", "model_x", "model_y", "model_z", "x", "y", "z", "role"],
    ...TARGETS.map((at, i) => [
      `T${i}`,
      ...inModel(at),
      ...surveyed(onMap(at), i),
      i === 5 ? "Check" : "",
    ]),
  ]);

test("ground control tells check points and blunders from the rest", async () => {
  const off = { 4: [3, 0, 0], 5: [0, 0.3, -0.4] };
  const control = controlTable((at, i) => plus(at, off[i] ?? [0, 0, 0]));
  const pulled = await toControl({ control, crs: CRS });
  expect(pulled.values.sigma0).toBeCloseTo(pulled.values.rmse * Math.sqrt(5 / 8), 12);
  const ranking = columnsOf(pulled.paths.ranking);
  expect([ranking.name[0], ranking.loo_error[0]]).toEqual(["T4", expect.closeTo(3, 6)]);

  const { values, paths } = await toControl({ control, crs: CRS, maxResidual: 1 });
  expect([values.pairs, values.rejected, ...Object.values(values.check)]).toEqual(
    near([4, 1, 0.3, 0.4, 0.5], 6),
  );
  expect((await rowsIn(paths.residuals)).slice(4)).toMatchObject([
    { status: "rejected", dx: expect.closeTo(-3, 6), loo_error: null },
    { status: "check", dz: expect.closeTo(0.4, 6), loo_error: null },
  ]);
  expect((await toControl({ control, crs: CRS, checkPoints: ["T4"] })).values.rmse).toBeLessThan(
    1e-6,
  );
  await expect(toControl({ control, checkPoints: ["T9"] })).rejects.toThrow(/no point "T9"/);
  await expect(toControl({})).rejects.toThrow(/exactly one/);
  const swapped = await toControl({ control: controlTable(([x, y, z]) => [y, x, z]), crs: CRS });
  expect(swapped.warnings).toEqual([expect.stringContaining("swapped")]);
});

test("surveyed heights are brought to the unit of x and y", async () => {
  const scaleOf = async (headers, inUnits) => {
    const rows = TARGETS.map((at, i) => [`T${i}`, ...inModel(at), ...inUnits(onMap(at))]);
    const control = csvFile([["name", "model_x", "model_y", "model_z", ...headers], ...rows]);
    const { values } = await toControl({ control });
    expect(values.rmse).toBeLessThan(1e-6);
    return values.helmert.scale / TRUTH.scale;
  };
  expect(await scaleOf(["x", "y", "z (ft)"], ([x, y, z]) => [x, y, z / 0.3048])).toBeCloseTo(1, 6);
  const allFeet = await scaleOf(["x (ft)", "y (ft)", "z (ft)"], (at) => scaled(at, 1 / 0.3048));
  expect(allFeet).toBeCloseTo(1 / 0.3048, 6);
});

test("picks give a table's points their places in the model, or are points of their own", async () => {
  const control = csvFile([
    ["name", "x", "y", "z"],
    ...TARGETS.slice(0, 3).map((at, i) => [`T${i}`, ...onMap(at)]),
  ]);
  const picks = [
    ...[0, 1].map((i) => ({ name: `T${i}`, model: inModel(TARGETS[i]) })),
    { name: "Gate", model: inModel(TARGETS[3]), surveyed: onMap(TARGETS[3]) },
  ];
  const { values, warnings } = await toControl({ control, picks, crs: CRS });
  expect([values.pairs, values.helmert.scale]).toEqual(near([3, TRUTH.scale], 6));
  expect(warnings).toEqual([expect.stringMatching(/left out.*T2/)]);
  await expect(toControl({ control })).rejects.toThrow(/at least 3.*model_x/);
});

test("marks in larger photos are intersected, and one on the wrong target is outvoted", async () => {
  // The cameras look straight down. The model is the site at a tenth of its size.
  const centres = [
    [20, 20, 200],
    [70, 20, 200],
    [70, 60, 200],
    [20, 60, 200],
  ];
  const down = [
    [1, 0, 0],
    [0, -1, 0],
    [0, 0, -1],
  ];
  const model = colmapFolder({
    "cameras.txt": "1 SIMPLE_PINHOLE 1000 800 500 500 400",
    "images.txt": centres
      .map((at, i) => `${i} 0 1 0 0 ${times(down, scaled(at, -0.1)).join(" ")} 1 I${i}.jpg\n\n`)
      .join(""),
    "points3D.txt": "1 5 4 10 0 0 0 0",
  });
  const lines = TARGETS.slice(0, 5).flatMap((target, t) =>
    centres.slice(0, t === 4 ? 1 : 4).map((centre, i) => {
      const [x, y, z] = times(down, minus(target, centre));
      const slip = t === 1 && i === 2 ? 150 : 0;
      return [
        ...onMap(target),
        1000 + (1000 * x) / z + slip,
        800 + (1000 * y) / z,
        `i${i}.JPG`,
        `T${t}`,
      ].join(" ");
    }),
  );
  const marks = scratchFile("gcp_list.txt", [CRS, ...lines, "1 2 3 4 5 absent.jpg T5"].join("\n"));
  const { values, paths, warnings } = await toControl({ model, marks, imageSize: [2000, 1600] });
  expect([values.pairs, values.helmert.scale, values.rmse]).toEqual(near([4, 10, 0], 6));
  const table = columnsOf(paths.marks);
  expect([table.status.indexOf("rejected"), table.error_px[6]]).toEqual(near([6, 150], 6));
  expect(warnings).toEqual([
    expect.stringContaining("T1 in i2.JPG"),
    expect.stringContaining('"T4", "T5"'),
  ]);
  await expect(toControl({ model, marks })).rejects.toThrow(/imageSize/);

  const inFeet = lines.map((line) =>
    line
      .split(" ")
      .map((word, i) => (i < 3 ? word / 0.3048 : word))
      .join(" "),
  );
  const crsInFeet = `+proj=utm +zone=${CRS.slice(-2)} +datum=WGS84 +units=ft`;
  const fromFeet = await toControl({
    ...{ model, imageSize: [2000, 1600], crs: CRS },
    marks: scratchFile("gcp_list.txt", [crsInFeet, ...inFeet].join("\n")),
  });
  expect([fromFeet.values.helmert.tz, fromFeet.values.rmse]).toEqual(
    near([values.helmert.tz, 0], 5),
  );
  expect(fromFeet.warnings[0]).toMatch(/heights .* in ft, .* converted/);
});

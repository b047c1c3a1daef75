import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { readIni } from "../../../app/modules/erosion/index.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import {
  attributesOf,
  box,
  layer,
  line,
  point,
  prepare,
  river,
  sampler,
  siteRaster,
  slope,
} from "./site.ts";

const rowsIn = (file) => fs.readFileSync(file, "utf8").trim().split(/\r?\n/).slice(1);

describe("the grid and its rasters", () => {
  test("an outline along cell edges gains no ring, and the folder runs", async () => {
    const { values, paths } = await prepare({ rivers: river() });
    expect(values).toMatchObject({
      columns: 24,
      rows: 16,
      cells: 240,
      areaHa: 2.4,
      outlineHa: 2.4,
      segments: 1,
    });
    expect([sampler(paths.k)(5, 5), sampler(paths.k)(-5, 5)]).toEqual([40, 0]);
    expect(sampler(paths.dtm)(-15, 5)).toBeCloseTo(slope(-15), 4);
    expect((await runTool("erosion.run", { ini: paths.ini })).values.toRiver).toBeGreaterThan(0);
  });

  test("hidden gaps are filled and reported, and too many are refused", async () => {
    const holed = (isGap) => siteRaster((x, y) => (isGap(x, y) ? -9999 : slope(x)));
    const { values, paths, warnings } = await prepare({
      dtm: holed((x, y) => x === 55 && y === 55),
    });
    expect(values.dtmGaps).toBe(1);
    expect(sampler(paths.dtm)(55, 55)).toBeCloseTo(slope(55), 4);
    expect(warnings.join()).toMatch(/-9999.*gaps in 1 cell/);
    await expect(prepare({ dtm: holed((x) => x < 20) })).rejects.toThrow(
      /"dtm"\) has no data on 10.0 %/,
    );
  });

  test("a terrain model in degrees needs a projected CRS, and is then warped to it", async () => {
    const dtm = rasterFile(
      rowsOf(60, 60, () => 50),
      { crs: "EPSG:4326", transform: [14.99, 5e-4, 0, 46.97, 0, -5e-4] },
    );
    await expect(prepare({ dtm })).rejects.toThrow(/geographic CRS.*EPSG:32633/);
    expect(sampler((await prepare({ dtm, crs: "EPSG:32633" })).paths.dtm)(95, 55)).toBe(50);
  });

  test("heights are converted from feet where the file or its CRS says so", async () => {
    const foot = 0.3048;
    const inFeet = (options) => siteRaster((x) => slope(x) / foot, 10, options);
    const stated = siteRaster((x) => (slope(x) * 3937) / 1200, 10, { unit: "US survey foot" });
    const { paths, warnings } = await prepare({ dtm: stated });
    expect(sampler(paths.dtm)(5, 5)).toBeCloseTo(slope(5), 4);
    expect(warnings.join()).toMatch(/in ft.*converted/);
    const delineated = await runTool("catchment.delineate", { dem: stated });
    expect(sampler(delineated.paths.dem)(5, 5)).toBeCloseTo(slope(5), 4);

    const dtm = inFeet({
      crs: "+proj=utm +zone=33 +datum=WGS84 +units=ft",
      transform: [499960, 10, 0, 5200160, 0, -10].map((metres) => metres / foot),
    });
    const implied = await prepare({ dtm, crs: "EPSG:32633" });
    expect(sampler(implied.paths.dtm)(5, 5)).toBeCloseTo(slope(5), 3);
    expect(implied.warnings.join()).toMatch(/converted.*that of its CRS/);
  });

  test("smoothing stops at parcel borders", async () => {
    const dtm = siteRaster((x, y) => (x === 95 && y === 55 ? 12 : 0));
    const { paths } = await prepare({ dtm, parcels: layer(box(0, 0, 100, 120)), smoothDtm: true });
    expect([85, 95, 105].map((x) => sampler(paths.dtm)(x, 55))).toEqual([
      Math.fround(12 / 9),
      2,
      0,
    ]);
  });
});

describe("rivers", () => {
  const main = line([5, 55], [195, 55]);

  test("a tributary cuts the line that it ends on, and a stub uses up a number", async () => {
    const rivers = layer(line([12, 12], [14, 14]), main, line([103, 115], [103, 57]));
    const { paths } = await prepare({ rivers });
    expect(await attributesOf(paths.rivers)).toMatchObject([
      { segment: 2, length_m: expect.closeTo(100, 4), rank: 1, shreve: 1, cells: 10 },
      { segment: 3, length_m: expect.closeTo(90, 4), rank: 2, shreve: 2, cells: 10 },
      { segment: 4, rank: 1, cells: 6 },
    ]);
    expect(rowsIn(paths.adjacent)).toEqual(["2,3", "4,3"]);
    expect(
      [
        [95, 55],
        [105, 65],
        [195, 55],
      ].map((place) => sampler(paths.riverRouting)(...place)),
    ).toEqual([3, 5, 0]);
  });

  test("a fork shares its load, which is whole again below", async () => {
    const arm = (y) => line([55, 55], [105, y], [155, 55]);
    const { paths } = await prepare({
      rivers: layer(line([5, 55], [55, 55]), arm(95), arm(15), line([155, 55], [195, 55])),
    });
    expect(rowsIn(paths.upstream)).toEqual(["2,1,0.5", "3,1,0.5", "4,1,1", "4,2,1", "4,3,1"]);
  });

  test("a line against the flow is reported or reversed, and a loop is refused", async () => {
    const rivers = layer(line([195, 55], [5, 55]));
    expect((await prepare({ rivers })).warnings.join()).toMatch(/uphill/);
    expect(
      sampler((await prepare({ rivers, riverDirection: "downhill" })).paths.riverRouting)(55, 55),
    ).toBe(3);
    const loop = layer(
      line([55, 55], [105, 55]),
      line([105, 55], [85, 95], [55, 55]),
      line([105, 55], [195, 55]),
    );
    await expect(prepare({ rivers: loop })).rejects.toThrow(
      /loop, through the segments 1, 2, near/,
    );
  });

  test("a line that leaves the outline falls into parts, in its own order", async () => {
    const { paths } = await prepare({
      rivers: layer(line([155, 55], [155, 150], [45, 150], [45, 75])),
    });
    expect((await attributesOf(paths.rivers)).map(({ length_m }) => length_m)).toEqual([
      expect.closeTo(65),
      expect.closeTo(45),
    ]);
  });
});

describe("land use", () => {
  test("each layer takes its cells in order, and C and ktc follow", async () => {
    const { paths } = await prepare({
      landUse: siteRaster((x) => (x < 20 ? -3 : 10), 20),
      parcels: layer(
        [box(20, 0, 180, 60), { NR: 32768, mine: "0,3", C_reduct: 0.5 }],
        [box(20, 60, 60, 120), { NR: 2, LANDUSE: "Pasture" }],
      ),
      fields: { parcels: { c: "mine" } },
      sourceMeasures: true,
      grassStrips: layer([box(50, 22, 150, 28), { width: 5 }]),
      roads: layer(line([75, 5], [75, 35]), line([105, 5], [105, 35])),
      water: layer(box(102, 22, 128, 28)),
      rivers: layer(line([125, 115], [125, 5])),
    });
    const places = [
      [5, 5],
      [25, 95],
      [95, 95],
      [25, 25],
      [55, 25],
      [75, 25],
      [105, 25],
      [125, 25],
    ];
    const [cover, c, ktc] = ["landUse", "c", "ktc"].map((name) =>
      places.map((place) => sampler(paths[name])(...place)),
    );
    const near = (values) => values.map((value) => expect.closeTo(value, 5));
    expect(cover).toEqual([-3, -4, 32767, 2, -6, -2, -5, -1]);
    expect(c).toEqual(near([0.001, 0.01, 0.37, 0.15, 0.19, 0, 0, 0]));
    expect(ktc).toEqual(
      near([3, 3, 12, 12, 12 * (1 - 0.909 * (1 - Math.exp(-2.23))), 9999, 9999, 9999]),
    );
  });

  test("a strip grows back beside a road, only in its own parcel and the chosen directions", async () => {
    const given = {
      roads: layer(line([5, 55], [195, 55])),
      grassStrips: layer(box(52, 52, 58, 68)),
      parcels: layer(box(50, 0, 200, 120), box(0, 0, 50, 120)),
    };
    const { values, paths } = await prepare({ ...given, expandStrips: "cardinal" });
    expect([
      values.expandedCells,
      sampler(paths.landUse)(65, 65),
      sampler(paths.landUse)(45, 65),
    ]).toEqual([1, -6, 2]);
    expect((await prepare({ ...given, expandStrips: "diagonal" })).values.expandedCells).toBe(0);
  });

  test("measures and known strips act on the parcels that they cover by over three quarters", async () => {
    const { paths } = await prepare({
      parcels: layer(box(0, 0, 100, 100), box(100, 0, 200, 100), box(0, 100, 200, 110)),
      tillageMeasures: layer([box(20, 0, 170, 100), { category: "ntkerend", c_reduct: 0.8 }]),
      knownStrips: layer(box(0, 100, 200, 110)),
      stripParcels: "remove",
    });
    expect(await attributesOf(paths.parcels)).toMatchObject([
      { nr: 1, no_till: 1, c_reduct: 0.8, cells: 100 },
      { nr: 2, no_till: 0, c_reduct: 0 },
    ]);
  });

  test("a bow tie is repaired, and faults outside the outline do not matter", async () => {
    const bowTie = {
      type: "Polygon",
      coordinates: [
        [
          [0, 0],
          [200, 120],
          [200, 0],
          [0, 120],
          [0, 0],
        ],
      ],
    };
    const { paths } = await prepare({ parcels: layer([box(300, 0, 400, 50), { c: 7 }], bowTie) });
    expect(
      [
        [15, 55],
        [185, 55],
        [95, 5],
      ].map((place) => sampler(paths.parcelIds)(...place)),
    ).toEqual([2, 2, 0]);
  });
});

test("basins, ditches, sewers, forced routes and outlets reach the maps and the ini", async () => {
  const { paths, warnings, values } = await prepare({
    rivers: river(),
    buffers: layer([box(192, 50, 198, 58), { eff: 10 }], [box(100, 40, 120, 60), { eff: 70 }]),
    ditches: layer(line([85, 45], [135, 45])),
    roads: layer(
      [line([25, 5], [25, 115]), { paved: 1 }],
      [line([35, 5], [35, 115]), { paved: 0 }],
    ),
    endpoints: layer(line([15, 85], [45, 85])),
    endpointEfficiency: 0.5,
    sewersOnPavedOnly: true,
    forcedRouting: layer(line([5, 5], [55, 35], [65, 15]), line([2, 2], [4, 4])),
    outlets: layer(point(195, 5), point(196, 6), point(250, 5)),
    set: { "Parcel connectivity cropland": 80 },
  });
  expect(
    [
      [115, 55],
      [115, 45],
      [105, 55],
    ].map((place) => sampler(paths.bufferMap)(...place)),
  ).toEqual([1, 16385, 16385]);
  expect([95, 105, 125].map((x) => sampler(paths.ditches)(x, 45))).toEqual([3, 0, 3]);
  expect([15, 25, 35].map((x) => sampler(paths.endpoints)(x, 85))).toEqual([0, 0.5, 0]);
  expect(rowsIn(paths.forcedRouting)).toEqual(["3,14,9,13"]);
  expect(values.buffers).toBe(1);
  expect(warnings.filter((warning) => /left out/.test(warning))).toHaveLength(3);
  const ini = readIni(paths.ini);
  expect([
    ini.get("buffer 1/trapping efficiency"),
    ini.get("parcel connectivity cropland"),
  ]).toEqual([70, 80]);
  expect((await runTool("erosion.run", { ini: paths.ini })).values.inBuffers).toBeGreaterThan(0);
});

describe("other kinds of model", () => {
  test("a storm is cut from a dated record, and gets curve numbers and a stable step", async () => {
    const rainfall = scratchFile(
      "rain.csv",
      "time,rain_mm\n2021-07-01 00:00,50\n2021-07-12 10:00,4\n2021-07-14 16:00,1\n2021-07-14 16:10,20\n2021-07-14 16:30,9\n",
    );
    const { values, paths } = await prepare({
      model: "event",
      rivers: river(),
      parcels: layer([
        box(0, 0, 100, 120),
        { cn_type: 2, contour: 1, hydro_cond: "Good", crusting: 5, no_till: 1 },
      ]),
      soilGroup: 2,
      rainfall,
      eventStart: "2021-07-14T18:00+02:00",
      eventEnd: "2021-07-14 16:40",
      streamVelocity: 0.4,
    });
    expect(values).toMatchObject({ courantLimitS: 18, timeStepS: 15, rainMm: 29, antecedentMm: 5 });
    expect(fs.readFileSync(readIni(paths.ini).file("rainfall filename"), "utf8")).toBe(
      "0\t0\n10\t20\n20\t0\n30\t9\n40\t0\n",
    );
    expect(sampler(paths.cn)(55, 55)).toBeCloseTo(75 - 0.807869 * (75 - 315 / 5.65) + 3 - 1, 4);
    expect((await runTool("erosion.run", { ini: paths.ini })).values.rainfall).toBe(29);
  });

  test("a storm in minutes is read from the chosen columns", async () => {
    const rainfall = scratchFile("rain.csv", "mm_h,mm,minute\n0,0,0\n60,10,10\n30,5,20\n");
    const storm = { model: "event", soilGroup: 2, rainfall, timeColumn: "minute" };
    expect((await prepare({ ...storm, rainColumn: "mm" })).values.rainMm).toBe(15);
    await expect(prepare({ ...storm, rainColumn: "depth" })).rejects.toThrow(/depth/);
  });

  test("routing needs no K, and a calibration tries its ranges", async () => {
    const run = async (params) =>
      (await runTool("erosion.run", { ini: (await prepare(params)).paths.ini })).values;
    expect((await run({ model: "routing", k: null })).cells).toBe(240);
    const ranges = { ktcLowRange: [1, 2], ktcHighRange: [5, 6], steps: 1 };
    expect((await run({ model: "calibration", rivers: river(), ...ranges })).runs).toBe(4);
  });
});

const storm = () => ({
  model: "event",
  soilGroup: 2,
  rainfall: scratchFile("rain.txt", "0\t0\n10\t5\n"),
});
const field = box(0, 0, 50, 50);

test.each([
  [/A cell of 100,000 m is larger than/, () => ({ cellSize: 1e5 })],
  [/over 1 t h .*loess has 0.04: .*"kUnit"/, () => ({ k: 40 })],
  [/"k"\) is needed/, () => ({ k: null })],
  [
    /no land use of the model: 3, 7.*catchment.land-cover/,
    () => ({ landUse: siteRaster((x) => (x < 50 ? 7 : 3)) }),
  ],
  [/"cFactor"\) gives 37 at/, () => ({ cFactor: siteRaster(() => 37) })],
  [/"parcels"\), feature 1 is a LineString/, () => ({ parcels: river() })],
  [/feature 1 has "37" in the field "C_crop"/, () => ({ parcels: layer([field, { C_crop: 37 }]) })],
  [/has no field "crop"/, () => ({ parcels: layer(field), fields: { parcels: { c: "crop" } } })],
  [
    /feature 2 has the number 1, as feature 1/,
    () => ({ parcels: layer(field, [field, { nr: 1 }]) }),
  ],
  [/has no "efficiency"/, () => ({ buffers: layer(field) })],
  [/has no "volume"/, () => ({ ...storm(), buffers: layer([field, { eff: 50 }]) })],
  [/parcel 1\) has the key 2100/, () => ({ ...storm(), parcels: layer([field, { cn_type: 2 }]) })],
  [/soil group must be/, () => ({ ...storm(), soilGroup: siteRaster(() => 5) })],
  [
    /out of step/,
    () => ({ ...storm(), rainfall: scratchFile("rain.txt", "0\t0\n10\t5\n25\t1\n") }),
  ],
  [/tubed river/, () => ({ rivers: river(), tubedRivers: river() })],
  [/"bulk density".*must be/, () => ({ set: { "bulk density": "heavy" } })],
  [/lower end first/, () => ({ ktcLowRange: [5, 1] })],
])("refuses with %s", (message, params) => expect(prepare(params())).rejects.toThrow(message));

test.each([
  ["west", [-30, 55], "3,9,13,9"],
  ["north", [105, 150], "13,3,13,9"],
  ["east", [230, 55], "22,9,13,9"],
  ["south", [105, -30], "13,14,13,9"],
])(
  "a forced route that enters from the %s starts in the first cell inside",
  async (_, from, link) => {
    const { paths } = await prepare({ forcedRouting: layer(line(from, [105, 55])) });
    expect(rowsIn(paths.forcedRouting)).toEqual([link]);
  },
);

test("an outlet that just misses the river is warned of", async () => {
  const outlets = layer(point(195, 5), point(185, 15), point(55, 55));
  const { warnings } = await prepare({ rivers: river(), outlets });
  expect(warnings.filter((text) => /outlet/.test(text))).toEqual([
    expect.stringMatching(/feature 2 in layer.gpkg lies beside a river/),
  ]);
});

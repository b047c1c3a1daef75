import { expect, test } from "vitest";
import { pebblePercentile } from "../../../app/modules/riverbed/methods/pebbles.ts";
import { columnsOf, csvFile, near } from "../../support/csv.ts";
import { runTool } from "../../support/run-tool.ts";

/** Equal masses in the ten classes from 1/32 to 32 mm, so that d_p = 2^(p/10 − 5). */
const SIZES = Array.from({ length: 11 }, (_, i) => 2 ** (i - 5));
const PASSING = [
  ["id", ...SIZES],
  ["a", ...SIZES.map((_, i) => 10 * i)],
];

const run = (rows, params) =>
  runTool("riverbed.grain-size", { table: csvFile(rows), amounts: "passing", ...params });
async function statisticsOf(rows, params) {
  const columns = columnsOf((await run(rows, params)).paths.statistics);
  return Object.fromEntries(Object.entries(columns).map(([name, [first]]) => [name, first]));
}
const closeTo = (figures) =>
  Object.fromEntries(
    Object.entries(figures).map(([name, value]) => [name, expect.closeTo(value, 10)]),
  );

test("a curve that is straight in φ gives the closed forms", async () => {
  const sigma = Math.sqrt(99 / 12);
  expect(await statisticsOf(PASSING)).toMatchObject(
    closeTo({
      d16: 2 ** -3.4,
      d50: 1,
      dg: 1,
      sorting: 2 ** 3.4,
      cu: 32,
      cc: 0.5,
      mean_phi: 0,
      sigma_phi: sigma,
      fw_mean: 0,
      fw_sorting: 6.8 / 4 + 9 / 6.6,
      fw_skewness: 0,
      fw_kurtosis: 9 / (2.44 * 5),
      gravel: 40,
      fss: 50,
      n: 0.621 * Math.exp(-0.457 * sigma),
      n_carling: 0.4332,
      kf_hazen: 0.01 / 256,
      kf_beyer: (0.005886 * Math.log10(500 / 32)) / 256,
      d_fines: 2 ** -3.5,
      ratio: 2 ** (3.5 - sigma),
    }),
  );
});

test("masses, in either layout, any order and any unit of size, give the same", async () => {
  const { id: _id, ...expected } = await statisticsOf(PASSING);
  const masses = SIZES.map((size) => [size, size === 32 ? 0 : 7]).reverse();
  const wide = [
    ["sample", ...masses.map(([size]) => `${size / 10} cm`), "Pan"],
    ["a", ...masses.map(([, mass]) => mass), 0],
  ];
  const long = [["id", "sieve", "mass"], ["a", "pan", 0], ...masses.map((row) => ["a", ...row])];
  expect(await statisticsOf(wide, { amounts: "retained" })).toMatchObject(closeTo(expected));
  expect(await statisticsOf(long, { amounts: "retained", layout: "long" })).toMatchObject(
    closeTo(expected),
  );
});

test("Kozeny–Carman for one class is Carrier's formula", async () => {
  const { n, kf_kozeny_carman } = await statisticsOf([
    ["id", 1, 2],
    ["a", 0, 100],
  ]);
  const [sizeCm, voids] = [0.2 ** 0.404 * 0.1 ** 0.595, n / (1 - n)];
  expect(kf_kozeny_carman).toBeCloseTo((199 * (sizeCm / 6.1) ** 2 * voids ** 3) / (1 + voids), 12);
});

test("nothing is extrapolated, and a faulty sample does not stop the others", async () => {
  const { paths, warnings } = await run(
    [
      ["id", 1, 4],
      ["a", 20, 80],
      ["b", 80, 20],
    ],
    { interpolation: "linear" },
  );
  expect(columnsOf(paths.statistics)).toMatchObject({
    d50: [2.5, null],
    d16: [null, null],
    dg: [null, null],
  });
  expect(warnings).toEqual([
    expect.stringMatching(/falls.*"b"/),
    expect.stringMatching(/"a".*outside the sieved range/),
  ]);
});

test.each([
  [
    [
      ["id", 1, 4],
      ["a", 20, 180],
    ],
    /above 100.*retained/,
  ],
  [
    [
      ["id", 1, 4],
      ["a", 80, 20],
    ],
    /no sample that can be analysed/,
  ],
  [
    [
      ["id", 1, "1000 um", 4],
      ["a", 20, 20, 80],
    ],
    /listed twice/,
  ],
  [
    [
      ["id", "size", "mass"],
      ["a", 1, 2],
    ],
    /A row for each sample and sieve/,
  ],
])("the sieve table %j is refused", (rows, message) => expect(run(rows)).rejects.toThrow(message));

test("the median of 100 stones lies between the 40th and the 61st", () => {
  const sorted = Float64Array.from({ length: 100 }, (_, i) => i + 1);
  expect(pebblePercentile(sorted, 50, 95)).toEqual({
    size: expect.closeTo(Math.sqrt(50 * 51), 10),
    lower: 40,
    upper: 61,
  });
});

test("a pebble count goes by sample, and has no limits with too few stones", async () => {
  const rows = [
    ["bar", "b axis [cm]"],
    ["a", 1],
    ["b", 3],
    ["a", ""],
    ["a", 4],
  ];
  const params = { sampleColumn: "bar", percentiles: [50] };
  const { paths, warnings } = await runTool("riverbed.pebble-count", {
    table: csvFile(rows),
    ...params,
  });
  expect(columnsOf(paths.percentiles)).toMatchObject({
    count: [2, 1],
    size: near([20, 30]),
    lower: [null, null],
  });
  expect(warnings).toEqual([expect.stringContaining("too few stones")]);
  await expect(
    runTool("riverbed.pebble-count", { table: csvFile([...rows, ["a", 0]]) }),
  ).rejects.toThrow(/row 6.*not above 0/);
});

test("in the long layout too, what is below a size is the pan", async () => {
  const rows = [
    ["id", "size", "mass"],
    ["a", 2, 50],
    ["a", 0.063, 30],
    ["a", "<0.063", 20],
  ];
  const { paths, warnings } = await run(rows, { layout: "long", amounts: "retained" });
  expect(columnsOf(paths.curves)).toMatchObject({ size: [0.063, 2], passing: [20, 50] });
  expect(warnings.join()).not.toContain("detection");
});

test("percentages are taken from the column of that name, where masses stand beside it", async () => {
  const rows = [
    ["id", "size", "mass", "passing"],
    ["a", 2, 50, 50],
    ["a", 0.5, 30, 20],
  ];
  const { paths } = await run(rows, { layout: "long" });
  expect(columnsOf(paths.curves).passing).toEqual([20, 50]);
});

test("sieves in microns are converted, and those on another scale refused", async () => {
  const wide = (...headers) => [
    ["id", ...headers],
    ["a", 20, 80],
  ];
  expect((await statisticsOf(wide("100 (microns)", "400 microns"))).d50).toBeCloseTo(0.2);
  for (const headers of [
    ["1 [in]", "2 [in]"],
    ["2 (phi)", "1 (phi)"],
    ["1", "-1"],
  ]) {
    await expect(run(wide(...headers))).rejects.toThrow("Give the sizes in mm");
  }
});

test("masses beside the finest sieve are not dropped in silence", async () => {
  const warningsOf = async (header) => {
    const rows = [
      ["id", 2, 0.063, header],
      ["a", 50, 30, 20],
    ];
    return (await run(rows, { amounts: "retained" })).warnings.join();
  };
  expect(await warningsOf("Bottom")).toContain('If "Bottom" holds');
  expect(await warningsOf("Pan")).not.toContain("holds");
});

import tools from "../../../app/engine/services/tool/index.ts";
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  curveOf,
  DEFAULT_MEMBERSHIPS,
  SIGMOID_KEYS,
} from "../../../app/modules/riverbed/shared/memberships.ts";
import { openVector } from "../../../app/io/vector/index.ts";
import { CloggingModel } from "../../../app/modules/riverbed/methods/inference.ts";
import { clogging } from "../../../app/modules/riverbed/tools/clogging.ts";
import { columnsOf, csvFile, near } from "../../support/csv.ts";
import { runTool } from "../../support/run-tool.ts";

const HEADER = ["id", "fss", "kf", "n", "idoc", "ratio"];
const OPEN = ["open", 2, 0.02, 0.3, 11, 50];
const HALF = ["half", 12, 0.002, 0.2, 7, 25];
const CLOGGED = ["clogged", 35, 1e-6, 0.08, 0.5, 4];

const run = (rows, params = {}) =>
  runTool("riverbed.clogging", { samples: csvFile(rows), ...params });
const degreesOf = async (rows, params) => columnsOf((await run(rows, params)).paths.samples).degree;
const unit = fc.double({ min: 0.01, max: 1, noNaN: true });

const suggest = (params) => tools.suggest({ tool: "riverbed.clogging", params });

test("each sigmoid goes through its two points", () => {
  for (const key of SIGMOID_KEYS) {
    for (const [x, mu] of DEFAULT_MEMBERSHIPS[key]) {
      expect(curveOf(DEFAULT_MEMBERSHIPS, key)(x)).toBeCloseTo(mu, 12);
    }
  }
});

test("the centroid is that of the clipped curves, integrated finely", () => {
  const model = new CloggingModel(DEFAULT_MEMBERSHIPS);
  const curves = ["none", "moderate", "strong"].map((key) => curveOf(DEFAULT_MEMBERSHIPS, key));
  fc.assert(
    fc.property(unit, unit, unit, (...strengths) => {
      let [area, moment] = [0, 0];
      for (let x = 0.00025; x < 1; x += 0.0005) {
        const height = Math.max(...curves.map((curve, i) => Math.min(strengths[i], curve(x))));
        [area, moment] = [area + height, moment + x * height];
      }
      expect(model.centroid(...strengths)).toBeCloseTo(moment / area, 2.5);
      expect(model.centroid(...strengths.toReversed())).toBeCloseTo(
        1 - model.centroid(...strengths),
        10,
      );
    }),
    { numRuns: 40 },
  );
});

test("the rules take the least within each and the greatest among them", async () => {
  const row = Object.fromEntries(
    Object.entries(columnsOf((await run([HEADER, HALF])).paths.samples)).map(([name, [value]]) => [
      name.replace("mu_", ""),
      value,
    ]),
  );
  const { min, max } = Math;
  expect(row.strong).toBe(
    max(
      min(row.kf_low, row.fines_high),
      min(row.porosity_low, row.fines_high),
      min(row.kf_low, row.ratio_low),
    ),
  );
  expect(row.moderate).toBe(
    max(min(row.kf_low, row.oxygen_high), min(row.fines_high, 1 - row.kf_low)),
  );
  expect(row.none).toBe(min(row.kf_high, max(row.oxygen_high, row.fines_low, row.ratio_high)));
});

test("an open bed is near 0 and a clogged one near 1, also far beyond the curves' points", async () => {
  const [open, half, clogged, extreme] = await degreesOf([
    HEADER,
    OPEN,
    HALF,
    CLOGGED,
    ["gravel", 0, 5, 0.5, 40, 900],
  ]);
  expect([open, extreme]).toEqual(near([0, 0], 1));
  expect(half).toBeGreaterThan(0.3);
  expect(half).toBeLessThan(0.7);
  expect(clogged).toBeCloseTo(1, 1);
});

test("stated units are converted, and columns go by name", async () => {
  const other = [
    ["ratio", "Porosity", "kf [m d-1]", "Sample", "Oxygen (mg/L)", "Fines"],
    [25, 20, 172.8, "half", 7, 12],
  ];
  expect(await degreesOf(other)).toEqual(near(await degreesOf([HEADER, HALF])));
});

test("a row that lacks an input keeps its place and its other memberships", async () => {
  const { paths, values, warnings } = await run([HEADER, HALF.with(2, ""), OPEN]);
  const { degree, mu_fines_high, mu_kf_low } = columnsOf(paths.samples);
  expect([degree[0], mu_kf_low[0]]).toEqual([null, null]);
  expect(mu_fines_high[0]).toBeGreaterThan(0);
  expect(values).toMatchObject({ rows: 2, assessed: 1 });
  expect(warnings).toEqual([expect.stringContaining("1 row has a missing input")]);
});

test("the published method is named, warns, and keeps its faults", async () => {
  const rows = [HEADER, ["gravel", 2, 0.25, 0.3, 11, 50], HALF.with(2, "")];
  const [corrected, published] = [
    await run(rows),
    await run(rows, { compatibility: "flusstools" }),
  ];
  expect(corrected.notes[0]).toMatch(/corrected/);
  expect(published.notes[0]).toMatch(/as published/);
  expect(published.warnings[0]).toMatch(/known faults/);
  expect(published.values.assessed).toBe(2);
  expect(columnsOf(published.paths.samples).degree[0]).toBeGreaterThan(0.5);
});

test("an edited curve changes the degree, and is recorded", async () => {
  const memberships = {
    finesHigh: [
      [2, 0.1],
      [6, 0.9],
    ],
  };
  const { paths, values, notes } = await run([HEADER, HALF], { memberships });
  expect(values.meanDegree).toBeGreaterThan((await degreesOf([HEADER, HALF]))[0]);
  expect(columnsOf(paths.curves).b[1]).toBeCloseTo(4, 12);
  expect(notes).toContain("Edited curves: finesHigh.");
});

test("properties by sample supply what the measurements lack", async () => {
  const properties = csvFile([
    ["id", "fss", "n", "ratio"],
    ["other", 1, 0.1, 1],
    ["half", 12, 0.2, 25],
  ]);
  const joined = await degreesOf(
    [
      ["id", "kf", "idoc"],
      ["half", 0.002, 7],
    ],
    { properties },
  );
  expect(joined).toEqual(await degreesOf([HEADER, HALF]));
});

test("samples with coordinates land on the map, and a click on any explains that one", async () => {
  const rows = [
    [...HEADER, "lon", "lat"],
    [...OPEN, "", ""],
    [...HALF, 9, 48],
    [...CLOGGED, 9.1, 48],
  ];
  const samples = csvFile(rows);
  const proposed = await suggest({ samples });
  expect(proposed).toMatchObject({ kfColumn: "kf", xColumn: "lon", crs: "EPSG:4326" });
  const { paths: outputs, warnings } = await runTool("riverbed.clogging", {
    samples,
    crs: proposed.crs,
  });
  expect(
    [...(await openVector(outputs.points)).features()].map(({ attributes }) => attributes.id),
  ).toEqual(["half", "clogged"]);
  expect(warnings).toEqual([expect.stringContaining("lacks 1 sample")]);

  const degree = columnsOf(outputs.samples).degree[1].toFixed(2);
  for (const probe of [
    { output: "points", row: 0 },
    { output: "samples", row: 1 },
  ]) {
    const { charts } = await clogging.inspect({ compatibility: "none" }, { ...probe, outputs });
    expect(charts.map(({ title }) => title)).toContain(`half: degree of clogging ${degree}`);
  }
});

test("the dialog is offered the columns that can be told, also where one is absent", async () => {
  const header = ["Core", "Conductivity [µS/cm]", "Fine sediment", "Ksat [m/d]", "O2 (mg/L)", "n"];
  expect(await suggest({ samples: csvFile([header, HALF]) })).toEqual({
    idColumn: "Core",
    finesColumn: "Fine sediment",
    kfColumn: "Ksat [m/d]",
    oxygenColumn: "O2 (mg/L)",
    porosityColumn: "n",
  });
});

test("the aggregation is saved for one row, and drawn for all that have one", async () => {
  const { paths } = await run([HEADER, OPEN.with(1, ""), HALF, CLOGGED], {
    explainRow: 2,
    figures: true,
  });
  const { x, moderate } = columnsOf(paths.aggregation);
  expect(x).toHaveLength(101);
  expect(Math.max(...moderate)).toBe(columnsOf(paths.samples).mu_moderate[1]);
  expect(fs.readdirSync(paths.figures)).toEqual([
    "2-half-degree.svg",
    "2-half-rules.svg",
    "3-clogged-degree.svg",
    "3-clogged-rules.svg",
  ]);
});

test.each([
  [[HEADER, OPEN, HALF.with(2, -1)], {}, /samples.csv, row 3, column "kf": "-1" is negative/],
  [[HEADER, HALF.with(1, 101)], {}, /row 2, column "fss".*above 100/],
  [[HEADER, OPEN, HALF.with(3, 20)], {}, /porosityUnit/],
  [[HEADER, HALF.with(0, "")], {}, /row 2, column "id".*empty/],
  [[HEADER.with(2, "kf [ft/s]"), HALF], {}, /"ft\/s" is not a known unit/],
  [[HEADER.with(4, "idoc [%]"), HALF], {}, /saturation/],
  [[HEADER.with(4, "o2"), HALF], {}, /no column "idoc"/],
  [[HEADER, HALF.with(4, "")], {}, /no row with all five/],
  [[HEADER, HALF], { explainRow: 2 }, /explainRow/],
  [
    [HEADER, HALF],
    {
      memberships: {
        kfLow: [
          [1, 0.5],
          [1, 0.2],
        ],
      },
    },
    /kfLow/,
  ],
  [
    [HEADER, HALF],
    {
      memberships: {
        none: [
          [0, 0.1],
          [1, 0.9],
        ],
        strong: [
          [0, 0.9],
          [1, 0.1],
        ],
      },
    },
    /strong clogging above none/,
  ],
])("bad input %# is refused with its cause", (rows, params, message) =>
  expect(run(rows, params)).rejects.toThrow(message),
);

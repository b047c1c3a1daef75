import fs from "node:fs";
import { expect, test } from "vitest";
import { csvFile } from "../../support/csv.ts";
import { runTool } from "../../support/run-tool.ts";

const warningsOf = async (tool, rows, params) =>
  (await runTool(`riverbed.${tool}`, { table: csvFile(rows), ...params })).warnings;

test.each([
  ["oxygen", -2, /negative concentration.*row 3 \(-2\)/],
  ["NO3 [mg/L]", -2, /negative concentration/],
  ["degree", 40, /outside 0 to 1/],
  ["redox [mV]", -32768, /1 cell with the value -32768/],
  ["redox [mV]", -200, undefined],
])("a profile of %s with the value %d", async (valueColumn, value, warning) => {
  const rows = [
    ["sample", "depth", valueColumn],
    ["A", 0.1, 0.5],
    ["A", 0.2, value],
  ];
  expect(await warningsOf("profiles", rows, { valueColumn })).toEqual(
    warning ? [expect.stringMatching(warning)] : [],
  );
});

test("a stray profile is named once and kept, however many rows it has", async () => {
  const rows = Array.from({ length: 12 }, (_, i) =>
    [0.1, 0.2, 0.3].map((depth) => [`P${i}`, depth, 1, 500000 + i, i === 4 ? 520000 : 5200000 + i]),
  );
  const { warnings, values } = await runTool("riverbed.profiles-to-points", {
    table: csvFile([["sample", "depth", "v", "x", "y"], ...rows.flat()]),
    ...{ valueColumn: "v", depths: [0.2], crs: "EPSG:32633" },
  });
  expect(warnings).toEqual([expect.stringMatching(/1 stray point.*row 14 \(500004, 520000\)/)]);
  expect(values.points).toBe(12);
});

test("sizes and amounts on another scale are warned of", async () => {
  const sieved = async (sizes, amounts) =>
    (
      await warningsOf(
        "grain-size",
        [
          ["id", ...sizes],
          ["A", ...amounts],
        ],
        { amounts: "passing" },
      )
    ).join();
  expect(await sieved([63, 250, 2000], [2, 40, 100])).toMatch(/1,000 times too large/);
  expect(await sieved([0.063, 0.25, 2], [0.02, 0.4, 1])).toMatch(/fractions/);
  expect(await sieved([0.063, 0.25, 2], [2, 40, 100])).not.toMatch(/too large|fractions/);
  expect(await warningsOf("pebble-count", [["size"], [0.03], [0.12]])).toContainEqual(
    expect.stringMatching(/largest stone was read as 0.12 mm/),
  );
});

test("conductivity in m/d and oxygen in percent are warned of, and a .prj places the samples", async () => {
  const samples = csvFile([
    ["id", "fss", "kf", "n", "idoc", "ratio", "x", "y"],
    ["A", 12, 43, 0.2, 85, 30, 500000, 5200000],
  ]);
  fs.writeFileSync(samples.replace(/csv$/, "prj"), "EPSG:32633");
  const { warnings, outputs } = await runTool("riverbed.clogging", { samples });
  expect(warnings).toEqual([/above 1 m\/s/, /30 mg\/L/].map((each) => expect.stringMatching(each)));
  expect(outputs).toHaveProperty("points");
});

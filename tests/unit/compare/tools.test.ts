import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { cellsIn, linesIn } from "../rasters/support.ts";

const _ = NaN;
const bars = (column, row) => Math.sin(column / 3) * Math.cos(row / 4);
const shiftedPair = () => ({
  a: rasterFile(rowsOf(40, 30, (column, row) => bars(column + 1, row))),
  b: rasterFile(rowsOf(40, 30, bars)),
});

describe("classify", () => {
  const classify = (row, params) =>
    runTool("compare.classify", { raster: rasterFile([row]), ...params });

  test("gives a second raster the same open-ended classes", async () => {
    const other = rasterFile([[-50, 2, 50]]);
    const { values, paths } = await classify([0, 2, _, 3, 6], {
      method: "equal",
      classes: 3,
      other,
    });
    expect(values.breaks).toEqual([2, 4]);
    expect(cellsIn(paths.raster)).toEqual([1, 1, _, 2, 3]);
    expect(linesIn(paths.table).slice(1)).toEqual([
      "1,,2,2,2,1,2",
      "2,2,4,1,1,3,0",
      "3,4,,1,1,6,1",
    ]);
  });

  test("merges repeated quantiles", async () => {
    const { values, warnings } = await classify([0, 0, 0, 0, 0, 0, 1, 2, 3], {
      method: "quantile",
      classes: 4,
    });
    expect(values).toMatchObject({ breaks: [0, 1], classes: 3 });
    expect(warnings.join()).toMatch(/merged/);
  });

  test("refuses too few values, and breaks out of order", async () => {
    await expect(classify([1, 2, 1], { classes: 3 })).rejects.toThrow(/distinct/);
    await expect(classify([1, 2], { breaks: [1, 1] })).rejects.toThrow(/increasing/);
  });
});

test("overlap is strictly beyond the threshold", async () => {
  const [a, b] = [rasterFile([[0, 2, 0, 1, _]]), rasterFile([[0, 0, 1, 3, 1]])];
  const { values, paths } = await runTool("compare.jaccard", { a, b });
  expect(cellsIn(paths.map)).toEqual([0, 1, 2, 3, _]);
  expect(values).toMatchObject({ cells: 4, jaccard: 1 / 3, dice: 0.5, weightedJaccard: 1 / 6 });
  expect((await runTool("compare.jaccard", { a, b, side: "below" })).values.jaccard).toBeNull();
});

test("a random map refuses a range that is upside down", async () => {
  const like = rasterFile([[1, 2]]);
  await expect(runTool("compare.random", { like, min: 5 })).rejects.toThrow(/min.*above/);
});

test("kappa reads similar classes in one direction, and names a bad cell", async () => {
  const [a, b] = [rasterFile([[0, 7]]), rasterFile([[7, 0]])];
  const kappa = (rows) => {
    const classSimilarity = scratchFile("alike.csv", `Class_A;Class_B;Similarity\n${rows}\n`);
    return runTool("compare.kappa", { a, b, radius: 0, classSimilarity });
  };
  expect(cellsIn((await kappa("0;7;0,5")).paths.map)).toEqual([0.5, 0]);
  await expect(kappa("0;7;5")).rejects.toThrow(/alike.csv.*from 0 to 1/);
});

test("a map that is one cell off beats every random one", async () => {
  const { values, paths } = await runTool("compare.skill", { ...shiftedPair(), runs: 4 });
  expect(values.pValue).toBe(0.2);
  expect(values.skill).toBeGreaterThan(0.3);
  expect(linesIn(paths.runs)).toHaveLength(5);
});

test("a sweep runs every pair in order, with the scores of a single comparison", async () => {
  const pair = shiftedPair();
  const { paths } = await runTool("compare.sweep", {
    ...pair,
    radii: [4, 0],
    halvingDistances: [2, 1],
  });
  const { similarity, fuzzyRmse } = (await runTool("compare.fuzzy", pair)).values;
  const rows = linesIn(paths.table).slice(1);
  expect(rows.map((row) => row.slice(0, 3))).toEqual(["0,1", "0,2", "4,1", "4,2"]);
  expect(rows[3]).toBe(`4,2,${similarity},${fuzzyRmse}`);
});

describe("figure", () => {
  const figure = (params) =>
    runTool("compare.figure", {
      raster: rasterFile([
        [1, 2],
        [3, _],
      ]),
      ...params,
    });
  const categories = { style: "categories", colours: ["navy", "#f00", "#00ff00"] };

  test("has two panels with a window, and keeps users' text as text", async () => {
    const labels = ["<script>", "b & c", "d"];
    const { paths } = await figure({
      ...categories,
      labels,
      xLabel: "<b>",
      zoom: [1, -5, 9, 6],
      size: [100, 80],
    });
    const [map, histogram] = [paths.figure, paths.histogramFigure].map((file) =>
      fs.readFileSync(file, "utf8"),
    );
    expect(map.match(/<image /g)).toHaveLength(2);
    expect(map).toMatch(/#000080.*&lt;script&gt;/);
    expect(map + histogram).not.toMatch(/<script|<b>/);
    for (const svg of [map, histogram]) expect(svg).toMatch(/width="100mm" height="80mm"/);
    expect(cellsIn(paths.zoomRaster)).toEqual([2]);
  });

  test("draws each cell in its colour, and leaves gaps clear", async () => {
    const svg = fs.readFileSync((await figure(categories)).paths.figure, "utf8");
    const picture = scratchFile("map.png", Buffer.from(/base64,([^"]+)/.exec(svg)[1], "base64"));
    const corners = (band) => {
      const cells = cellsIn(picture, band);
      const side = Math.sqrt(cells.length);
      return [0, side - 1, -side, -1].map((i) => cells.at(i));
    };
    expect([1, 2, 3].map(corners)).toEqual([
      [0, 255, 0, _],
      [0, 0, 255, _],
      [128, 0, 0, _],
    ]);
  });

  test.each([
    [{ zoom: [2, 0, 1, 1] }, /zoom/],
    [{ style: "categories", labels: ["a"] }, /labels.*length/],
    [{ style: "classes", bounds: [0, 1, 2], colours: ["red"] }, /colours.*length/],
    [{ colours: ["red", '"><'] }, /not a solid colour/],
    [{ size: [20, 20], fontSize: 30 }, /no room/],
  ])("refuses %j", (params, message) => expect(figure(params)).rejects.toThrow(message));
});

describe("validate", () => {
  /** Points on an L-shaped reach, so that the convex hull holds more than was surveyed. */
  function table(name, valueAt, east = 0) {
    const rows = rowsOf(21, 21, (i, j) => [i, j])
      .flat()
      .filter(([i, j]) => i <= 4 || j <= 4);
    const lines = rows.map(([i, j]) =>
      [500000 + east + 10 * i, 5200000 + 10 * j, valueAt(i, j)].join(),
    );
    return scratchFile(name, ["x,y,dz", ...lines].join("\n"));
  }
  const plane = (i, j) => 1 + i + j;
  const validate = (model, more?) =>
    runTool("compare.validate", {
      model,
      survey: table("survey.csv", plane),
      crs: "EPSG:32633",
      ...more,
    });

  test("finds its own cell size and outline", async () => {
    const { values, warnings } = await validate(table("model.csv", (i, j) => plane(i, j) / 2));
    expect(values).toMatchObject({ cellSize: 5, cellSimilarity: expect.closeTo(0.5, 6) });
    // The L has 576 cells and its convex hull 1,088.
    expect(values.cells).toBeGreaterThanOrEqual(576);
    expect(values.cells).toBeLessThan(620);
    expect(warnings).toEqual([]);
  });

  test("says when the model covers too little or nothing, and which input lacks a column", async () => {
    expect((await validate(table("model.csv", plane, 100))).warnings.join()).toMatch(
      /covers \d+ %/,
    );
    await expect(validate(table("model.csv", plane, 5000))).rejects.toThrow(/model.csv.*common/);
    await expect(
      validate(table("model.csv", plane), { surveyField: "depth" }),
    ).rejects.toMatchObject({
      parameter: "surveyField",
    });
  });
});

test("cells in degrees are square or not as they lie on the ground", async () => {
  const warningsAt = async (latitude, width) => {
    const a = rasterFile([[1, 2]], {
      crs: "EPSG:4326",
      transform: [13, width, 0, latitude, 0, -0.001],
    });
    return (await runTool("compare.sweep", { a, b: a, radii: [1] })).warnings.join();
  };
  expect(await warningsAt(60, 0.001)).toMatch(/not square \(55.8 × 111.4 m\)/);
  expect(await warningsAt(60, 0.002)).toBe("");
});

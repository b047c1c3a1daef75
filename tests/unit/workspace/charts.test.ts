import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  barSpans,
  scaleOf,
  scalesOf,
  tickLabel,
  ticksOf,
} from "../../../app/graphics/charts/axes.ts";
import { layOutChart } from "../../../app/graphics/charts/layout.ts";
import { chartOption } from "../../../app/graphics/charts/option.ts";
import { chartTable } from "../../../app/graphics/charts/table.ts";
import { chartToSvg } from "../../../app/sdk/chart-svg.ts";
import { EXAMPLE_CHARTS } from "./example-charts.ts";

const { histogram, scatter, spectrum, waterfall, stacked, matrix } = EXAMPLE_CHARTS;
const SIZE = { width: 600, height: 400 };
const textsOf = (svg) => [...svg.matchAll(/>([^<]+)<\/text>/g)].map((match) => match[1]);

describe("names of categories", () => {
  const shown = async (categories) => {
    const series = [{ type: "bars", values: categories.map(() => 1) }];
    const chart = { title: "", x: { label: "" }, y: { label: "", categories }, series };
    return textsOf(await chartToSvg(chart, { width: 200, height: 300 })).filter((text) =>
      /…/.test(text),
    );
  };

  test.each([
    ["start", ["Cropland of the upper valley", "Forest of the upper valley"], [/^Crop/, /^Fore/]],
    ["end", ["ManoDd_2106_12-13", "ManoDd_2106_13-14"], [/^…12-13$/, /^…13-14$/]],
    ["number", ["Sampleofthecore01", "Sampleofthecore02"], [/^Sa.*01$/, /^Sa.*02$/]],
    ["middle", ["Station north 1 (dried, sieved)", "Station north 2 (dried, sieved)"], [/1/, /2/]],
  ])("that are too long keep the %s, in which they differ", async (_, names, kept) => {
    expect(await shown(names)).toEqual(kept.map((pattern) => expect.stringMatching(pattern)));
  });
});

describe("axes", () => {
  test("end near the data where the next tick is far, unless the chart sets the end", () => {
    const series = [{ type: "line", x: [0, 3086], y: [1, 2] }];
    const along = (x) => scalesOf({ x, y: { label: "" }, series }, 220, 200).x;
    expect(ticksOf(along({ label: "" }))).toEqual([0, 1000, 2000, 3000]);
    expect(along({ label: "" }).max).toBeCloseTo(3179, 0);
    expect(along({ label: "", max: 4000 }).max).toBe(4000);
  });

  test("hold all values, with a readable number of distinct ticks", () => {
    const values = fc.array(
      fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((v) => Number(v.toFixed(6))),
      { minLength: 1 },
    );
    fc.assert(
      fc.property(values, (all) => {
        const scale = scaleOf({ label: "" }, all, 6);
        const slack = scale.step * 1e-3;
        expect(scale.min).toBeLessThanOrEqual(Math.min(...all) + slack);
        expect(scale.max).toBeGreaterThanOrEqual(Math.max(...all) - slack);
        expect(ticksOf(scale).length).toBeGreaterThan(1);
        expect(ticksOf(scale).length).toBeLessThan(11);
      }),
    );
  });

  test("keep a rule in sight, and leave what a log axis cannot show out of its range", () => {
    const ruled = { ...histogram, rules: [{ axis: "x", value: 7 }] };
    expect(scalesOf(ruled, 500, 300).x.max).toBeGreaterThanOrEqual(7);
    expect(scaleOf({ label: "", log: true }, [0, -3, 0.02, 30, null], 5)).toMatchObject({
      min: 0.01,
      max: 100,
    });
  });

  test("label ticks with equal decimals, and map coordinates in full", () => {
    const labels = (values) => {
      const scale = scaleOf({ label: "" }, values, 2);
      return ticksOf(scale).map((tick) => tickLabel(tick, scale));
    };
    expect(labels([0.5, 1.5])).toEqual(["0.5", "1.0", "1.5"]);
    expect(labels([4571800, 4571801])).toEqual(["4,571,800.0", "4,571,800.5", "4,571,801.0"]);
  });

  test("give a unit the same length both ways where scales are equal", () => {
    const { plot, x, y } = layOutChart(scatter, { ...SIZE, top: 0, bottom: 0 });
    expect(plot.width / (x.max - x.min)).toBeCloseTo(plot.height / (y.max - y.min), 9);
  });

  test("put each wavelength over its frequency", () => {
    const { customValues, formatter } = chartOption(spectrum, SIZE).xAxis[1].axisLabel;
    expect(customValues).toContain(0.2);
    expect(formatter(0.2)).toBe("10");
  });
});

test("bars stack on each other, and those of a waterfall start at their base", () => {
  expect(barSpans(stacked, stacked.series[1])).toEqual([
    [30, 100],
    [55, 100],
  ]);
  expect(barSpans(waterfall, waterfall.series[0])[1]).toEqual([900, 400]);
});

describe("as SVG", () => {
  test.each(Object.entries(EXAMPLE_CHARTS))(
    "the %s chart is whole in light and dark",
    async (_, chart) => {
      for (const dark of [false, true]) {
        const svg = await chartToSvg(chart, { dark });
        expect(svg).not.toMatch(/NaN|undefined|Infinity/);
        expect(textsOf(svg)).toContain(chart.title);
        expect(svg.match(/<(path|polygon)/g).length).toBeGreaterThan(8);
      }
    },
  );

  test("a matrix shows its counts and class names", async () => {
    expect(textsOf(await chartToSvg(matrix))).toEqual(
      expect.arrayContaining(["120", "31", "77", "High"]),
    );
  });

  test("a chart with no values is an empty frame", async () => {
    const series = [
      { type: "line", x: [], y: [] },
      { type: "points", x: [null], y: [null] },
      { type: "heatmap", x: [], y: [], values: [] },
    ];
    expect(await chartToSvg({ ...spectrum, series })).not.toMatch(/NaN|undefined|Infinity/);
  });
});

test("a user's text stays text in a drawing and in tooltips", async () => {
  const text = '<img src=x onerror="a()">{b}{a|c}';
  const chart = {
    title: text,
    caption: text,
    x: { label: text, categories: [text] },
    y: { label: "y", unit: text },
    series: [
      { type: "points", name: text, x: [0], y: [1], labels: [text], showLabels: true },
      { type: "bars", name: "b", values: [1], colour: '"><img src=x>', colours: ['"><img src=x>'] },
    ],
    rules: [{ axis: "y", value: 1, label: text }],
  };
  const svg = await chartToSvg(chart);
  expect(svg).not.toContain("<img");
  expect(
    textsOf(svg).filter((each) => each.includes("&lt;img") && each.includes("{b}{a|c}")),
  ).toHaveLength(8);
  const tooltip = chartOption(chart, SIZE).tooltip.formatter({ seriesIndex: 0, dataIndex: 0 });
  expect(tooltip).toContain("&lt;img");
  expect(tooltip).not.toContain("<img");
});

test("a chart's numbers make a table with units and category names", () => {
  expect(chartTable(stacked)).toEqual({
    header: ["Series", "Share (%)", "y"],
    rows: [
      ["Banks", 30, "Upper reach"],
      ["Banks", 55, "Lower reach"],
      ["Fields", 70, "Upper reach"],
      ["Fields", 45, "Lower reach"],
    ],
  });
  expect(chartTable(histogram).header).toEqual(["Similarity, from", "Similarity, to", "Cells"]);
  expect(chartTable(matrix).rows[2]).toEqual(["Low", "High", 31]);
});

import { expect, test } from "vitest";
import { editedChart, withEditsOf } from "../../../app/common/chart-edits.ts";
import { emptyProject, replaceRun } from "../../../app/common/project-edits.ts";
import { chartSchema } from "../../../app/contract/chart.ts";
import { chartOption } from "../../../app/graphics/charts/option.ts";
import { chartTable } from "../../../app/graphics/charts/table.ts";
import { chartToSvg } from "../../../app/sdk/chart-svg.ts";

const SIZE = { width: 720, height: 440 };
const names = Array.from({ length: 36 }, (_, i) => `Gravel bar ${i + 1}`);
const chart = {
  title: "Curves",
  x: { label: "Size", unit: "mm" },
  y: { label: "Finer", unit: "%", min: 0, max: 100 },
  series: names.map((name, i) => ({ type: "line", name, x: [0, 10], y: [i, 100] })),
};
const edits = { title: "Mine", x: { label: "Diameter", min: 2, max: 6 }, hidden: [names[0]] };
const textsOf = (svg) => [...svg.matchAll(/>([^<]+)<\/text>/g)].map((match) => match[1]);

test("a saved chart names every curve and has no pager", async () => {
  const texts = textsOf(await chartToSvg(chart));
  expect(texts).toEqual(expect.arrayContaining(names));
  expect(texts.filter((text) => /^\d+\/\d+$/.test(text))).toEqual([]);
  expect(chartOption(chart, { ...SIZE, interactive: true }).legend.type).toBe("scroll");
});

test("no two of 36 curves look alike, in the plot or in the legend", () => {
  const { series, legend } = chartOption(chart, SIZE);
  const lines = series.filter(({ type }) => type === "line");
  expect(new Set(lines.map(({ color, lineStyle }) => `${color} ${lineStyle.type}`)).size).toBe(36);
  expect(new Set(lines.map(({ color }, i) => `${color} ${legend.data[i].icon}`)).size).toBe(36);
});

test("a saved chart has the user's words and ranges, with the tool's unit", async () => {
  const edited = chartSchema.parse({ ...chart, edits });
  expect(textsOf(await chartToSvg(edited))).toEqual(
    expect.arrayContaining(["Mine", "Diameter (mm)"]),
  );
  expect(chartOption(edited, SIZE).xAxis[0]).toMatchObject({ min: 2, max: 6 });
});

test("a hidden series stays out of a saved chart, and the others keep their colours", async () => {
  const edited = { ...chart, edits };
  expect(textsOf(await chartToSvg(edited))).not.toContain(names[0]);
  const { name, color } = chartOption(chart, SIZE).series[1];
  expect(chartOption(edited, SIZE).series[0]).toMatchObject({ name, color });
  expect(chartTable(edited).rows[0][0]).toBe(names[1]);
  expect(chartOption(edited, { ...SIZE, interactive: true }).legend.selected[names[0]]).toBe(false);
});

test("an end of the tool's range gives way to the user's other end", () => {
  const yOf = (y) => editedChart({ ...chart, edits: { y } }).y;
  expect(yOf({ max: 50 })).toMatchObject({ min: 0, max: 50 });
  expect(yOf({ max: -5 })).toMatchObject({ min: undefined, max: -5 });
  expect(yOf({ min: 200 })).toMatchObject({ min: 200, max: undefined });
});

test("edits follow their chart through a recompute, and pass to no other", () => {
  const run = { id: "a", folder: "/old", inputs: [], outputs: {}, charts: [{ ...chart, edits }] };
  const other = { ...chart, title: "Other" };
  const fresh = { ...run, folder: "/new", charts: [other, chart] };
  const { charts } = replaceRun({ ...emptyProject(), runs: [run] }, "a", fresh).runs[0];
  expect(charts.map((each) => each.edits)).toEqual([undefined, edits]);
  expect(withEditsOf(run.charts, [{ ...chart, title: "35 curves" }])[0].edits).toEqual(edits);
  const inMetres = { ...chart, x: { label: "Size", unit: "m" } };
  expect(withEditsOf(run.charts, [inMetres])[0].edits).toBeUndefined();
});

import type { Point } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { shownUnit, type Surface } from "../../../io/surface/index.ts";
import { writeCsvColumns } from "../../../io/table/index.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { axis, bandOf, lineOf, POINTS_IN_A_LINE } from "../display/charts.ts";
import { naturalCount, profileOf } from "../methods/measures.ts";
import { measuredSurfaceParam } from "../params.ts";
import { coverageOf, withUnit } from "../results.ts";

const MAX_SAMPLES = 10_000_000;

const params = {
  surface: measuredSurfaceParam,
  start: p.point({ label: "Start", help: "One end of the line.", of: "surface" }),
  end: p.point({ label: "End", help: "Its other end.", of: "surface" }),
  count: p.integer({
    label: "Samples",
    help: "Evenly spaced, with both ends. By default about one for each pitch.",
    min: 1,
    max: MAX_SAMPLES,
    optional: true,
    advanced: true,
  }),
};

const VALUES = {
  peakToValley: { label: "Peak to valley", headline: true },
  stdDev: { label: "Standard deviation", headline: true },
  mean: { label: "Mean height" },
  length: { label: "Length" },
  count: { label: "Samples" },
  valid: { label: "Valid samples" },
};

function measure(surface: Surface, given: Parsed<typeof params>) {
  const { start, end, count = naturalCount(surface, start, end) } = given;
  if (count > MAX_SAMPLES) {
    throw new Refusal(`The line reaches far outside ${coverageOf(surface)}. Draw it again.`, "end");
  }
  const { length, ...columns } = profileOf(surface, start, end, count);
  const { distance, z } = columns;
  const { count: valid, mean, stdDev, min, max } = summarise(z);
  if (valid === 0) {
    throw new Refusal(
      `The line lies outside the valid samples of ${coverageOf(surface)}. Draw it again.`,
      "start",
    );
  }
  const chart = {
    title: "Profile",
    x: axis("Distance", surface.xyUnit),
    y: axis("Height", surface.zUnit),
    series: [
      ...(count > POINTS_IN_A_LINE ? [bandOf(distance, z, z)] : []),
      lineOf(surface.name, distance, z),
    ],
  };
  return {
    values: { length, count, valid, mean, stdDev, peakToValley: max - min },
    columns,
    chart,
  };
}

export const profile = defineTool({
  id: "surface.profile",
  title: "Profile of a surface",
  summary: "Gives the heights along a straight line.",
  help: `Pick the two ends on the surface; the chart follows them. Heights are sampled bilinearly, and the profile has a gap where it crosses no-data.`,
  tags: ["section", "line", "transect", "step height"],
  params,
  values: VALUES,
  outputs: { profile: { label: "Profile", kind: "table" } },

  run(given, context) {
    const { surface } = given;
    const { values, columns, chart } = measure(surface, given);
    return {
      values,
      units: {
        ...withUnit(surface.xyUnit, "length"),
        ...withUnit(surface.zUnit, "mean", "stdDev", "peakToValley"),
      },
      outputs: { profile: writeCsvColumns(context.output("profile.csv"), Object.entries(columns)) },
      charts: [chart],
    };
  },

  async suggest(_, open) {
    const surface = await open("surface");
    if (!surface) return {};
    const { columns, rows, x0, y0, dx, dy } = surface;
    const y = y0 + Math.floor(rows / 2) * dy;
    return { start: [x0, y] as Point, end: [x0 + (columns - 1) * dx, y] as Point };
  },

  preview(given) {
    const { surface } = given;
    const { values, chart } = measure(surface, given);
    return {
      figures: [
        { ...VALUES.peakToValley, value: values.peakToValley, unit: shownUnit(surface.zUnit) },
        { ...VALUES.length, value: values.length, unit: shownUnit(surface.xyUnit) },
      ],
      charts: [chart],
      sketch: { crs: null, lines: [[given.start, given.end]] },
    };
  },
});

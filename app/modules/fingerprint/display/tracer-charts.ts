// The tracers' values by group.
import type { Axis, Chart, Series } from "../../../contract/chart.ts";
import { brief } from "../../../common/numbers.ts";
import { histogram, summarise } from "../../../math/statistics/statistics.ts";
import { boxOf, GREY, INK, sourceColour } from "./chart-parts.ts";
import { valuesOf, type Catchment, type Group, type Tracer } from "../formats/data.ts";

const MAX_DOTS = 200;

export interface ShownGroup extends Group {
  colour: string;
  shape: "circle" | "diamond";
}

/** The sources, and the targets if there are any. */
export function shownGroups({ sources, targets }: Catchment): ShownGroup[] {
  const shown = sources.map((source, j): ShownGroup => ({
    ...source,
    colour: sourceColour(j),
    shape: "circle",
  }));
  return targets.samples.length > 0
    ? [...shown, { ...targets, colour: INK, shape: "diamond" }]
    : shown;
}

const axisOf = ({ name, unit }: Tracer): Axis => ({ label: name, unit });

/** A group's samples as dots, or evenly many of them. */
export function dotsOf(
  group: ShownGroup,
  placeOf: (values: number[], i: number) => number[],
): Series {
  const samples = group.samples.filter(
    (_, i) => i % Math.ceil(group.samples.length / MAX_DOTS) === 0,
  );
  const places = samples.map(({ values }, i) => placeOf(values, i).map(brief));
  const { name, colour, shape } = group;
  const labels = samples.map(({ row, givenName }) =>
    givenName ? `${givenName}, row ${row}` : `Row ${row}`,
  );
  return {
    type: "points",
    name,
    colour,
    shape,
    size: 6,
    labels,
    x: places.map(([x]) => x),
    y: places.map(([, y]) => y),
  };
}

/** With a `failure`, it is grey and says why. */
export function tracerBoxes(catchment: Catchment, tracer: number, failure?: string): Chart {
  const groups = shownGroups(catchment);
  const { name } = catchment.tracers[tracer];
  // Steps of the golden ratio spread the dots evenly across a box.
  const jitter = (i: number) => 0.4 * (((i * 0.618) % 1) - 0.5);
  const dots = groups.map((group, k) => ({
    ...dotsOf(group, (values, i) => [k + jitter(i), values[tracer]]),
    name: undefined,
    ...(failure && { colour: GREY }),
  }));
  return {
    title: failure ? `${name}: ${failure}` : name,
    x: { label: "", categories: groups.map(({ name }) => name) },
    y: axisOf(catchment.tracers[tracer]),
    series: [
      { type: "boxes", colour: GREY, boxes: groups.map((group) => boxOf(valuesOf(group, tracer))) },
      ...dots,
    ],
  };
}

export function tracerHistogram(catchment: Catchment, tracer: number): Chart {
  const groups = shownGroups(catchment);
  const { min, max, count } = summarise(groups.flatMap((group) => valuesOf(group, tracer)));
  return {
    title: `${catchment.tracers[tracer].name} by group`,
    x: axisOf(catchment.tracers[tracer]),
    y: { label: "Samples" },
    series: groups.map((group) => ({
      type: "histogram",
      name: group.name,
      colour: group.colour,
      ...histogram(valuesOf(group, tracer), 15, count > 0 ? [min, max] : undefined),
    })),
  };
}

export function tracerScatter(catchment: Catchment, [across, up]: number[]): Chart {
  const { tracers, sources } = catchment;
  const crosses = sources.map((source, j): Series => {
    const [x, y] = [across, up].map((tracer) => summarise(valuesOf(source, tracer)));
    return {
      type: "line",
      name: source.name,
      colour: sourceColour(j),
      x: [x.mean - x.sampleStdDev, x.mean + x.sampleStdDev, NaN, x.mean, x.mean],
      y: [y.mean, y.mean, NaN, y.mean - y.sampleStdDev, y.mean + y.sampleStdDev],
    };
  });
  return {
    title: `${tracers[up].name} against ${tracers[across].name}`,
    caption:
      "The crosses are the sources' means ± one standard deviation. Targets should lie among them.",
    x: axisOf(tracers[across]),
    y: axisOf(tracers[up]),
    series: [
      ...shownGroups(catchment).map((group) =>
        dotsOf(group, (values) => [values[across], values[up]]),
      ),
      ...crosses,
    ],
  };
}

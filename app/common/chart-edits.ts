// The changes that a user makes to a chart: its title, its axes and which series show.
import type { Axis, Chart, ChartEdits, Series } from "../contract/chart.ts";

export const EDITED_AXES = ["x", "y", "y2"] as const;

/** The unit always stays the tool's. An end of the tool's range gives way to the user's other end. */
function editedAxis(axis: Axis, edits: ChartEdits["x"] = {}): Axis {
  const { label = axis.label, min = axis.min, max = axis.max } = edits;
  if (min === undefined || max === undefined || min < max) return { ...axis, label, min, max };
  return edits.min === undefined
    ? { ...axis, label, min: undefined, max }
    : { ...axis, label, min, max: undefined };
}

/**
 * The chart with the user's title, labels and ranges. Every drawing of a chart calls this itself.
 * Hidden series stay in it, so that the others keep their colours and places.
 */
export function editedChart(chart: Chart): Chart {
  const { edits } = chart;
  if (!edits) return chart;
  return {
    ...chart,
    title: edits.title ?? chart.title,
    x: editedAxis(chart.x, edits.x),
    y: editedAxis(chart.y, edits.y),
    y2: chart.y2 && editedAxis(chart.y2, edits.y2),
  };
}

export function isHidden({ edits }: Chart, { name }: Series): boolean {
  return name !== undefined && (edits?.hidden?.includes(name) ?? false);
}

/**
 * Gives the charts of a recomputed run the edits of the earlier ones. A title may hold a figure of
 * the result, so a chart is also known by its place and axes. Edits never pass to other units.
 */
export function withEditsOf(earlier: Chart[], charts: Chart[]): Chart[] {
  const axesOf = (chart: Chart) =>
    JSON.stringify(EDITED_AXES.map((name) => [chart[name]?.label, chart[name]?.unit]));
  const isGone = ({ title }: Chart) => !charts.some((chart) => chart.title === title);
  return charts.map((chart, index) => {
    const alike = earlier.filter((old) => axesOf(old) === axesOf(chart));
    const namesakes = alike.filter(({ title }) => title === chart.title);
    const isInPlace = (old: Chart) => old === earlier[index];
    const { edits } =
      namesakes.find(isInPlace) ??
      namesakes[0] ??
      (earlier.length === charts.length ? alike.filter(isGone).find(isInPlace) : undefined) ??
      {};
    return edits ? { ...chart, edits } : chart;
  });
}

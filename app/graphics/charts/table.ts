// The numbers behind a chart, with one row for each point, bar or cell.
import type { Axis, Chart, Series } from "../../contract/chart.ts";
import { hasHorizontalBars } from "./axes.ts";
import { editedChart, isHidden } from "../../common/chart-edits.ts";
import { withUnit } from "../../common/numbers.ts";

type Cell = string | number | null;
type Row = Record<string, Cell | undefined>;

export const BOX_PARTS = [
  "Low whisker",
  "Lower quartile",
  "Median",
  "Upper quartile",
  "High whisker",
];

function rowsOf(chart: Chart, series: Series): Row[] {
  const y = (series.secondAxis && chart.y2) || chart.y;
  const xName = withUnit(chart.x.label || "x", chart.x.unit);
  const ownName = withUnit(y.label || "y", y.unit);
  const yName = ownName === xName ? `${ownName}, y` : ownName;
  const on = ({ categories }: Axis, value: number | null) =>
    value === null ? null : (categories?.[Math.round(value)] ?? value);
  const place = (across: number | null, up: number | null) => ({
    [xName]: on(chart.x, across),
    [yName]: on(y, up),
  });
  switch (series.type) {
    case "line":
      return series.x.map((x, i) => place(x, series.y[i]));
    case "points":
      return series.x.map((x, i) => ({
        Label: series.labels?.[i],
        ...place(x, series.y[i]),
        Low: series.low?.[i],
        High: series.high?.[i],
      }));
    case "bars":
      return series.values.map((value, i) => ({
        ...(hasHorizontalBars(chart) ? place(value, i) : place(i, value)),
        Start: series.base?.[i],
        Low: series.low?.[i],
        High: series.high?.[i],
      }));
    case "histogram": {
      const [along, counted] = series.horizontal ? [yName, xName] : [xName, yName];
      return series.counts.map((count, i) => ({
        [`${along}, from`]: series.edges[i],
        [`${along}, to`]: series.edges[i + 1],
        [counted]: count,
      }));
    }
    case "band":
      return series.x.map((x, i) => ({
        [series.horizontal ? yName : xName]: on(series.horizontal ? chart.y : chart.x, x),
        Low: series.low[i],
        High: series.high[i],
      }));
    case "boxes":
      return series.boxes.map((box, i) => ({
        [xName]: on(chart.x, i),
        ...Object.fromEntries(BOX_PARTS.map((name, part) => [name, box[part]])),
      }));
    case "heatmap":
      return series.y.flatMap((up, j) =>
        series.x.map((across, i) => ({ ...place(across, up), Value: series.values[j]?.[i] })),
      );
  }
}

export function chartTable(given: Chart): { header: string[]; rows: Cell[][] } {
  const chart = editedChart(given);
  const rows = chart.series.flatMap((series, i) => {
    if (isHidden(chart, series)) return [];
    const Series = chart.series.length > 1 ? (series.name ?? `Series ${i + 1}`) : undefined;
    return rowsOf(chart, series).map((row): Row => ({ Series, ...row }));
  });
  const filled = (row: Row) => Object.keys(row).filter((name) => row[name] !== undefined);
  const header = [...new Set(rows.flatMap(filled))];
  return { header, rows: rows.map((row) => header.map((name) => row[name] ?? null)) };
}

import type { Chart, Series } from "../../../contract/chart.ts";
import { stem } from "../../../common/paths.ts";
import type { TableInput } from "../../../sdk/inputs/table.ts";
import { boxOf, INK, sourceColour } from "./chart-parts.ts";
import { EFFORT_COLUMNS, type Draw } from "../methods/effort.ts";
import { TARGET } from "../formats/labels.ts";

/** One line for each table of results. `axes` names the columns along x and y. */
export function effortChart(
  tables: TableInput[],
  axes: [string, string],
  sources: string[],
): Chart {
  const labelOf = (column: string) => {
    const source = sources[Number(/^p(\d+)$/.exec(column)?.[1]) - 1];
    return source
      ? `Mean share of ${source}`
      : ((EFFORT_COLUMNS as Record<string, string>)[column] ?? column);
  };
  const series = tables.map((input): Series => {
    const queries = axes.map((chosen, i) => ({
      names: [],
      chosen,
      parameter: ["chartX", "chartY"][i],
    }));
    const table = input.open({ required: queries });
    const [across, up] = queries.map((query) => table.column(query));
    const group = table.find("group");
    const data = table.read({ numbers: [across, up], texts: [group] });
    const [x, y] = [data.numbers(across), data.numbers(up)];
    const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
    const name = group ? data.texts(group)[0] : stem(input.path);
    const colour =
      name === TARGET
        ? INK
        : sources.includes(name)
          ? sourceColour(sources.indexOf(name))
          : undefined;
    return {
      type: "line",
      name,
      colour,
      x: order.map((i) => x[i]),
      y: order.map((i) => y[i]),
      markers: true,
    };
  });
  return {
    title: `Sampling effort: ${series.map(({ name }) => name).join(", ")}`,
    caption: "Where the variation levels off, more samples add little.",
    x: { label: labelOf(axes[0]) },
    y: { label: labelOf(axes[1]) },
    series,
  };
}

export function areaBoxes(group: string, drawsBySize: Draw[][], fullArea: number): Chart {
  return {
    title: "Area of the region by sample size",
    x: {
      label: `Samples of ${group}`,
      categories: drawsBySize.map(([{ samples }]) => String(samples.length)),
    },
    y: { label: "Area of the region" },
    series: [
      { type: "boxes", boxes: drawsBySize.map((draws) => boxOf(draws.map(({ area }) => area))) },
    ],
    rules: Number.isNaN(fullArea) ? [] : [{ axis: "y", value: fullArea, label: "All samples" }],
  };
}

// What a layer's properties say, in words.
import { crsText } from "../../app/common/describe.ts";
import { runName } from "../../app/common/project-edits.ts";
import type { Chart } from "../../app/contract/chart.ts";
import { counted, formatFigure, formatNumber } from "../../app/common/numbers.ts";
import { percentileOf } from "../../app/graphics/scales.ts";
import type { Layer, Project } from "../../app/contract/project.ts";
import type { LayerStatistics, SourceInfo } from "../../app/contract/services/map.ts";
import { exactly } from "./exact-number.ts";
import { LAYER_KINDS } from "./kinds.ts";
import type { ShownLayer } from "./shown-layer.ts";

type Fact = [name: string, text: string];

const present = (facts: [string, string | false | undefined][]) =>
  facts.filter((fact): fact is Fact => Boolean(fact[1]));

export const quantity = (value: number, unit?: string) => formatFigure({ label: "", value, unit });

export function factsOf(layer: Layer, info: SourceInfo | undefined, project: Project): Fact[] {
  const { source, origin } = layer;
  const kind = LAYER_KINDS[source.kind];
  const { raster, extent, count, geometry, unit } = info ?? {};
  const run = project.runs.find(({ id }) => id === origin?.run);
  const startedAt = run && new Date(run.startedAt).toLocaleString("en-GB");
  const range = (axis: 0 | 1) =>
    extent && `${exactly(extent[axis])} to ${exactly(extent[axis + 2])}`;
  const isPlaced = info && !kind.ownView && !kind.listedOnly;
  return present([
    ["Kind", geometry && geometry !== "none" ? `${kind.label} (${geometry})` : kind.label],
    ["File", source.layer ? `${source.path}, layer ${source.layer}` : source.path],
    ["Results", source.results?.join(", ")],
    ["Made by", run && `${runName(run)}, on ${startedAt}`],
    [
      "Coordinate system",
      isPlaced && crsText(info.crs, info.crsName) + (source.crs ? ", as declared" : ""),
    ],
    ["Extent", extent ? `x ${range(0)}, y ${range(1)} (${unit})` : undefined],
    [
      "Size",
      raster &&
        `${raster.columns} × ${raster.rows} cells, ${counted(raster.bands.length, "band")}, ${raster.dataType}`,
    ],
    ["Size", count !== undefined && counted(count, kind.item)],
    ["Files", info?.files !== undefined && formatNumber(info.files)],
    ["Unit of heights", info?.heightUnit],
    ["No-data value", raster?.noData !== undefined && exactly(raster.noData)],
    [
      "Cell size",
      raster && `${raster.cellSize.map((size) => Number(size.toPrecision(8))).join(" × ")} ${unit}`,
    ],
  ]);
}

export function statisticsFacts(statistics: LayerStatistics, unit?: string): Fact[] {
  const { count, min, max, mean, stdDev, quantiles, distinct, sampled } = statistics;
  const figure = (value: number) => quantiles.length > 0 && quantity(value, unit);
  return present([
    [sampled ? "Values sampled" : "Values", formatNumber(count)],
    ["Different values", distinct && formatNumber(distinct.length)],
    ["Minimum", figure(min)],
    ["Maximum", figure(max)],
    ["Mean", figure(mean)],
    ["Standard deviation", figure(stdDev)],
    ["Median", figure(percentileOf(quantiles, 50))],
  ]);
}

/** With `coloured`, its bars take the colours that their values have on the map. */
export function histogramOf(
  { histogram, mean }: LayerStatistics,
  { layer, look, kind }: ShownLayer,
  coloured: boolean,
  label: string,
  unit?: string,
): Chart {
  const { edges, counts } = histogram;
  const colourOf = (i: number) => look!.scale.colourOf((edges[i] + edges[i + 1]) / 2) ?? "#8d979e";
  const colours = coloured && look?.scale.bar ? counts.map((_, i) => colourOf(i)) : undefined;
  return {
    title: `Histogram of ${layer.name}`,
    x: { label: label === "Band 1" ? "Value" : label, unit },
    y: { label: `${kind.item[0].toUpperCase()}${kind.item.slice(1)}s` },
    series: [{ type: "histogram", edges, counts, colours }],
    rules: [{ axis: "x", value: mean, label: `mean ${formatNumber(mean)}` }],
  };
}

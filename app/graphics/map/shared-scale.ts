// One colour scale for several maps, so that a colour means the same on each.
import { Refusal } from "../../common/errors.ts";
import type { LayerStatistics } from "../../contract/services/map.ts";
import { unitOfAttribute } from "../cloud-attributes.ts";
import { percentileOf, resolveScale } from "../scales.ts";
import { unitOfBand } from "./bands.ts";
import { STYLINGS } from "./legend-items.ts";
import type { MapData, MapLayer } from "./map-data.ts";
import { findDataset } from "./mesh-styling.ts";

const PERCENTS = Array.from({ length: 1001 }, (_, i) => i / 10);

/** Of all their values together. Each layer has the same weight, however many cells it has. */
function pooled(all: LayerStatistics[]): LayerStatistics {
  const filled = all.filter(({ count }) => count > 0);
  if (filled.length === 0) return all[0];
  const merged = (name: "quantiles" | "positiveQuantiles") =>
    filled
      .flatMap((each) =>
        each[name].length > 0 ? PERCENTS.map((at) => percentileOf(each[name], at)) : [],
      )
      .sort((a, b) => a - b);
  const average = (of: (each: LayerStatistics) => number) =>
    filled.reduce((sum, each) => sum + of(each), 0) / filled.length;
  const mean = average((each) => each.mean);
  const distinct = [...new Set(filled.flatMap((each) => each.distinct ?? []))];
  return {
    ...filled[0],
    min: Math.min(...filled.map(({ min }) => min)),
    max: Math.max(...filled.map(({ max }) => max)),
    mean,
    stdDev: Math.sqrt(average((each) => each.stdDev ** 2 + (each.mean - mean) ** 2)),
    quantiles: merged("quantiles"),
    positiveQuantiles: merged("positiveQuantiles"),
    distinct: filled.every((each) => each.distinct)
      ? distinct.sort((a, b) => (a < b ? -1 : 1))
      : undefined,
  };
}

const variableOf = ({ kind, look }: MapLayer) =>
  look.style.kind === "raster" && look.style.mode !== "colour"
    ? undefined
    : STYLINGS[kind].colouredBy(look.style);

function unitOf({ look: { style, info } }: MapLayer): string | undefined {
  if (style.kind === "raster") return unitOfBand(info, style);
  if (style.kind === "mesh") return style.unit ?? findDataset(info, style.dataset)?.unit;
  return (
    style.unit ?? (style.kind === "cloud" ? unitOfAttribute(info, style.attribute!) : undefined)
  );
}

/** The top layer that is coloured by its values, of those that not every map has if there is one. */
function subjectOf(map: MapData, maps: MapData[]): MapLayer | undefined {
  const coloured = map.layers.filter((layer) => variableOf(layer) !== undefined);
  const isEverywhere = (layer: MapLayer) =>
    maps.every(({ layers }) =>
      layers.some((other) => other.id === layer.id && variableOf(other) === variableOf(layer)),
    );
  return coloured.find((layer) => !isEverywhere(layer)) ?? coloured[0];
}

/** Gives each map's subject the first one's kind of scale, stretched over the values of all. */
export function withSharedScale(maps: MapData[]): MapData[] {
  const subjects = maps.flatMap((map) => subjectOf(map, maps) ?? []);
  if (subjects.length < 2) return maps;
  const [first, ...others] = subjects.filter(unitOf);
  const odd = others.find((layer) => unitOf(layer) !== unitOf(first));
  if (odd) {
    throw new Refusal(
      `${first.name} is in ${unitOf(first)} and ${odd.name} in ${unitOf(odd)}, so they cannot share a colour scale. Give each panel its own.`,
    );
  }
  const all = pooled(subjects.map((layer) => layer.look.statistics.get(variableOf(layer)!)!));
  let given = subjects[0].look.style.scale;
  if (given.type === "categories" && given.entries) {
    // A class that only a later map has keeps its own entry.
    const listed = subjects.flatMap(({ look: { style } }) =>
      style.scale.type === "categories" ? (style.scale.entries ?? []) : [],
    );
    const entries = listed.filter(
      ({ value }, i) => listed.findIndex((each) => each.value === value) === i,
    );
    given = { ...given, entries };
  }
  const scale = resolveScale(given, all);
  const shared = <Layer extends MapLayer>(layer: Layer): Layer => {
    const { look } = layer;
    const [variable, statistics] = [variableOf(layer)!, new Map(look.statistics)];
    // So contours and sizes agree too. The count tells whether this layer has gaps.
    statistics.set(variable, { ...all, count: statistics.get(variable)!.count });
    return {
      ...layer,
      look: { ...look, scale, statistics, style: { ...look.style, scale: given } },
    };
  };
  return maps.map((map) => ({
    ...map,
    layers: map.layers.map((layer) => (subjects.includes(layer) ? shared(layer) : layer)),
  }));
}

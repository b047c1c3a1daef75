// Lengths are given in a cloud's own units, so their defaults, which are in metres, are converted.
import fs from "node:fs";
import type { NumberSpec } from "../../contract/param-spec.ts";
import { p, type Common, type Param, type ParamSet, type Parsed } from "../params.ts";
import { cloudFilesIn, openCloud, unitsOf, type Cloud, type Units } from "../../io/cloud/index.ts";
import { proposeCellSize } from "./density.ts";

export interface Metric {
  defaultMetres: number;
  isHeight: boolean;
}
type LengthParam = Param<number, "optional"> & Metric;
type LengthOptions = Omit<Common, "default"> & Omit<NumberSpec, "kind"> & { help: string };

function metricParam({ help, ...options }: LengthOptions, metric: Metric): LengthParam {
  const unit = metric.isHeight ? "height units" : "map units";
  const withDefault = `${help} By default ${metric.defaultMetres} m.`;
  return {
    ...p.number({ ...options, help: withDefault, unit, optional: true }),
    ...metric,
  } as LengthParam;
}

export const distanceParam = (defaultMetres: number, options: LengthOptions) =>
  metricParam(options, { defaultMetres, isHeight: false });

export const heightParam = (defaultMetres: number, options: LengthOptions) =>
  metricParam(options, { defaultMetres, isHeight: true });

type Lengths<S extends ParamSet> = { [K in keyof S as S[K] extends Metric ? K : never]: number };

/** Parameters in which every length has a value. */
export type Settled<S extends ParamSet> = Parsed<S> & Lengths<S>;

export function defaultLengths<S extends ParamSet>(specs: S, units: Units): Lengths<S> {
  const entries = Object.entries(specs as Record<string, Partial<Metric>>).flatMap(
    ([name, { defaultMetres, isHeight }]) => {
      const metres = isHeight ? units.verticalMetres : units.horizontalMetres;
      return defaultMetres === undefined ? [] : [[name, defaultMetres / metres]];
    },
  );
  return Object.fromEntries(entries);
}

export function settleLengths<S extends ParamSet, Given extends object>(
  specs: S,
  given: Given,
  units: Units,
): Given & Lengths<S> {
  return { ...defaultLengths(specs, units), ...given };
}

type ChosenCloud = { cloud?: string[]; crs?: string };

/** The first file of a dialog's cloud, if its header is all that has to be read to open it. */
export async function firstFile({ cloud, crs }: ChosenCloud): Promise<Cloud | undefined> {
  if (!cloud?.length) return undefined;
  const [first] = fs.statSync(cloud[0]).isDirectory() ? cloudFilesIn(cloud[0]) : cloud;
  return /\.la[sz]$/i.test(first) ? openCloud(first, { crs }) : undefined;
}

/** Converted defaults as a dialog shows them. In degrees there are none. */
export function toProposals(lengths: Record<string, number>): Record<string, number> {
  const entries = Object.entries(lengths).filter(([, length]) => Number.isFinite(length));
  return Object.fromEntries(
    entries.map(([name, length]) => [name, Number(length.toPrecision(10))]),
  );
}

/**
 * A tool's `suggest`: the defaults in the units of the chosen cloud, where its header tells them.
 * With `fitsCells`, its `cellSize` grows to suit a sparse cloud.
 */
export function suggestLengths(specs: ParamSet, { fitsCells = false } = {}) {
  return async (chosen: ChosenCloud): Promise<object> => {
    const cloud = await firstFile(chosen);
    if (!cloud) return {};
    const lengths = toProposals(defaultLengths(specs, unitsOf(cloud)));
    if (fitsCells && lengths.cellSize) lengths.cellSize = proposeCellSize(cloud, lengths.cellSize);
    return lengths;
  };
}

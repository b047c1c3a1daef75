// Lengths are given in a cloud's own units, so their defaults, which are in metres, are converted.
import fs from "node:fs";
import type { NumberSpec } from "../../contract/param-spec.ts";
import { p, type Common, type Param, type ParamSet, type Parsed } from "../../contract/params.ts";
import { cloudFilesIn, openCloud, unitsOf, type Units } from "../../io/cloud/index.ts";

interface Metric {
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

/** A tool's `suggest`: the defaults in the units of the chosen cloud, where its header tells them. */
export function suggestLengths(specs: ParamSet) {
  return async ({ cloud, crs }: { cloud?: string[]; crs?: string }): Promise<object> => {
    if (!cloud?.length) return {};
    const [first] = fs.statSync(cloud[0]).isDirectory() ? cloudFilesIn(cloud[0]) : cloud;
    if (!/\.la[sz]$/i.test(first)) return {};
    const lengths = defaultLengths(specs, unitsOf(await openCloud(first, { crs, salvage: false })));
    const entries = Object.entries<number>(lengths).filter(([, length]) => Number.isFinite(length));
    return Object.fromEntries(
      entries.map(([name, length]) => [name, Number(length.toPrecision(10))]),
    );
  };
}

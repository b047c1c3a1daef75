// The parameters of the ground filters, and the filter that they ask for.
import { p, type Parsed } from "../../../../sdk/params.ts";
import { parseParams } from "../../../../common/validate.ts";
import type { Units } from "../../../../io/cloud/index.ts";
import { distanceParam, heightParam, settleLengths } from "../../../../sdk/clouds/index.ts";
import type { GroundFilter } from "./filter.ts";
import { kraus } from "./kraus.ts";
import { pmf } from "./pmf.ts";
import { smrf } from "./smrf.ts";

export type { GroundFilter };

export const FILTERS = {
  smrf: "Simple morphological filter (SMRF)",
  pmf: "Progressive morphological filter (Zhang)",
  kraus: "Kraus and Pfeifer (for forest only)",
} as const;
export type FilterName = keyof typeof FILTERS;

export const FILTER_CITATIONS = [
  "Pingel, Clarke and McBride (2013): an improved simple morphological filter for the terrain classification of airborne lidar data.",
  "Zhang et al. (2003): a progressive morphological filter for removing nonground measurements from airborne lidar data.",
  "Kraus and Pfeifer (1998): determination of terrain models in wooded areas with airborne laser scanner data.",
];

/** @param choice the parameter that names the filter, and so decides which of these are shown */
export function filterParams(choice: string) {
  const only = (...filters: FilterName[]) => ({ when: { [choice]: filters } });
  const fine = (filter: FilterName) => ({ ...only(filter), advanced: true });
  return {
    cellSize: p.number({
      label: "Filter cell size",
      help: "About the spacing of the points: by default 1 m. For Kraus and Pfeifer every cell must hold some ground: by default 3 m.",
      unit: "map units",
      above: 0,
      optional: true,
    }),
    maxWindow: distanceParam(18, {
      label: "Radius of the largest object",
      help: "Half the width of the widest building or closed crown.",
      above: 0,
      ...only("smrf"),
    }),
    windows: p.integer({
      label: "Windows",
      help: "The widest must exceed the widest building or closed crown. Four, in steps of 2, are 5, 9, 13 and 17 cells wide.",
      min: 1,
      max: 100,
      default: 4,
      ...only("pmf"),
    }),
    windowStep: p.integer({
      label: "Window step",
      help: "What each window adds on every side.",
      unit: "cells",
      min: 1,
      max: 100,
      default: 2,
      ...fine("pmf"),
    }),
    slope: p.number({
      label: "Slope",
      help: "Rise over run. Raise it if ridges are cut off, and lower it if shrubs are kept. By default 0.15 for SMRF and 1 for Zhang.",
      min: 0,
      optional: true,
      ...only("smrf", "pmf"),
    }),
    threshold: heightParam(0.5, {
      label: "Tolerance",
      help: "How far from the surface a ground point may lie on flat land.",
      min: 0,
      ...fine("smrf"),
    }),
    scaler: heightParam(1.25, {
      label: "Tolerance on slopes",
      help: "What is added to the tolerance at a slope of 1 in 1.",
      min: 0,
      ...fine("smrf"),
    }),
    initialThreshold: heightParam(1, {
      label: "First threshold",
      help: "What stands higher than this within the first window is no ground.",
      min: 0,
      ...fine("pmf"),
    }),
    maxThreshold: heightParam(2, {
      label: "Greatest threshold",
      help: "About the height of the lowest wide object.",
      min: 0,
      ...fine("pmf"),
    }),
    tolerance: heightParam(0.15, {
      label: "Tolerance",
      help: "How far above its cell's lowest point a ground point may lie.",
      min: 0,
      ...fine("pmf"),
    }),
    g: heightParam(-2, {
      label: "Shift, g",
      help: "Points this far above the cell's mean, or lower, have the full weight.",
      ...fine("kraus"),
    }),
    w: heightParam(2.5, {
      label: "Width, w",
      help: "Points higher than g + w above the mean have no weight, and are no ground.",
      above: 0,
      ...fine("kraus"),
    }),
    a: p.number({
      label: "Steepness, a",
      help: "The weight is a half at 1 / a above g. By default 1 per metre.",
      unit: "per height unit",
      above: 0,
      optional: true,
      ...fine("kraus"),
    }),
    b: p.number({
      label: "Exponent, b",
      help: "How sharply the weight falls.",
      above: 0,
      default: 4,
      ...fine("kraus"),
    }),
    iterations: p.integer({
      label: "Rounds",
      help: "Each lowers the surface towards the ground.",
      min: 1,
      max: 100,
      default: 5,
      ...only("kraus"),
    }),
  };
}
export type FilterOptions = Parsed<ReturnType<typeof filterParams>>;

/** The defaults that differ from filter to filter. */
export function filterDefaults(name: FilterName, units: Units) {
  return {
    cellSize: (name === "kraus" ? 3 : 1) / units.horizontalMetres,
    slope: name === "smrf" ? 0.15 : 1,
    a: units.verticalMetres,
  };
}

export function groundFilter(
  name: FilterName,
  options: FilterOptions | undefined,
  units: Units,
): GroundFilter {
  const specs = filterParams("method");
  const given = options ?? (parseParams(specs, {}) as FilterOptions);
  const settings = { ...filterDefaults(name, units), ...settleLengths(specs, given, units) };
  return { smrf, pmf, kraus }[name](settings, units.horizontalMetres / units.verticalMetres);
}

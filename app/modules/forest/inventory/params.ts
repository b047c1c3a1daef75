import { isNumeric } from "../../../io/vector/index.ts";
import { crsParam, tableOptionsParam } from "../../../sdk/common-params.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { rowsInput } from "../../../sdk/inputs/rows.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";
import { p, type Parsed, type Stored } from "../../../sdk/params.ts";
import type { OpenInput } from "../../../sdk/tool.ts";

const metricList = (label: string, help: string) =>
  p.list(p.field({ label: "Metric", of: "plots", numeric: true }), {
    label,
    help,
    single: true,
    optional: true,
    advanced: true,
  });

const layerParam = (label: string) =>
  p.text({
    label,
    help: "For a file with several layers. By default the first.",
    optional: true,
    advanced: true,
  });

export const inventoryParams = {
  plots: rowsInput({
    label: "Plots with metrics",
    help: "A row for each field plot, with its lidar metrics.",
    madeBy: "forest.plot-metrics",
    needs: { map: "projected", with: "metrics" },
    fills: { crs: "plotsCrs", layer: "plotsLayer", tableOptions: "tableOptions" },
  }),
  measurements: rowsInput({
    label: "Field measurements",
    help: "If the measured value is not in the plots: a table with a row for each plot.",
    fills: { tableOptions: "measurementsOptions" },
    optional: true,
    advanced: true,
  }),
  field: p.field({
    label: "Measured value, per hectare",
    help: "Such as volume, biomass or basal area. Leave it empty to sum a list of trees.",
    of: "plots",
    orOf: "measurements",
    numeric: true,
    optional: true,
  }),
  trees: rowsInput({
    label: "Tree list",
    help: "In place of a measured value: a row for each tree, with its plot's name or its position.",
    needs: { with: ["metrics", "plots"] },
    fills: { crs: "treesCrs", layer: "treesLayer", tableOptions: "treesOptions" },
    optional: true,
  }),
  treeValue: p.text({
    label: "Value of a tree",
    help: "Such as 0.45 * pi * (d / 200)^2 * h for a volume in m³, with d in cm and h in m.",
    editor: "expression",
    expression: { over: "rows", of: "trees" },
    whenGiven: "trees",
    optional: true,
    neededIfShown: true,
  }),
  treeFilter: p.text({
    label: "Trees to count",
    help: "A condition, such as d >= 7.5. By default all count.",
    editor: "expression",
    expression: { over: "rows", of: "trees" },
    whenGiven: "trees",
    optional: true,
  }),
  radius: p.number({
    label: "Plot radius",
    help: "By default a plot's size is in its column area, or is that of its polygon.",
    unit: "map units",
    above: 0,
    whenGiven: "trees",
    optional: true,
  }),
  metrics: rasterInput({
    label: "Metrics on a grid",
    help: "The same metrics as named bands. Without it, the model is only fitted and tested.",
    madeBy: "forest.grid-metrics",
    needs: { map: "projected" },
    optional: true,
  }),
  stands: vectorInput({
    label: "Stands",
    help: "Each polygon gets a mean and a total, with their errors.",
    geometry: "polygon",
    only: "polygon",
    needs: { with: "metrics" },
    fills: { crs: "standsCrs", layer: "standsLayer" },
    optional: true,
  }),
  standField: p.field({
    label: "Name of a stand",
    help: "By default the column stand, or else its number.",
    of: "stands",
    usual: ["stand"],
    whenGiven: "stands",
    optional: true,
  }),
  groupField: p.field({
    label: "Cluster of a plot",
    help: "If plots lie in clusters, or several to a stand. Without it their errors look too small.",
    of: "plots",
    optional: true,
  }),
  design: p.choice({
    label: "The plots were placed",
    help: "A random or regular sample also gives an estimate that holds if the model is wrong.",
    options: { purposive: "By choice, or in strata", random: "At random, or on a regular grid" },
    default: "purposive",
  }),
  unit: p.text({
    label: "Unit of the totals",
    help: "For labels: m³ if the measured value is in m³/ha.",
    optional: true,
    advanced: true,
  }),
  idField: p.field({
    label: "Name of a plot",
    help: "It also joins measurements and trees. By default the column plot, or else the row's number.",
    of: "plots",
    usual: ["plot"],
    optional: true,
    advanced: true,
  }),
  predictors: metricList("Predictors", "By default the best few are selected."),
  candidates: metricList(
    "Select among",
    "By default the raster's bands, or without it the standard metrics of height and cover.",
  ),
  maxPredictors: p.integer({
    label: "Most predictors",
    help: "No more than one is selected for every ten plots.",
    min: 1,
    max: 5,
    default: 3,
    advanced: true,
  }),
  transform: p.choice({
    label: "Take logarithms",
    help: "They suit errors that grow with the value, and never predict below zero.",
    options: { none: "No", log: "Of the value", "log-log": "Of the value and the predictors" },
    default: "none",
    advanced: true,
  }),
  correlation: p.number({
    label: "Correlation within a stand",
    help: "The part of the model's error that a stand's cells share. By default from the clusters, or else 0.25.",
    min: 0,
    max: 1,
    optional: true,
    advanced: true,
  }),
  confidence: p.number({
    label: "Confidence",
    help: "How often an interval should hold the true value.",
    unit: "%",
    min: 50,
    below: 100,
    default: 95,
    advanced: true,
  }),
  plotsCrs: { ...crsParam, label: "Coordinate system of the plots" },
  plotsLayer: layerParam("Layer of the plots"),
  tableOptions: tableOptionsParam("plots"),
  measurementsOptions: {
    ...tableOptionsParam("measurements"),
    label: "How to read the measurements",
    whenGiven: "measurements",
  },
  treesCrs: { ...crsParam, label: "Coordinate system of the trees", whenGiven: "trees" },
  treesLayer: { ...layerParam("Layer of the trees"), whenGiven: "trees" },
  treesOptions: {
    ...tableOptionsParam("trees"),
    label: "How to read the trees",
    whenGiven: "trees",
  },
  standsCrs: { ...crsParam, label: "Coordinate system of the stands", whenGiven: "stands" },
  standsLayer: { ...layerParam("Layer of the stands"), whenGiven: "stands" },
};

export type InventoryParams = Parsed<typeof inventoryParams>;

export const CLUSTER_NAME = /^(cluster|tract)([_ ]?(id|no|name))?$/i;

export async function suggestForInventory(
  given: Partial<Stored<typeof inventoryParams>>,
  open: OpenInput<typeof inventoryParams>,
) {
  const plots = await open("plots");
  if (!plots) return {};
  const measured = given.trees ? [] : ((await open("measurements")) ?? plots).read().columns;
  const names = measured.filter(isNumeric).map(({ name }) => name);
  const proposed = {
    field: [/^t?vol/i, /biomass|^agb/i, /basal|^(ba|g)(_|$)/i]
      .map((pattern) => names.find((name) => pattern.test(name)))
      .find(Boolean),
    groupField: plots.names.find((name) => CLUSTER_NAME.test(name)),
    idField: plots.names.find((name) => /^plot[_ ]?(id|no|name)$/i.test(name)),
  };
  if (plots.names.includes("plot")) proposed.idField = undefined;
  return Object.fromEntries(Object.entries(proposed).filter(([, name]) => name));
}

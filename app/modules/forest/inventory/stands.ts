// The stands as they are read, and their estimates as a table and a layer.
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { formatNumber, withUnit } from "../../../common/numbers.ts";
import type { Field } from "../../../contract/geometry.ts";
import { metresPerUnit } from "../../../io/crs/crs.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import {
  carriedFields,
  findField,
  writeAttributeTable,
  writeVector,
} from "../../../io/vector/index.ts";
import { overlapWith } from "../../../io/vector/overlay.ts";
import type { Grid } from "../../../math/grid/grid.ts";
import { ShapeCells, shapeFinder } from "../../../math/grid/shape-cells.ts";
import { areaOf } from "../../../sdk/formulas.ts";
import type { VectorInput } from "../../../sdk/inputs/vector.ts";
import type { ToolContext, ToolResult } from "../../../sdk/tool.ts";
import type { Estimate } from "../methods/stand-estimates.ts";
import { HECTARE, spelling } from "./field-plots.ts";

/** The share of the smaller stand up to which an overlap is a slip of the pen. */
const SLIVER = 1e-3;

export type Stands = ReturnType<typeof readStands>;

export function readStands(layer: VectorInput, standField: string | undefined, grid: Grid) {
  const nameField = standField
    ? findField(layer, standField, { parameter: "standField" }).name
    : spelling(
        layer.fields.map(({ name }) => name),
        "stand",
      );
  const ruler = new Ruler(grid.crs);
  const hectaresPerUnit = metresPerUnit(grid.crs) ** 2 / HECTARE;
  const list = Array.from(layer.features(), ({ geometry, attributes, index }) => ({
    name: String((nameField && attributes[nameField]) ?? index + 1),
    geometry,
    attributes,
    hectares: areaOf(geometry, ruler) * hectaresPerUnit,
    shape: new ShapeCells(grid, geometry),
  }));
  const near = shapeFinder(list.map(({ shape }) => shape));
  list.forEach(({ name, geometry, hectares, shape }, place) => {
    if (!geometry || !shape.bounds) return;
    const sharedWith = overlapWith(geometry);
    for (const other of near(shape.bounds)
      .filter((i) => i > place)
      .map((i) => list[i])) {
      const shared = areaOf(sharedWith(other.geometry!), ruler) * hectaresPerUnit;
      if (shared <= SLIVER * Math.min(hectares, other.hectares)) continue;
      throw new Refusal(
        `The stands ${name} and ${other.name} of ${layer.name} overlap by ${formatNumber(shared)} ha, which would count twice. Mend their outlines.`,
        "stands",
      );
    }
  });
  const fields = layer.fields.filter(
    ({ name }) => name !== nameField || name.toLowerCase() !== "stand",
  );
  return { name: layer.name, crs: grid.crs, list, near, fields };
}

export interface Units {
  mean: string;
  total: string | undefined;
}

export function writeStands(
  stands: Stands,
  estimates: Estimate[],
  units: Units,
  confidence: number,
  context: ToolContext,
): ToolResult["outputs"] {
  const measures: [string, string, (estimate: Estimate, place: number) => number][] = [
    ["area_ha", "Area (ha)", (_, place) => stands.list[place].hectares],
    ["covered_ha", "Covered (ha)", (each) => each.coveredHa],
    ["mean", withUnit("Mean", units.mean), (each) => each.mean],
    ["se", "Standard error", (each) => each.se],
    ["lower", `Lower ${confidence} % limit`, (each) => each.lower],
    ["upper", `Upper ${confidence} % limit`, (each) => each.upper],
    ["total", withUnit("Total", units.total), (each) => each.total],
    ["total_se", "Error of the total", (each) => each.totalSe],
    ["extrapolated", "Extrapolated (%)", (each) => each.extrapolated],
    ["plots", "Plots", (each) => each.plots],
    ["assisted_mean", "Mean corrected by the plots", (each) => each.assistedMean],
    ["assisted_se", "Error of the corrected mean", (each) => each.assistedSe],
  ];
  const carried = carriedFields(stands.fields, ["stand", ...measures.map(([name]) => name)]);
  const fields: Field[] = [
    { name: "stand", type: "text" },
    ...carried.fields,
    ...measures.map(([name]): Field => ({ name, type: name === "plots" ? "integer" : "real" })),
  ];
  const features = stands.list.map(({ name, geometry, attributes }, place) => {
    const own = measures.map(([column, , valueOf]) => {
      const value = valueOf(estimates[place], place);
      return [column, Number.isNaN(value) ? null : value];
    });
    return {
      geometry,
      attributes: { stand: name, ...carried.valuesOf(attributes), ...Object.fromEntries(own) },
    };
  });
  const table = writeAttributeTable(context.output("stands.csv"), fields, features);
  const path = writeVector(
    context.output("stands.gpkg"),
    { crs: stands.crs, fields },
    features,
    step(context, 1, 1),
  );
  const columns = Object.fromEntries(measures.map(([name, label]) => [name, { label }]));
  return {
    table: { path: table, columns },
    stands: {
      path,
      columns,
      style: {
        kind: "vector",
        field: "mean",
        fieldChoices: [
          { field: "mean", label: "Mean" },
          { field: "se", label: "Standard error" },
        ],
        // Another ramp than that of the cells below, whose range is wider.
        scale: { type: "ramp", ramp: "greens", stretch: "full" },
        labelField: "stand",
        unit: units.mean,
      },
    },
  };
}

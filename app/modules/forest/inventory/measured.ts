// Each plot's measured value per hectare: from a column, a joined table or a list of trees.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber, listed } from "../../../common/numbers.ts";
import { centroidOf } from "../../../io/vector/overlay.ts";
import { isText } from "../../../math/cells.ts";
import { parseRowExpression } from "../../../math/expression/rows.ts";
import { polygonsOf } from "../../../math/geometry/geometry.ts";
import { AreaIndex, type Area } from "../../../math/geometry/point-in-shapes.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { rowData } from "../../../sdk/formulas.ts";
import { isGapCode } from "../../../sdk/inputs/gap-codes.ts";
import type { RowsInput } from "../../../sdk/inputs/rows.ts";
import { HECTARE, readNumbers, spelling, type FieldPlots } from "./field-plots.ts";
import type { InventoryParams } from "./params.ts";

/** In square metres. A smaller area was surely written in hectares. */
const LEAST_PLOT_AREA = 3;

function evaluate(trees: RowsInput, text: string, parameter: string): Float64Array {
  const expression = parseRowExpression(text, trees.names, { parameter });
  const { length, columns } = trees.read();
  const withGaps = columns.map(({ cells, ...column }) => ({
    ...column,
    cells: isText(cells) ? cells : cells.map((value) => (isGapCode(value) ? NaN : value)),
  }));
  const cells = expression.evaluate(rowData(trees, { length, columns: withGaps }));
  if (!isText(cells)) return cells;
  throw new Refusal(`The expression ${text} gives text. Write one that gives numbers.`, parameter);
}

/** A plot that has no place has no list. */
function treesByPlace(
  plots: FieldPlots,
  trees: RowsInput,
  radius: number | undefined,
  feedback: Feedback,
) {
  const centres = plots.centres();
  const areas = plots.input.geometries().map((geometry, plot): Area | undefined => {
    const centre = centres[plot];
    if (!centre) return undefined;
    if (radius) {
      return {
        centre: [centre[0], centre[1]],
        radius: (radius * plots.ownMetres) / plots.mapMetres,
      };
    }
    const polygons = polygonsOf(geometry);
    if (polygons.length > 0) return { polygons };
    throw new Refusal("The plots are points. Give the Plot radius, to find their trees.", "radius");
  });
  const index = new AreaIndex(areas.map((area) => area ?? { polygons: [] }));
  const lists = areas.map((area) => area && ([] as number[]));
  let unplaced = 0;
  trees.geometries().forEach((geometry, tree) => {
    const place = geometry && centroidOf(geometry);
    if (place) index.forEachHolding(place[0], place[1], (plot) => lists[plot]!.push(tree));
    else unplaced++;
  });
  if (!lists.some((list) => list?.length)) {
    throw new Refusal(
      `No tree of ${trees.name} lies in a plot. Check the CRS of both, or give the trees a column with their plot's name.`,
      "trees",
    );
  }
  if (unplaced > 0) {
    feedback.warn(
      `${trees.name} has ${counted(unplaced, "tree")} with no position, so some plots' values may be too low. Fill in the coordinates.`,
    );
  }
  return lists;
}

function plotAreas(plots: FieldPlots, feedback: Feedback): number[] {
  const areas = plots.areas();
  if (areas.every(Number.isNaN)) {
    throw new Refusal(
      "The plots' size is needed for values per hectare. Give the Plot radius.",
      "radius",
    );
  }
  const small = areas.find((area) => area < LEAST_PLOT_AREA);
  if (small) {
    throw new Refusal(
      `A plot's area comes to only ${formatNumber(small)} m². Give the Plot radius in map units, or a column area in square map units and not in hectares.`,
      "radius",
    );
  }
  const stated = plots.statedAreas();
  const differing = stated.findIndex((area, plot) => Math.abs(area / areas[plot] - 1) > 0.1);
  if (differing >= 0) {
    feedback.warn(
      `The Plot radius gives ${formatNumber(areas[differing])} m², but plot ${plots.ids[differing]} has ${formatNumber(stated[differing])} m² in ${plots.input.name}. ` +
        "The radius was used. Check that the trees were measured that far out.",
    );
  }
  return areas;
}

function sumTrees(
  plots: FieldPlots,
  trees: RowsInput,
  params: InventoryParams,
  feedback: Feedback,
) {
  const { treeValue, treeFilter, radius } = params;
  if (!treeValue?.trim()) {
    throw new Refusal('Give the Value of a tree ("treeValue"), such as its volume.', "treeValue");
  }
  const values = evaluate(trees, treeValue, "treeValue");
  const counts = treeFilter?.trim() ? evaluate(trees, treeFilter, "treeFilter") : undefined;
  const areas = plotAreas(plots, feedback);
  const byName =
    plots.idField && spelling(trees.names, plots.idField) ? plots.join(trees, "trees") : undefined;
  if (byName?.unmatched) feedback.warn(byName.unmatched);
  const held: (readonly number[] | undefined)[] =
    byName?.rows ?? treesByPlace(plots, trees, radius, feedback);
  const kept = held.map((list) => list?.filter((tree) => !counts || counts[tree]));

  const undecided = held
    .flatMap((list) => list ?? [])
    .filter((tree) => Number.isNaN(counts?.[tree]));
  if (undecided.length > 0) {
    feedback.warn(
      `“Trees to count” meets an empty cell for ${counted(undecided.length, "tree")} of ${trees.name}. Such trees do not count: fill in the cells if they should.`,
    );
  }
  const lacking = kept.flatMap((list) => list ?? []).filter((tree) => Number.isNaN(values[tree]));
  if (lacking.length > 0) {
    feedback.warn(
      `“Value of a tree” meets an empty cell for ${counted(lacking.length, "tree")} of ${trees.name}, so their plots have no value. Fill in the cells, or use fill() in the expression.`,
    );
  }
  const bare = plots.ids.filter((_, plot) => kept[plot]?.length === 0);
  if (bare.length > 0) {
    feedback.warn(
      `No tree counts in ${counted(bare.length, "plot")} (${listed(bare)}), so the value there is 0. Remove any plot that was not measured.`,
    );
  }
  return Float64Array.from(kept, (list, plot) => {
    if (!list || list.some((tree) => Number.isNaN(values[tree]))) return NaN;
    return (sumOf(list.map((tree) => values[tree])) * HECTARE) / areas[plot];
  });
}

/** NaN for a plot that has none. */
export function measuredValues(
  plots: FieldPlots,
  params: InventoryParams,
  feedback: Feedback,
): Float64Array {
  const { field, trees, measurements } = params;
  if (trees && !field) return sumTrees(plots, trees, params, feedback);
  if (trees || !field) {
    throw new Refusal(
      'Give either a Measured value ("field") or a Tree list ("trees"), but not both.',
      "field",
    );
  }
  const isOwn =
    !measurements || (!spelling(measurements.names, field) && spelling(plots.input.names, field));
  if (isOwn) return readNumbers(plots.input, field, "field");
  const values = readNumbers(measurements, field, "field");
  const { rows, unmatched } = plots.join(measurements, "measurements");
  const repeated = plots.ids.filter((_, plot) => rows[plot].length > 1);
  if (repeated.length > 0) {
    throw new Refusal(
      `${measurements.name} has duplicate rows for ${listed(repeated)}. Keep one for each plot, or give the table as the Tree list if its rows are trees.`,
      "measurements",
    );
  }
  if (unmatched) feedback.warn(unmatched);
  return Float64Array.from(rows, ([row]) => values[row] ?? NaN);
}

// The colour scale of a figure, from the user's choices.
import { color } from "d3-color";
import { CATEGORY_COLOURS, rampColours, through } from "../../../../graphics/ramps.ts";
import { distinctLabels, resolveScale } from "../../../../graphics/scales.ts";
import type { ResolvedScale } from "../../../../graphics/scales.ts";
import { Refusal } from "../../../../common/errors.ts";
import type { RampName } from "../../../../contract/style.ts";
import type { Cells } from "../../../../io/raster/index.ts";
import { distinctValues, requireIncreasing } from "../../single.ts";

export const MAX_LEGEND_ENTRIES = 256;

export interface ColourChoices {
  style: "continuous" | "classes" | "categories";
  colours?: RampName | string[];
  range?: number[];
  bounds?: number[];
  labels?: string[];
}

function toHex(text: string): string {
  const parsed = color(text);
  if (parsed?.opacity === 1) return parsed.formatHex();
  throw new Refusal(
    `"${text}" is not a solid colour. Give a name such as "navy" or a code such as "#1f4e8c".`,
    "colours",
  );
}

function requireLength<Item>(list: Item[], count: number, parameter: string, of: string): Item[] {
  if (list.length === count) return list;
  throw new Refusal(
    `The list of ${parameter} has the wrong length: ${list.length} for ${count} ${of}. Give one for each.`,
    parameter,
  );
}

function paletteOf(colours: RampName | string[], count: number, of: string): string[] {
  if (typeof colours === "string") return rampColours(colours, count);
  return requireLength(colours, count, "colours", of).map(toHex);
}

/** A diverging ramp is right only where zero is in its middle. */
function rampFor(low: number, high: number): RampName {
  return Math.abs(low + high) <= 0.02 * (high - low) ? "red-blue" : "viridis";
}

function continuous({ colours, range }: ColourChoices, [least, most]: number[]): ResolvedScale {
  const [min, max] = range ?? [least, most];
  const diverges = [undefined, "red-blue", "brown-teal"].some((name) => name === colours);
  const symmetric = !range && diverges && min < 0 && max > 0;
  const ramp = typeof colours === "string" ? colours : symmetric ? "red-blue" : rampFor(min, max);
  const scale = resolveScale({ type: "ramp", ramp, min, max, symmetric });
  if (!Array.isArray(colours)) return scale;
  if (colours.length < 2) {
    throw new Refusal("A ramp needs a list of at least two colours. Add another.", "colours");
  }
  const own = through(...colours.map(toHex));
  const palette = scale.palette.map((_, i, all) => own(i / (all.length - 1)));
  const colourOf: ResolvedScale["colourOf"] = (value) => palette[scale.indexOf(value)];
  return { ...scale, palette, colourOf, bar: { ...scale.bar!, colours: palette } };
}

function classes({ colours, bounds, labels }: ColourChoices): ResolvedScale {
  if (!bounds) throw new Refusal('Give the "bounds" of the classes, such as 0, 0.5, 1.', "bounds");
  requireIncreasing(bounds, "bounds");
  const count = bounds.length - 1;
  const limits = distinctLabels(bounds);
  return resolveScale({
    type: "classes",
    ramp: "viridis",
    breaks: bounds.slice(1, -1),
    colours: paletteOf(colours ?? rampFor(bounds[0], bounds[count]), count, "classes"),
    labels: labels
      ? requireLength(labels, count, "labels", "classes")
      : limits.slice(1).map((upper, i) => `${limits[i]} to ${upper}`),
  });
}

function categories({ colours, labels }: ColourChoices, cells: Cells): ResolvedScale {
  const values = distinctValues(cells, MAX_LEGEND_ENTRIES);
  const count = values.length;
  if (count > MAX_LEGEND_ENTRIES) {
    throw new Refusal(
      `${cells.name} has more than ${MAX_LEGEND_ENTRIES} distinct values, too many for categories. ` +
        "Choose another style, or classify it first (compare.classify).",
      "style",
    );
  }
  if (labels) requireLength(labels, count, "labels", "distinct values");
  const unordered = count <= CATEGORY_COLOURS.length ? CATEGORY_COLOURS.slice(0, count) : "viridis";
  const palette = paletteOf(colours ?? unordered, count, "distinct values");
  const entries = values.map((value, i) => ({
    value,
    colour: palette[i],
    label: labels?.[i] ?? String(Number.isInteger(value) ? value : Number(value.toPrecision(7))),
  }));
  return resolveScale({ type: "categories", entries });
}

/** `extremes` are the least and greatest value of the cells. */
export function figureScale(
  choices: ColourChoices,
  cells: Cells,
  extremes: number[],
): ResolvedScale {
  if (choices.style === "continuous") return continuous(choices, extremes);
  return choices.style === "classes" ? classes(choices) : categories(choices, cells);
}

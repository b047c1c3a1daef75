// Chooses the plainest of QGIS's renderers that gives each feature the colour that it has on our map.
import type { FieldValue } from "../../../contract/geometry.ts";
import type { VectorStyle } from "../../../contract/style.ts";
import type { Look } from "../../../graphics/map/look.ts";
import { Marker } from "../../../graphics/map/marker.ts";
import type { Mark } from "../../../graphics/map/marks.ts";
import { categoriesOf, classesOf, MAX_CATEGORIES, RAMP_CLASSES } from "./colours.ts";
import type { Coloured } from "./colours.ts";
import { byField, symbolOf } from "./symbols.ts";
import { literal, quotedField, tag } from "./xml.ts";

interface Rule {
  filter: string;
  label: string;
}

/** The list has an element for each colour, and then one for features with no value. */
interface Choice {
  type: string;
  colours: string[];
  list: string;
}

const NO_VALUE = "no value";

function byRules(rules: (Rule & { colour: string })[], hasGaps: boolean): Choice {
  const all: Rule[] = hasGaps ? [...rules, { filter: "ELSE", label: NO_VALUE }] : rules;
  const listed = all.map(({ filter, label }, symbol) => tag("rule", { filter, label, symbol }));
  const colours = rules.map(({ colour }) => colour);
  return { type: "RuleRenderer", colours, list: tag("rules", {}, ...listed) };
}

/** A graduated renderer would hide the features that have no value. */
function byClasses(field: string, coloured: Coloured, hasGaps: boolean): Choice {
  const { min, max, quantiles } = coloured.statistics;
  const classes = quantiles.length > 0 ? classesOf(coloured) : [];
  const name = quotedField(field);
  if (hasGaps) {
    const rules = classes.map(({ upper, ...entry }, i) => {
      const above = i > 0 ? [`${name} > ${classes[i - 1].upper}`] : [];
      const within = upper < Infinity ? [`${name} <= ${upper}`] : [];
      return { ...entry, filter: [...above, ...within].join(" AND ") || `${name} IS NOT NULL` };
    });
    return byRules(rules, true);
  }
  const ranges = classes.map(({ upper, label }, symbol) => {
    const lower = classes[symbol - 1]?.upper ?? Math.min(min, upper);
    const limits = { lower, upper: upper < Infinity ? upper : Math.max(max, lower) };
    return tag("range", { ...limits, label, symbol, render: "true" });
  });
  const colours = classes.map(({ colour }) => colour);
  return { type: "graduatedSymbol", colours, list: tag("ranges", {}, ...ranges) };
}

const isMoment = (value: number | string) => /^\d{4}-\d\d-\d\dT[\d:.+Z-]+$/.test(String(value));

/** QGIS finds a category by its own text for the value, and takes an empty one for all others. */
function hasSameText(value: number | string): boolean {
  if (typeof value === "string") return value !== "" && !isMoment(value);
  return value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e4);
}

function byCategories(
  field: string,
  coloured: Coloured,
  values: (number | string)[],
  hasGaps: boolean,
): Choice {
  const categories = categoriesOf(coloured, values);
  // To QGIS, a field of 0 and 1 may be one of "false" and "true".
  const mayBeFlags = values.every((value) => value === 0 || value === 1);
  if (mayBeFlags || !categories.every(({ value }) => hasSameText(value))) {
    const rules = categories.map(({ value, ...entry }) => {
      const sides = [quotedField(field), literal(value)];
      const compared = isMoment(value) ? sides.map((side) => `to_datetime(${side})`) : sides;
      return { ...entry, filter: compared.join(" = ") };
    });
    return byRules(rules, hasGaps);
  }
  const all = hasGaps ? [...categories, { value: "", label: NO_VALUE }] : categories;
  const listed = all.map(({ value, label }, symbol) =>
    tag("category", { value, label, symbol, render: "true" }),
  );
  const colours = categories.map(({ colour }) => colour);
  return { type: "categorizedSymbol", colours, list: tag("categories", {}, ...listed) };
}

/** @param values the different values of the field that gives the colours */
export function featureRenderer(
  look: Look<VectorStyle>,
  plain: Mark,
  values: FieldValue[],
  note: (text: string) => void,
): string {
  const { style, scale, statistics } = look;
  const { field, unit } = style;
  let hasGaps = values.some((value) => scale.indexOf(value) < 0);
  let choice: Choice = { type: "singleSymbol", colours: [plain.colour], list: "" };
  if (field) {
    const coloured = { style, scale, unit, statistics: statistics.get(field)! };
    if (style.scale.type === "categories") {
      const present = values.filter((value) => scale.indexOf(value) >= 0) as (number | string)[];
      if (present.length > MAX_CATEGORIES) {
        hasGaps = true;
        note(`Only ${MAX_CATEGORIES} different values get colours. The others are drawn in grey.`);
      }
      choice = byCategories(field, coloured, present.slice(0, MAX_CATEGORIES), hasGaps);
    } else choice = byClasses(field, coloured, hasGaps);
    if (scale.bar) note(`The colour ramp has become ${RAMP_CLASSES} steps between the same ends.`);
  }
  const marks = choice.colours.map((colour) => ({ ...plain, colour }));
  if (hasGaps) marks.push({ ...plain, ...Marker.NO_VALUE });
  const expressions = byField(look, plain);
  const symbols = marks.map((mark, i) => symbolOf(String(i), mark, expressions));
  const attributes = { type: choice.type, attr: field };
  return tag("renderer-v2", attributes, choice.list, tag("symbols", {}, ...symbols));
}

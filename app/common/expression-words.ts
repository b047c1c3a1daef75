// What an expression's editor offers. Each function is shown as it is called, with what it gives.
import type { ExpressionSpec } from "../contract/param-spec.ts";

const NUMBERS = {
  "if(c, x, y)": "x where c is true, else y",
  "fill(x, y)": "y where x is empty",
  "isnodata(x)": "1 where x is empty",
  "abs(x)": "size without the sign",
  "round(x)": "nearest whole number",
  "floor(x)": "rounded down",
  "ceil(x)": "rounded up",
  "min(x, y)": "the lesser",
  "max(x, y)": "the greater",
  "sqrt(x)": "square root",
  "exp(x)": "e to the power",
  "ln(x)": "natural logarithm",
  "log10(x)": "logarithm to base 10",
  "sin(x)": "of radians",
  "cos(x)": "of radians",
  "tan(x)": "of radians",
  "asin(x)": "in radians",
  "acos(x)": "in radians",
  "atan(x)": "in radians",
  "atan2(y, x)": "in radians",
};

const PLACE = { "area()": "area", "x()": "easting of the centre", "y()": "northing of the centre" };

const ROWS = {
  ...PLACE,
  "length()": "length or perimeter",
  "row()": "number of the row",
  "concat(t, t)": "joined as text",
  "contains(t, t)": "1 if the first holds the second",
  "starts_with(t, t)": "1 if the first starts so",
  "ends_with(t, t)": "1 if the first ends so",
  "lower(t)": "in small letters",
  "upper(t)": "in capitals",
  "trim(t)": "without outer spaces",
  "len(t)": "number of characters",
  "substr(t, first, count)": "a part, from 1",
  "replace(t, old, new)": "with a part replaced",
  "number(t)": "text as a number",
  "text(x)": "a number as text",
};

const totals = (of: string) => ({
  "sum(x)": `sum of the ${of}`,
  "mean(x)": `mean of the ${of}`,
  "min(x)": `least of the ${of}`,
  "max(x)": `greatest of the ${of}`,
  "count(x)": `${of} with a value`,
});

export const OFFERED_FUNCTIONS: Record<ExpressionSpec["over"], Record<string, string>> = {
  points: NUMBERS,
  cells: { ...NUMBERS, ...totals("bands"), ...PLACE },
  rows: { ...ROWS, ...NUMBERS },
  groups: {
    ...totals("rows"),
    "median(x)": "median of the rows",
    "sd(x)": "standard deviation",
    "first(x)": "first value",
    ...ROWS,
    ...NUMBERS,
  },
};

/** In double quotes, unless it is a plain word. */
export const nameInExpression = (name: string) =>
  /^(?!(and|or|not|in)$)[\p{L}_][\p{L}\p{N}_]*$/iu.test(name) ? name : `"${name}"`;

export const textInExpression = (text: string) => `'${text.replaceAll("'", "''")}'`;

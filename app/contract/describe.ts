// Declarations in words, for `--help`, the reference page, the report and the toolbox.
import type { Json } from "./data.ts";
import type { ParamSpec } from "./param-spec.ts";
import type { ToolSpec } from "./tool.ts";
import { describeNumber } from "./validate.ts";

/** What a parameter takes, such as "a number above 0, in cells". */
export function describeType(spec: ParamSpec): string {
  switch (spec.kind) {
    case "number":
      return describeNumber(spec) + (spec.unit ? `, in ${spec.unit}` : "");
    case "choice":
      return Object.keys(spec.options).join(", ");
    case "input":
      return `a ${spec.accepts.join(" or ")}`;
    case "list":
      return spec.places ? spec.places.join(",") : `a list, each ${describeType(spec.item)}`;
    case "object":
      return `KEY=VALUE for ${Object.keys(spec.fields).join(", ")}`;
    case "record":
      return `NAME=VALUE, each ${describeType(spec.value)}`;
    case "either":
      return spec.options.map(describeType).join(", or ");
    default:
      return {
        boolean: "true or false",
        text: "text",
        band: "a band's number",
        field: "a column's name",
        crs: "a CRS, such as EPSG:32633",
        extent: "west,south,east,north",
        point: "x,y",
        points: "a list of x,y",
      }[spec.kind];
  }
}

/** A parameter's value in full, with the label of a choice. */
export function describeValue(spec: ParamSpec | undefined, value: Json): string {
  if (spec?.kind === "choice" && typeof value === "string") return spec.options[value] ?? value;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) {
    const item = spec?.kind === "list" ? spec.item : undefined;
    return value
      .map((each) => describeValue(item, each))
      .join(value.some(Array.isArray) ? "; " : ", ");
  }
  if (typeof value === "object" && value !== null) {
    return Object.entries(value)
      .map(([key, each]) => `${key}: ${describeValue(undefined, each)}`)
      .join("; ");
  }
  return spec?.kind === "number" && spec.unit ? `${value} ${spec.unit}` : String(value);
}

/** The tools that have every word, those that have them in their title first. */
export function searchTools(tools: ToolSpec[], query: string): ToolSpec[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const has = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  const rank = ({ id, title, tags = [], summary }: ToolSpec) =>
    [
      title,
      `${title} ${id} ${tags.join(" ")}`,
      `${title} ${id} ${tags.join(" ")} ${summary}`,
    ].findIndex(has);
  return tools.filter((tool) => rank(tool) >= 0).sort((a, b) => rank(a) - rank(b));
}

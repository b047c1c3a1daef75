// Declarations in words, for `--help`, the reference page and the report.
import type { Json } from "../contract/data.ts";
import type { ParamSpec, ParamSpecs } from "../contract/param-spec.ts";
import type { ToolSpec } from "../contract/tool.ts";
import { describeNumber } from "./validate.ts";
import { withStepTitles } from "./workflows/step-words.ts";

/** What a parameter takes, such as "a number above 0, in cells". */
export function describeType(spec: ParamSpec): string {
  switch (spec.kind) {
    case "number":
      return describeNumber(spec) + (spec.unit ? `, in ${spec.unit}` : "");
    case "choice":
      return Object.keys(spec.options).join(", ");
    case "input":
      return `a ${spec.accepts.join(" or ")}${spec.tiles ? ", or a list or folder of tiles" : ""}`;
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
        band: "a band's number, name or time",
        dataset: "a dataset's name or role",
        field: "a column's name",
        crs: "a CRS, such as EPSG:32633",
        extent: "west,south,east,north",
        point: "x,y",
        points: "a list of x,y",
      }[spec.kind];
  }
}

/** The specification of a part of a value, or of the alternative that it is. */
function specOfPart(spec: ParamSpec | undefined, key?: string): ParamSpec | undefined {
  if (spec?.kind === "list") return spec.item;
  if (spec?.kind === "input") return spec;
  if (spec?.kind === "record") return spec.value;
  return spec?.kind === "object" && key !== undefined ? spec.fields[key] : undefined;
}

const labelIn = ({ labels = {} }: { labels?: Record<string, string> }, id: string) =>
  Object.hasOwn(labels, id) ? labels[id] : undefined;

/** A parameter's value in full, with the label of a choice. `nameOf` may shorten an input's path. */
export function describeValue(
  given: ParamSpec | undefined,
  value: Json,
  nameOf = (path: string) => path,
): string {
  const kind = { number: "number", string: "input" }[typeof value as string];
  const spec = given?.kind === "either" ? given.options.find((each) => each.kind === kind) : given;
  if (value === null) return "–";
  if (spec?.kind === "choice" && typeof value === "string") return spec.options[value] ?? value;
  if (spec?.kind === "text" && typeof value === "string") return labelIn(spec, value) ?? value;
  if (spec?.kind === "input" && typeof value === "string") return nameOf(value);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) {
    return value
      .map((each) => describeValue(specOfPart(spec), each, nameOf))
      .join(value.some(Array.isArray) ? "; " : ", ");
  }
  if (typeof value === "object") {
    const describeEntry = ([key, each]: [string, Json]) => {
      const part = specOfPart(spec, key);
      const label =
        spec?.kind === "object" ? part?.label : spec?.kind === "record" ? labelIn(spec, key) : key;
      return `${label ?? key}: ${describeValue(part, each, nameOf)}`;
    };
    return Object.entries(value).map(describeEntry).join("; ");
  }
  return spec?.kind === "number" && spec.unit ? `${value} ${spec.unit}` : String(value);
}

/** Drops the id in `Cell size ("cellSize")`. Other words in such brackets may be the user's own. */
function withoutIds(message: string, tools: Pick<ToolSpec, "params">[]): string {
  return message.replace(/ \("(\w+)"\)/g, (aside, id: string, at: number) => {
    const isId = message[at - 1] === "”" || tools.some(({ params }) => Object.hasOwn(params, id));
    return isId ? "" : aside;
  });
}

/** Drops `(method = tin)`, which tells the command line how to make the choice just named. */
function withoutSettings(message: string, tools: ToolSpec[]): string {
  return message.replace(/(?<=") \((\w+) = ([\w.-]+)\)/g, (aside, id: string, value: string) => {
    const isChoice = ({ params: { [id]: spec } }: ToolSpec) =>
      spec?.kind === "choice" && Object.hasOwn(spec.options, value);
    return tools.some(isChoice) ? "" : aside;
  });
}

/** A message names parameters and tools by their ids, for the command line. A dialog shows labels. */
export function withLabels(
  message: string,
  tool: Pick<ToolSpec, "params" | "workflow"> | undefined,
  tools: ToolSpec[],
): string {
  if (tool?.workflow) {
    const findTool = (id: string) => tools.find((each) => each.id === id);
    // Beside its own inputs, it speaks of the parameters of its steps.
    const ofSteps = Object.values(tool.workflow.steps).map((step) => findTool(step.tool)?.params);
    const params: ParamSpecs = Object.assign({}, ...ofSteps, tool.params);
    return withLabels(withStepTitles(message, tool.workflow, findTool), { params }, tools);
  }
  const text = withoutIds(withoutSettings(message, tools), tool ? [tool] : tools);
  // What stands in quotes is the user's own text. A word with a dot in it is an id or a file's name.
  return text.replace(/"[^"]*"| \(([\w.-]+)\)|[\w-]+(?:\.[\w-]+)*/g, (word, aside?: string) => {
    const id = aside ?? word;
    const isParameter = /[a-z][A-Z]/.test(id) && tool && Object.hasOwn(tool.params, id);
    const label = isParameter ? tool.params[id].label : tools.find((each) => each.id === id)?.title;
    return label === undefined ? word : aside ? "" : `“${label}”`;
  });
}

export function crsText(crs: string | null, name = ""): string {
  if (crs === null) return "No CRS";
  return /^\w+:\S+$/.test(crs) ? `${name} (${crs})` : name;
}

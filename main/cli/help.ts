import { describeType } from "../../app/common/describe.ts";
import { withUnit } from "../../app/common/numbers.ts";
import type { ParamSpec } from "../../app/contract/param-spec.ts";
import { isRequired } from "../../app/common/param-rules.ts";
import { searchTools } from "../../app/common/tool-search.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";
import { allToolSpecs, manifest } from "../../app/engine/installation.ts";
import { aligned } from "./output.ts";

const listed = (tools: ToolSpec[]) => aligned(tools.map(({ id, summary }) => [id, summary]));

/** All tools by module, or those that match, the best first. */
export function printTools(words: string[], { json }: { json?: boolean }): void {
  const query = words.join(" ");
  const matches = searchTools(allToolSpecs(), query);
  if (json) return console.log(JSON.stringify(matches));
  if (matches.length === 0) return console.log(`No tool matches "${query}".`);
  const parts = query
    ? [listed(matches)]
    : manifest().catalogue.map(({ title, tools }) => `${title}\n${listed(tools)}`);
  console.log([...parts, "`thalweg run TOOL --help` describes one."].join("\n\n"));
}

export function flagHelp(spec: ParamSpec): string {
  const presence = isRequired(spec)
    ? "; required"
    : spec.default === undefined
      ? ""
      : `; by default ${JSON.stringify(spec.default)}`;
  return `${spec.label}. ${spec.help ?? ""} (${describeType(spec)}${presence})`;
}

/** The part of a tool's `--help` that follows its flags. */
export function resultHelp({ values, outputs, citations = [] }: ToolSpec): string {
  const section = (title: string, rows: [string, string][]) =>
    rows.length ? `\n${title}:\n${aligned(rows)}\n` : "";
  return [
    section(
      "Values",
      Object.entries(values).map(([name, { label, unit }]) => [name, withUnit(label, unit)]),
    ),
    section(
      "Outputs",
      Object.entries(outputs).map(([name, { label, kind }]) => [name, `${label} (${kind})`]),
    ),
    citations.length > 0
      ? `\nMethod:\n${citations.map((citation) => `  ${citation}\n`).join("")}`
      : "",
    "\nA list is written with commas or as JSON. Repeat a flag for several files, points or KEY=VALUE pairs.",
  ].join("");
}

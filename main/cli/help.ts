import { describeType, searchTools } from "../../app/common/describe.ts";
import { withUnit } from "../../app/common/numbers.ts";
import type { ParamSpec } from "../../app/contract/param-spec.ts";
import { isRequired } from "../../app/common/param-rules.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";
import { manifest } from "../../app/engine/installation.ts";
import { aligned } from "./output.ts";

export function printTools(words: string[], { json }: { json?: boolean }): void {
  const modules = manifest()
    .catalogue.map((module) => ({ ...module, tools: searchTools(module.tools, words.join(" ")) }))
    .filter(({ tools }) => tools.length > 0);
  if (json) return console.log(JSON.stringify(modules.flatMap(({ tools }) => tools)));
  if (modules.length === 0) return console.log(`No tool matches "${words.join(" ")}".`);
  for (const { title, tools } of modules) {
    console.log(`${title}\n${aligned(tools.map(({ id, summary }) => [id, summary]))}\n`);
  }
  console.log("`thalweg run TOOL --help` describes one.");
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

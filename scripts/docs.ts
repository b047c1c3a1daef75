// Writes the tool reference from the declarations. With --check, fails if it is out of date.
// With --release, also records the public names that later versions must keep.
import fs from "node:fs";
import path from "node:path";
import { describeType } from "../app/common/describe.ts";
import { withUnit } from "../app/common/numbers.ts";
import type { ParamSpec } from "../app/contract/param-spec.ts";
import { isRequired } from "../app/common/param-rules.ts";
import type { Catalogue, ToolSpec } from "../app/contract/tool.ts";
import { buildCatalogue } from "../app/engine/registry.ts";
import { recordNames } from "./public-names.ts";
import { ROOT } from "./support.js";

const FOLDER = path.join(ROOT, "docs/tools");
const NOTICE = "<!-- Written by `npm run docs` from the tools' declarations. -->";

const plain = (text: string) => text.replace(/[|<*]/g, "\\$&");

function table(header: string[], rows: string[][]): string[] {
  const lines = [header, header.map(() => "---"), ...rows].map(
    (cells) => `| ${cells.join(" | ")} |`,
  );
  return rows.length > 0 ? [lines.join("\n")] : [];
}

function parameterRow([name, spec]: [string, ParamSpec]): string[] {
  const fallback = spec.default === undefined ? "" : `\`${JSON.stringify(spec.default)}\``;
  return [
    `\`${name}\``,
    plain(describeType(spec)),
    isRequired(spec) ? "required" : fallback,
    plain(`${spec.label}. ${spec.help ?? ""}`.trim()),
  ];
}

function toolSection({
  id,
  title,
  summary,
  help,
  params,
  values,
  outputs,
  citations = [],
}: ToolSpec): string[] {
  return [
    `## ${id}`,
    `**${title}.** ${plain(summary)}`,
    plain(help),
    ...table(
      ["Parameter", "Takes", "Default", "Meaning"],
      Object.entries(params).map(parameterRow),
    ),
    ...table(
      ["Value", "Meaning"],
      Object.entries(values).map(([name, { label, unit }]) => [
        `\`${name}\``,
        plain(withUnit(label, unit)),
      ]),
    ),
    ...table(
      ["Output", "Kind", "Meaning"],
      Object.entries(outputs).map(([name, { kind, label }]) => [`\`${name}\``, kind, plain(label)]),
    ),
    ...(citations.length > 0
      ? [citations.map((citation) => `- ${plain(citation)}`).join("\n")]
      : []),
  ];
}

function pagesOf(catalogue: Catalogue): Map<string, string[]> {
  const index = catalogue.flatMap(({ id: module, title, tools }) => [
    `## ${title}`,
    ...table(
      ["Tool", "What it does"],
      tools.map(({ id, summary }) => [
        `[\`${id}\`](${module}.md#${id.replace(".", "")})`,
        plain(summary),
      ]),
    ),
  ]);
  return new Map([
    ["README.md", ["# Tool reference", ...index]],
    ...catalogue.map(({ id, title, summary, tools }): [string, string[]] => [
      `${id}.md`,
      [`# ${title}`, summary, ...tools.flatMap(toolSection)],
    ]),
  ]);
}

fs.mkdirSync(FOLDER, { recursive: true });
const catalogue = await buildCatalogue();
if (process.argv.includes("--release")) recordNames(catalogue);
for (const [name, parts] of pagesOf(catalogue)) {
  const [file, text] = [path.join(FOLDER, name), `${[NOTICE, ...parts].join("\n\n")}\n`];
  if (!process.argv.includes("--check")) fs.writeFileSync(file, text);
  else if (!fs.existsSync(file) || fs.readFileSync(file, "utf8") !== text) {
    console.error(`docs/tools/${name} is out of date. Run \`npm run docs\`.`);
    process.exitCode = 1;
  }
}

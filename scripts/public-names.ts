// The names that a program written against a release can rely on.
import fs from "node:fs";
import path from "node:path";
import type { ParamSpec } from "../app/contract/param-spec.ts";
import type { Catalogue } from "../app/contract/tool.ts";
import { ROOT } from "./support.js";

/** A line for each tool: its id, and then its names. */
const RELEASED = path.join(ROOT, "tests/fixtures/released-names.txt");

export type NamesByTool = Record<string, string[]>;

function namesIn(name: string, spec: ParamSpec): string[] {
  switch (spec.kind) {
    case "choice":
      return Object.keys(spec.options).map((option) => `${name}=${encodeURIComponent(option)}`);
    case "list":
      return namesIn(name, spec.item);
    case "either":
      return spec.options.flatMap((option) => namesIn(name, option));
    case "object":
      return Object.entries(spec.fields).flatMap(([key, field]) =>
        // The table options are the same for every tool, and have tests of their own.
        spec.editor === "table-options"
          ? [name]
          : namesIn(`${name}.${encodeURIComponent(key)}`, field),
      );
    default:
      return [name];
  }
}

export function publicNames(catalogue: Catalogue): NamesByTool {
  const tools = catalogue.flatMap((module) => module.tools);
  return Object.fromEntries(
    tools.map(({ id, params, values, outputs }) => [
      id,
      [
        ...Object.entries(params).flatMap(([name, spec]) => namesIn(name, spec)),
        ...Object.keys(values).map((name) => `value:${name}`),
        ...Object.keys(outputs).map((name) => `output:${name}`),
      ],
    ]),
  );
}

export function releasedNames(): NamesByTool {
  const lines = fs.readFileSync(RELEASED, "utf8").split("\n").filter(Boolean);
  return Object.fromEntries(
    lines.map((line) => line.split(" ")).map(([id, ...names]) => [id, names]),
  );
}

/** Adds today's names to the released ones. None is ever taken away. */
export function recordNames(catalogue: Catalogue): void {
  const [before, now] = [releasedNames(), publicNames(catalogue)];
  const lines = Object.keys({ ...before, ...now }).map((id) =>
    [id, ...new Set([...(before[id] ?? []), ...(now[id] ?? [])])].join(" "),
  );
  fs.writeFileSync(RELEASED, `${lines.join("\n")}\n`);
}

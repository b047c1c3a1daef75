// A file in the way is refused when a tool names it, so a long run has to name its files first.
import fs from "node:fs";
import { expect, test } from "vitest";
import { execute } from "../../../app/engine/jobs/execute.ts";
import { MODULES } from "../../../app/engine/registry.ts";
import { scratchFolder } from "../../support/files.ts";
import { paramsFor } from "./made-up-site.ts";

const modules = await Promise.all(Object.values(MODULES).map((load) => load()));
const tools = modules.flatMap((module) => module.default.tools).filter((tool) => tool.inPieces);

test.for(tools)("$id names all that it writes, and no more, before its pieces", async (tool) => {
  const [outputs, scratch] = [scratchFolder(), scratchFolder()];
  const named = new Set();
  let early;
  await execute(
    tool,
    paramsFor(tool, "cloud", () => ({})),
    {
      ...{ outputs, scratch, cwd: scratch },
      onOutput: (name) => named.add(name),
      onPieces: () => (early ??= [...named]),
    },
  );
  // A table's .prj is written with the table.
  const written = fs.readdirSync(outputs).filter((name) => !name.endsWith(".prj"));
  expect(early.sort()).toEqual(written.sort());
});

import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { writeChannel, writeDem, writeStableGround } from "../../resources/samples/river/data.ts";
import { asFlags, thalweg } from "../support/command.ts";
import { scratchFolder } from "../support/files.ts";

test("the repeat survey gives what its steps give singly", async () => {
  const cwd = scratchFolder();
  const run = async (tool, params) =>
    (await thalweg(["run", tool, ...asFlags(params), "--json"], { cwd })).json();
  const [before, after] = [0, 1].map((year) => writeDem(path.join(cwd, `${year}.tif`), year));
  const stable = writeStableGround(path.join(cwd, "stable.gpkg"));
  const centreline = await run("river.centreline", writeChannel(path.join(cwd, "channel.gpkg")));
  const reaches = { line: centreline.outputs.line, reachLength: 300, width: 110 };
  const params = { before, stable, ...reaches, minChange: 0.2, systematicError: 0.02 };

  const align = await run("geo.coregister", { reference: before, dem: after, stable });
  const budget = await run("river.budget", { ...params, after: align.outputs.raster });
  expect(budget.values.zones).toBeGreaterThan(1);

  const whole = await run("workflow.repeat-survey", { ...params, after });
  expect(whole.values).toEqual({ align: align.values, budget: budget.values });
  expect(fs.readFileSync(whole.outputs["budget.table"])).toEqual(
    fs.readFileSync(budget.outputs.table),
  );
});

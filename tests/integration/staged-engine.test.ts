import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { asFlags, quickPair } from "../support/command.ts";
import { ROOT, scratchFolder } from "../support/files.ts";

test("the engine, laid out as installers carry it, runs a tool with no Node on the PATH", () => {
  const engine = path.join(scratchFolder(), "Thalweg é");
  const staging = spawnSync(
    process.execPath,
    ["--import", "tsx", "scripts/stage.ts", engine, "--allow-system-gdal"],
    { cwd: ROOT, encoding: "utf8" },
  );
  expect(staging.status, staging.stderr).toBe(0);

  const args = [
    path.join(engine, "out/node/cli.js"),
    "run",
    "compare.fuzzy",
    ...asFlags(quickPair()),
    "--radius",
    "0",
    "--json",
  ];
  const { stdout } = spawnSync(path.join(engine, "node"), args, {
    cwd: scratchFolder(),
    env: { PATH: "" },
    encoding: "utf8",
  });
  expect(JSON.parse(stdout)).toMatchObject({ values: { similarity: 0.625 } });
  expect(fs.readFileSync(path.join(engine, "THIRD-PARTY-LICENCES.txt"), "utf8")).toMatch(
    /^gdal-async .*Apache-2.0/m,
  );
  expect(fs.existsSync(path.join(engine, "out/renderer/index.html"))).toBe(true);
}, 300_000);

import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../support/files.ts";

const PROGRAM = `
  import { gdal, queryRows } from "./app/io/gdal.ts";
  const dataset = gdal().drivers.get("GPKG").create("/vsimem/points.gpkg");
  dataset.layers.create("points", null, gdal().wkbPoint);
  let sum = 0;
  for (let i = 0; i < 5000; i++) sum += queryRows(dataset, "SELECT 2")[0].get(0);
  dataset.close();
  console.log(sum);`;

test("queries do not hang, whenever the garbage collector happens to run", () => {
  // With a collection every few allocations, some fall within calls that hold the dataset's lock.
  const flags = [
    "--gc-interval=97",
    "--gc-global",
    "--import",
    "tsx",
    "--input-type=module",
    "-e",
    PROGRAM,
  ];
  const options = { cwd: ROOT, encoding: "utf8", timeout: 60_000, killSignal: "SIGKILL" };
  expect(spawnSync(process.execPath, flags, options).stdout).toBe("10000\n");
}, 90_000);

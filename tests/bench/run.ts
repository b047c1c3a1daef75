// npm run bench [-- WORDS] [--quick] [--write]
// WORDS choose workloads by file, name or tool. --quick leaves out the one-core and tenfold runs.
// --write puts the rows into docs/performance.md, in place of those of the same workloads.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { rowsOf, titleOf } from "./rows.ts";
import { lineOf, publish, publishedRows, tablesOf } from "./tables.ts";

const flags = process.argv.slice(2).filter((word) => word.startsWith("--"));
const words = process.argv.slice(2).filter((word) => !word.startsWith("--"));

const workloads = [];
const chosen = [];
for (const file of fs.readdirSync(path.join(import.meta.dirname, "workloads")).sort()) {
  for (const workload of (await import(`./workloads/${file}`)).default) {
    const text = `${file} ${workload.name} ${workload.tool}`;
    workloads.push(workload);
    if (words.length === 0 || words.some((word) => text.includes(word))) chosen.push(workload);
  }
}

const measured = new Map();
function latestRows() {
  const published = publishedRows();
  return workloads.flatMap((workload) => {
    const title = titleOf(workload);
    const isOwn = ([first]) => (workload.tool ? first === title : first.startsWith(`${title}: `));
    return measured.get(workload) ?? published.filter(isOwn);
  });
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "thalweg-bench-"));
process.env.THALWEG_HOME = path.join(scratch, "home");
process.env.THALWEG_TEST_SCRATCH = scratch;
for (const workload of chosen) {
  const folder = fs.mkdtempSync(path.join(scratch, "workload-"));
  try {
    measured.set(workload, await rowsOf(workload, folder, { quick: flags.includes("--quick") }));
    console.error(measured.get(workload).map(lineOf).join("\n"));
    if (flags.includes("--write")) await publish(latestRows());
  } catch (error) {
    console.error(`${workload.name} failed: ${error.stack}`);
    process.exitCode = 1;
  }
  fs.rmSync(folder, { recursive: true, force: true });
}
fs.rmSync(scratch, { recursive: true, force: true });
console.log(await tablesOf([...measured.values()].flat()));

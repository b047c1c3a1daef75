// npm run bench [-- WORDS] [--scaling] [--write]
// WORDS choose workloads by file, name or tool. --scaling adds runs on one core and at ten times the
// size. --write puts the headline rows and the losses into docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { reportOf, rowsOf, titleOf } from "./rows.ts";
import { cellsOf, publish, publishedRows } from "./table.ts";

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

/** A workload that was not run keeps the rows that it has. */
function latestRows() {
  const published = publishedRows();
  return workloads.flatMap((workload) => {
    const title = titleOf(workload);
    const isOwn = ([first]) => (workload.tool ? first === title : first.startsWith(`${title}: `));
    const rows = measured.get(workload)?.filter(({ headline, ratio }) => headline || ratio < 1);
    return rows?.map(cellsOf) ?? published.filter(isOwn);
  });
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "thalweg-bench-"));
process.env.THALWEG_HOME = path.join(scratch, "home");
process.env.THALWEG_TEST_SCRATCH = scratch;
for (const workload of chosen) {
  const folder = fs.mkdtempSync(path.join(scratch, "workload-"));
  try {
    measured.set(
      workload,
      await rowsOf(workload, folder, { scaling: flags.includes("--scaling") }),
    );
    console.log(measured.get(workload).map(reportOf).join("\n"));
    if (flags.includes("--write")) await publish(latestRows());
  } catch (error) {
    console.error(`${workload.name} failed: ${error.stack}`);
    process.exitCode = 1;
  }
  fs.rmSync(folder, { recursive: true, force: true });
}
fs.rmSync(scratch, { recursive: true, force: true });

// npm run bench [-- WORDS] [--quick] [--write]
// WORDS choose workloads by file, name or tool. --quick leaves out the one-core and tenfold runs.
// --write puts the tables into docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { format } from "prettier";
import { ROOT } from "../support/files.ts";
import { bestOf, hasPackages, timeCommand, timeTool } from "./measure.ts";

const flags = process.argv.slice(2).filter((word) => word.startsWith("--"));
const words = process.argv.slice(2).filter((word) => !word.startsWith("--"));
const digits = (value, unit = "") =>
  Number.isFinite(value)
    ? `${value >= 100 ? Math.round(value) : value.toPrecision(value < 1 ? 2 : 3)}${unit}`
    : "";
const row = (cells) => `| ${cells.join(" | ")} |`;

function fastestPeer({ peers = [], baseline }, params, folder) {
  const timed = peers.flatMap((peer) => {
    const command = hasPackages(peer.packages) ? peer.command(params, folder) : undefined;
    if (!command)
      console.error(
        `  ${peer.name} is left out: it needs ${peer.packages?.join(" ") ?? "its path"}.`,
      );
    if (!command) return [];
    const once = () => {
      const { seconds, stdout } = timeCommand(command, folder);
      return { seconds: peer.timesItself ? Number(stdout.trim().split("\n").at(-1)) : seconds };
    };
    return [{ name: peer.name, ...bestOf(once) }];
  });
  return (
    timed.sort((a, b) => a.seconds - b.seconds)[0] ??
    (baseline && { ...baseline, name: `${baseline.name} (stated)` })
  );
}

function verdict({ target = {} }, ratio, megabytes) {
  const missed = (holds) => (holds ? "" : " **missed**");
  return [
    target.ratio && `${target.ratio}×${missed(ratio >= target.ratio)}`,
    target.megabytes && `${target.megabytes} MB${missed(megabytes <= target.megabytes)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

async function toolRow(workload, folder) {
  const params = await workload.prepare(folder, 1);
  const usual = timeTool(workload.tool, params, folder);
  workload.check?.(usual.values);
  const peer = fastestPeer(workload, params, folder);
  const ratio = peer?.seconds / usual.work;
  const full = !flags.includes("--quick");
  const oneCore =
    full &&
    process.platform === "linux" &&
    timeTool(workload.tool, params, folder, { oneCore: true });
  const large = path.join(folder, "tenfold");
  fs.mkdirSync(large);
  const tenfold =
    full && workload.grows && timeTool(workload.tool, await workload.prepare(large, 10), large);
  return row([
    `\`${workload.tool}\`: ${workload.name}`,
    digits(usual.seconds),
    digits(usual.work),
    digits(usual.megabytes),
    peer ? `${peer.name}: ${digits(peer.seconds)}` : "",
    peer ? `${digits(ratio, "×")} (${digits(peer.seconds / usual.seconds, "×")})` : "",
    oneCore ? digits(oneCore.work / usual.work, "×") : "",
    tenfold
      ? `${digits(tenfold.work / usual.work, "×")}, ${digits(tenfold.megabytes / usual.megabytes, "×")}`
      : "",
    verdict(workload, ratio, usual.megabytes),
  ]);
}

async function measurementRows(workload, folder) {
  return (await workload.measure(folder)).map(({ label, value, unit, limit }) => {
    const target =
      limit === undefined ? "" : `${limit} ${unit}${value <= limit ? "" : " **missed**"}`;
    return row([`${workload.name}: ${label}`, digits(value, ` ${unit}`), target]);
  });
}

const tools = [];
const measurements = [];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "thalweg-bench-"));
process.env.THALWEG_HOME = path.join(scratch, "home");
for (const file of fs.readdirSync(path.join(import.meta.dirname, "workloads")).sort()) {
  for (const workload of (await import(`./workloads/${file}`)).default) {
    const text = `${file} ${workload.name} ${workload.tool}`;
    if (words.length > 0 && !words.some((word) => text.includes(word))) continue;
    const folder = fs.mkdtempSync(path.join(scratch, "workload-"));
    try {
      const rows = workload.tool
        ? [await toolRow(workload, folder)]
        : await measurementRows(workload, folder);
      (workload.tool ? tools : measurements).push(...rows);
      console.error(rows.join("\n"));
    } catch (error) {
      console.error(`${workload.name} failed: ${error.stack}`);
      process.exitCode = 1;
    }
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
fs.rmSync(scratch, { recursive: true, force: true });

const table = (header, rows) =>
  rows.length ? [row(header), row(header.map(() => "-")), ...rows, ""] : [];
const report = await format(
  [
    `Measured on ${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}, with Node ${process.versions.node}.\n`,
    ...table(
      [
        "Workload",
        "Command, s",
        "Work, s",
        "Peak, MB",
        "Peer, s",
        "Ratio",
        "Second core",
        "Tenfold",
        "Target",
      ],
      tools,
    ),
    ...table(["Measurement", "Result", "Target"], measurements),
  ].join("\n"),
  { parser: "markdown" },
);
console.log(report);
if (flags.includes("--write")) {
  const page = path.join(ROOT, "docs/performance.md");
  const text = fs.readFileSync(page, "utf8");
  fs.writeFileSync(
    page,
    text.replace(/(?<=<!-- tables -->\n)[^]*(?=<!-- end of tables -->)/, () => `\n${report}\n`),
  );
}

// Runs one workload, and gives its rows of the tables as lists of cells.
import fs from "node:fs";
import path from "node:path";
import { bestOf, hasPackages, timeCommand, timeTool } from "./measure.ts";

const digits = (value, unit = "") =>
  Number.isFinite(value)
    ? `${value >= 100 ? Math.round(value) : value.toPrecision(value < 1 ? 2 : 3)}${unit}`
    : "";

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
    const { seconds } = bestOf(once);
    console.error(`  ${peer.name}: ${digits(seconds, " s")}`);
    return [{ name: peer.name, seconds }];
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

/** In brackets the gain of the tool's longest kernel, where that is a tenth of the work or more. */
function gainOfCores(one, all) {
  const whole = digits(one.work / all.work, "×");
  const [[name, seconds] = []] = Object.entries(one.kernels).sort((a, b) => b[1] - a[1]);
  return seconds > one.work / 10
    ? `${whole} (\`${name}\` ${digits(seconds / all.kernels[name], "×")})`
    : whole;
}

async function growthOf({ tool, prepare, grows }, usual, parent) {
  const folder = path.join(parent, "other-size");
  fs.mkdirSync(folder);
  const other = timeTool(tool, await prepare(folder, grows === true ? 10 : 0.1), folder);
  const [small, large] = grows === true ? [usual, other] : [other, usual];
  return `${digits(large.work / small.work, "×")}, ${digits(large.megabytes / small.megabytes, "×")}`;
}

export const titleOf = ({ tool, name }) => (tool ? `\`${tool}\`: ${name}` : name);

async function toolRow(workload, folder, quick) {
  const params = await workload.prepare(folder, 1);
  const usual = timeTool(workload.tool, params, folder);
  workload.check?.(usual.values);
  const peer = fastestPeer(workload, params, folder);
  const ratio = peer?.seconds / usual.seconds;
  const oneCore =
    !quick &&
    process.platform === "linux" &&
    timeTool(workload.tool, params, folder, { oneCore: true });
  const growth = !quick && workload.grows ? await growthOf(workload, usual, folder) : "";
  return [
    titleOf(workload),
    digits(usual.seconds),
    digits(usual.work),
    digits(usual.megabytes),
    peer ? `${peer.name}: ${digits(peer.seconds)}` : "",
    peer ? digits(ratio, "×") : "",
    oneCore ? gainOfCores(oneCore, usual) : "",
    growth,
    verdict(workload, ratio, usual.megabytes),
  ];
}

async function measurementRows(workload, folder) {
  return (await workload.measure(folder)).map(({ label, value, unit, limit, least }) => {
    const isMissed = value > limit || value < least;
    const target =
      (limit ?? least) ? `${limit ?? least} ${unit}${isMissed ? " **missed**" : ""}` : "";
    return [`${workload.name}: ${label}`, digits(value, ` ${unit}`), target];
  });
}

export async function rowsOf(workload, folder, { quick }) {
  return workload.tool
    ? [await toolRow(workload, folder, quick)]
    : measurementRows(workload, folder);
}

// Runs one workload, and gives its rows: a title, the figures, and `details` in words.
import fs from "node:fs";
import path from "node:path";
import { bestOf, hasPackages, timeCommand, timeTool } from "./measure.ts";

export const digits = (value, unit = "") =>
  Number.isFinite(value)
    ? `${value >= 100 ? Math.round(value) : value.toPrecision(value < 1 ? 2 : 3)}${unit}`
    : "";

function fastestPeer({ peers = [] }, params, folder) {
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
    return [{ name: peer.timesItself ? `${peer.name} †` : peer.name, seconds }];
  });
  return timed.sort((a, b) => a.seconds - b.seconds)[0];
}

const verdict = (aim, holds) => `target ${aim} ${holds ? "met" : "MISSED"}`;

function verdicts({ target = {} }, { ratio, seconds, megabytes }) {
  return [
    target.ratio && ratio && verdict(`${target.ratio}×`, ratio >= target.ratio),
    target.seconds && verdict(digits(target.seconds, " s"), seconds <= target.seconds),
    target.megabytes && verdict(`${target.megabytes} MB`, megabytes <= target.megabytes),
  ];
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
  return `${digits(large.work / small.work, "×")} the work and ${digits(large.megabytes / small.megabytes, "×")} the memory`;
}

export const titleOf = ({ tool, name }) => (tool ? `\`${tool}\`: ${name}` : name);

async function scalingOf(workload, params, usual, folder) {
  const oneCore =
    process.platform === "linux" && timeTool(workload.tool, params, folder, { oneCore: true });
  return [
    oneCore && `a second core gains ${gainOfCores(oneCore, usual)}`,
    workload.grows && `ten times the input takes ${await growthOf(workload, usual, folder)}`,
  ];
}

async function toolRow(workload, folder, scaling) {
  const params = await workload.prepare(folder, 1);
  const usual = timeTool(workload.tool, params, folder);
  workload.check?.(usual.values);
  const { seconds, megabytes, work } = usual;
  const peer = fastestPeer(workload, params, folder);
  const ratio = peer?.seconds / seconds;
  const details = [
    `${digits(seconds, " s")} (${digits(work, " s")} of work)`,
    digits(megabytes, " MB"),
    peer && `${digits(ratio, "×")} against ${peer.name}`,
    ...verdicts(workload, { ratio, seconds, megabytes }),
    ...(scaling ? await scalingOf(workload, params, usual, folder) : []),
  ];
  const { headline } = workload;
  return { title: titleOf(workload), headline, seconds, megabytes, peer, ratio, details };
}

async function measurementRows(workload, folder) {
  return (await workload.measure(folder)).map(({ label, value, unit, limit, least, headline }) => ({
    title: `${workload.name}: ${label}`,
    headline,
    seconds: unit === "s" ? value : undefined,
    megabytes: unit === "MB" ? value : undefined,
    details: [
      digits(value, ` ${unit}`),
      limit && verdict(`${limit} ${unit}`, value <= limit),
      least && verdict(`${least} ${unit}`, value >= least),
    ],
  }));
}

export async function rowsOf(workload, folder, { scaling }) {
  return workload.tool
    ? [await toolRow(workload, folder, scaling)]
    : measurementRows(workload, folder);
}

export const reportOf = ({ title, details }) => `${title}: ${details.filter(Boolean).join("; ")}`;

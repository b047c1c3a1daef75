// Runs the model of fingerprint.unmix-bayes in JAGS, through its command line.
import fs from "node:fs";
import path from "node:path";
import {
  mixingModel,
  momentsOfSamples,
} from "../../app/modules/fingerprint/methods/bayes/model.ts";

/** Of each of four chains. They give about 1000 effective draws of the slowest share. */
const [WARM_UP, DRAWS] = [250, 750];

/** In R's dump format, where a matrix runs down its columns. */
function dumped(name, value) {
  if (!Array.isArray(value)) return `"${name}" <- ${value}\n`;
  const cells = value[0].flatMap((_, j) => value.map((row) => row[j]));
  return `"${name}" <- structure(c(${cells}), .Dim = c(${value.length}, ${value[0].length}))\n`;
}

/** JAGS gets its data ready scaled, and makes neither the sensitivity nor the checks. */
export function jagsCommand({ sources, targets }, folder) {
  const tracers = targets[0].map(String);
  const model = mixingModel(
    sources.map((rows) => momentsOfSamples("", rows)),
    { tracers },
  );
  const scales = model.pooledVariances.map(Math.sqrt);
  const scaled = (row) => row.map((value, j) => value / scales[j]);
  const data = {
    targets: targets.length,
    sources: sources.length,
    tracers: tracers.length,
    y: targets.map(scaled),
    means: model.means.map(scaled),
    covariances: model.covariances.map((rows) =>
      rows.flatMap((row, j) => scaled(row).map((value) => value / scales[j])),
    ),
    identity: [scales.flatMap((_, j) => scales.map((_, l) => Number(j === l)))],
  };
  const write = (name, lines) => fs.writeFileSync(path.join(folder, name), lines.join(""));
  write(
    "jags-data.R",
    Object.entries(data).map(([name, value]) => dumped(name, value)),
  );
  write("jags.cmd", [
    `model in "${path.join(import.meta.dirname, "peers/unmix.jags")}"\n`,
    'data in "jags-data.R"\ncompile, nchains(4)\ninitialize\n',
    `update ${WARM_UP}\nmonitor p\nupdate ${DRAWS}\ncoda *\n`,
  ]);
  return ["jags", "jags.cmd"];
}

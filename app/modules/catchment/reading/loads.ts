// The loads of a run, in kg a cell.
import { COVER } from "../../erosion/index.ts";
import type { Flow } from "./flow.ts";
import type { Run } from "./run.ts";

/** The value of a ditch in `sewers_id.rst`. */
const DITCH_ENDPOINT = 2;

export function readFlow(run: Run): Flow {
  return { ...run.results.routing(run), outKg: run.raster("sedimentOut") };
}

/** For the tools that do without it. `lacking` says what is then left empty. */
export function optionalFlow(run: Run, lacking: string): Flow | undefined {
  if (run.results.findText("routing") && run.results.findRaster("sedimentOut"))
    return readFlow(run);
  run.ini.feedback.warn(
    `The run wrote no routing.txt or no SediOut_kg, so ${lacking} is left empty. ` +
      'Run the model again with "write routing table" and "write sediment export" on.',
  );
  return undefined;
}

/** Both are positive. */
export function splitNet(netKg: Float64Array) {
  const [erosionKg, depositionKg] = [
    new Float64Array(netKg.length),
    new Float64Array(netKg.length),
  ];
  for (let cell = 0; cell < netKg.length; cell++) {
    if (netKg[cell] < 0) erosionKg[cell] = -netKg[cell];
    else depositionKg[cell] = netKg[cell];
  }
  return { erosionKg, depositionKg };
}

export function riverLoads(run: Run): Float64Array {
  const loads = run.raster("sedimentExport");
  for (let cell = 0; cell < loads.length; cell++)
    if (run.cover[cell] !== COVER.river) loads[cell] = 0;
  return loads;
}

/** What the sewers and the ditches that end the flow take in. Undefined if the run has neither. */
export function endpointLoads(run: Run) {
  const sewersKg = run.optionalRaster("sewerIn");
  if (!sewersKg) return undefined;
  const ditchesKg = new Float64Array(sewersKg.length);
  run.sideRaster("sewers_id.rst")?.forEach((type, cell) => {
    if (type === DITCH_ENDPOINT) [ditchesKg[cell], sewersKg[cell]] = [sewersKg[cell], 0];
  });
  return { sewersKg, ditchesKg };
}

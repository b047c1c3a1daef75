// Runs the model that an ini describes, in memory. All inputs are read and checked first.
import { step, type Feedback } from "../../common/feedback.ts";
import { calibrate, type CalibrationPlan, type CalibrationRun } from "./methods/calibration.ts";
import { drain, type Drainage } from "./methods/drainage.ts";
import { runStorm, type StormRun } from "./event/index.ts";
import type { Ini } from "./ini/ini.ts";
import {
  readCalibrationPlan,
  readKtc,
  readKtil,
  readLandscape,
  readSoil,
} from "./inputs/landscape.ts";
import { ModelMaps } from "./inputs/maps.ts";
import { readStorm } from "./inputs/storm.ts";
import type { Ktc, Soil } from "./model.ts";
import { Rivers, type RiverLoads } from "./methods/rivers.ts";
import { erosionPotential } from "./methods/rusle.ts";
import { Sediment } from "./methods/sediment.ts";
import { tillageErosion, type Tillage } from "./methods/tillage.ts";

/** A routing-only run has the first three parts. A normal one has `sediment` and `loads` too. */
export interface Simulation {
  /** In the domain. */
  cells: number;
  drainage: Drainage;
  rivers: Rivers;
  calibration?: CalibrationPlan & { runs: CalibrationRun[] };
  sediment?: Sediment;
  loads?: RiverLoads;
  tillage?: Tillage & { ktil: Float32Array };
  event?: StormRun;
}

export function routeSediment(drainage: Drainage, soil: Soil, ktc: Ktc): Sediment {
  const sediment = new Sediment(drainage, soil, erosionPotential(drainage, soil), ktc);
  sediment.noteCorrections();
  return sediment;
}

function simulateRouting(maps: ModelMaps, feedback: Feedback): Simulation {
  const drainage = drain(readLandscape(maps, { withSediment: false }), step(feedback, 0.2, 1));
  return { cells: maps.cells, drainage, rivers: new Rivers(drainage) };
}

function simulateCalibration(maps: ModelMaps, feedback: Feedback): Simulation {
  const plan = readCalibrationPlan(maps.ini);
  const [landscape, soil] = [readLandscape(maps), readSoil(maps)];
  const drainage = drain(landscape, step(feedback, 0.05, 0.2));
  const rivers = new Rivers(drainage);
  const runs = calibrate(
    drainage,
    rivers,
    soil,
    plan,
    step(feedback, 0.2, 1, "Trying pairs of ktc"),
  );
  return { cells: maps.cells, drainage, rivers, calibration: { ...plan, runs } };
}

function simulateSediment(maps: ModelMaps, feedback: Feedback): Simulation {
  const { ini } = maps;
  const [landscape, soil, ktc] = [readLandscape(maps), readSoil(maps), readKtc(maps)];
  const ktil = ini.get("calculate tillage erosion") ? readKtil(maps, soil) : undefined;
  const storm = ini.get("curve number") ? readStorm(maps, landscape) : undefined;
  if (!storm && ini.get("estimate clay content")) {
    feedback.warn(
      'The clay content was skipped, since it needs a storm. Switch "curve number" on to estimate it.',
    );
  }

  const beforeStorm = storm ? 0.2 : 1;
  const drainage = drain(landscape, step(feedback, 0.2 * beforeStorm, 0.8 * beforeStorm));
  feedback.progress(0.8 * beforeStorm, "Routing the sediment");
  const sediment = routeSediment(drainage, soil, ktc);
  const rivers = new Rivers(drainage);
  const loads = rivers.loads(sediment.inflowKg);
  rivers.noteCorrections(sediment.inflowKg, loads);
  return {
    cells: maps.cells,
    drainage,
    rivers,
    sediment,
    loads,
    tillage: ktil && { ktil, ...tillageErosion(drainage, ktil) },
    event:
      storm &&
      runStorm(drainage, storm, rivers.outlets, loads, step(feedback, 0.2, 1, "Running the storm")),
  };
}

/** Writes nothing. `runModel` also writes the results. */
export function simulate(ini: Ini, feedback = ini.feedback): Simulation {
  feedback.progress(0, "Reading the maps");
  const maps = new ModelMaps(ini);
  if (ini.get("only routing")) return simulateRouting(maps, feedback);
  if (ini.get("calibrate")) return simulateCalibration(maps, feedback);
  return simulateSediment(maps, feedback);
}

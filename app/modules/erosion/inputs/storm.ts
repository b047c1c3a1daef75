// The inputs of the event model.
import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { COVER } from "../cover.ts";
import type { Basin } from "../event/basin.ts";
import { Rain } from "../event/rain.ts";
import { OVERLAND_VELOCITY, type Storm } from "../event/storm.ts";
import type { Ini } from "../ini/ini.ts";
import { MAX_STORM_MINUTES } from "../ini/number-keys.ts";
import { bufferOutletAt, type Landscape } from "../model.ts";
import type { ModelMaps } from "./maps.ts";
import { readNumbers } from "./tables.ts";

const MAX_STORM_STEPS = 10_000_000;

const STEP = "desired timestep for model";

export function readRain(ini: Ini): Rain {
  return readNumbers(ini, "rainfall filename", 2, ({ columns: [minutes, depths], refusal }) => {
    const early = minutes.findIndex((minute, i) => i > 0 && minute <= minutes[i - 1]);
    if (early >= 0) throw refusal(early, 0, "is not later than the row before. Times must rise.");
    const late = minutes.findIndex((minute) => minute - minutes[0] > MAX_STORM_MINUTES);
    if (late >= 0) throw refusal(late, 0, "is over a year after the start. Give times in minutes.");
    const negative = depths.findIndex((depth) => depth < 0);
    if (negative >= 0) throw refusal(negative, 1, "is negative. Give the mm that fell, or 0.");
    if (!depths.some((depth) => depth > 0)) {
      throw new Refusal("it holds no rain. Give the mm that fell in its second column.");
    }
    if (minutes.length < 2) {
      throw new Refusal("one row does not say how long it rained. Add a dry row at the start.");
    }
    return new Rain(minutes, depths);
  });
}

function readTiming(ini: Ini, cellSize: number, rain: Rain) {
  const stepSeconds = ini.get(STEP);
  const limit = cellSize / OVERLAND_VELOCITY;
  if (stepSeconds >= limit) {
    throw ini.refusal(
      STEP,
      `is ${stepSeconds} s, in which runoff would cross a whole cell. Choose a time step below ${formatNumber(limit)} s.`,
    );
  }
  const inMinutes = ini.get("convert output");
  const outputSeconds = inMinutes ? 60 * ini.get("final timestep output") : stepSeconds;
  const stepsPerOutput = outputSeconds / stepSeconds;
  if (Math.abs(stepsPerOutput - Math.round(stepsPerOutput)) > 1e-9 * stepsPerOutput) {
    throw ini.refusal(
      "final timestep output",
      `is ${outputSeconds} s, which is not a multiple of the time step of ${stepSeconds} s. Change one of them.`,
    );
  }
  const seconds = 60 * Math.max(rain.lastMinute, ini.get("endtime model"));
  const outputSteps = Math.max(1, Math.ceil(seconds / outputSeconds - 1e-9));
  if (outputSteps * stepsPerOutput > MAX_STORM_STEPS) {
    throw ini.refusal(
      STEP,
      `makes more than ${formatNumber(MAX_STORM_STEPS)} steps. Choose a longer time step or a shorter run.`,
    );
  }
  return { stepSeconds, outputSeconds, outputSteps, inMinutes };
}

function readBasin(ini: Ini, n: number): Basin {
  const basin = {
    volumeM3: ini.get(`buffer ${n}/volume`),
    damHeightM: ini.get(`buffer ${n}/height dam`),
    damWidthM: ini.get(`buffer ${n}/width dam`),
    openingHeightM: ini.get(`buffer ${n}/height opening`),
    openingAreaM2: ini.get(`buffer ${n}/opening area`),
    dischargeCoefficient: ini.get(`buffer ${n}/discharge coefficient`),
  };
  if (basin.openingHeightM < basin.damHeightM) return basin;
  throw ini.refusal(
    `buffer ${n}/height opening`,
    `is at or above the dam's height of ${basin.damHeightM} m. Lower the opening.`,
  );
}

function warnAboutRiver({ feedback }: Ini, landscape: Landscape, storm: Storm): void {
  const { cellSize, cover, riverNetwork } = landscape;
  if (storm.streamVelocity * storm.stepSeconds > cellSize) {
    feedback.warn(
      `At a stream velocity of ${storm.streamVelocity} m/s water would cross more than a cell in a step. ` +
        `It is held to one, which slows the flood wave: choose a time step of at most ${formatNumber(cellSize / storm.streamVelocity)} s.`,
    );
  }
  if (!riverNetwork && cover.includes(COVER.river)) {
    feedback.warn(
      'Without "river routing" no water moves along the river, so an outlet gets only what flows into its own cell. Switch it on for a full hydrograph.',
    );
  }
}

export function readStorm(maps: ModelMaps, landscape: Landscape): Storm {
  const { ini } = maps;
  const { buffers, sewers, segments, manualOutlets } = landscape;
  const rain = readRain(ini);
  const storm: Storm = {
    rain,
    ...readTiming(ini, maps.cellSize, rain),
    alpha: ini.get("alpha"),
    beta: ini.get("beta"),
    antecedentMm: ini.get("5-day antecedent rainfall"),
    streamVelocity: ini.get("stream velocity"),
    sewerExitPercent: sewers ? ini.get("sewer exit") : 0,
    basins: (buffers?.list ?? []).map(({ outlet }, i) =>
      bufferOutletAt(buffers, outlet) ? readBasin(ini, i + 1) : undefined,
    ),
    parentClayPercent: ini.get("estimate clay content")
      ? ini.get("clay content parent material")
      : undefined,
    curveNumbers: maps.values("cn map filename", { on: "land", max: 100 }),
  };
  const sites = (manualOutlets?.length ?? 1) + (segments?.count ?? 0);
  requireMemory(
    32 * sites * storm.outputSteps,
    `Keeping ${storm.outputSteps} steps for ${sites} outlets and segments`,
    'Switch "convert output" on, with a longer output step.',
  );
  warnAboutRiver(ini, landscape, storm);
  return storm;
}

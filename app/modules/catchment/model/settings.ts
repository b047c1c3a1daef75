// The keys of a model's ini, other than those that name files.
import { colRowOf, STARTING_VALUES, type IniSettings } from "../../erosion/index.ts";
import { basinSettings } from "./basins.ts";
import type { Model } from "./build.ts";
import type { PrepareParams } from "./params.ts";

const FLEMISH_R = 1250;

const L_MODELS = { "van-oost": "Desmet1996_Vanoost2003", mccool: "Desmet1996_McCool" };
const S_MODELS = { nearing: "Nearing1997", mccool: "McCool1987" };
const CAPACITY_MODELS = { "van-oost": "VanOost2000", verstraeten: "Verstraeten2007" };

const writing = (...outputs: string[]) =>
  Object.fromEntries(outputs.map((output) => [`write ${output}`, true]));

/** Over the domain. A map of R takes its place in the run. */
export const meanErosivity = ({ erosivity }: Model) => erosivity?.mean ?? FLEMISH_R;

function general(params: PrepareParams, r: number): IniSettings {
  return {
    ...STARTING_VALUES,
    "input directory": ".",
    "output directory": "modeloutput",
    "l model": L_MODELS[params.lModel],
    "s model": S_MODELS[params.sModel],
    "tc model": CAPACITY_MODELS[params.capacityModel],
    "only routing": params.model === "routing",
    "r factor": r,
    "bulk density": params.bulkDensity,
    "max kernel": 50,
    "max kernel river": 100,
    "ktc low": params.ktcLow,
    "ktc high": params.ktcHigh,
    "ktc limit": params.ktcLimit,
    "ls correction": 1,
    "create ktc map": params.ktcSource === "engine",
    ...writing("slope", "aspect", "upstream area", "ls factor", "rusle"),
    ...writing("sediment export", "water erosion", "routing table"),
  };
}

function calibration({ ktcLowRange, ktcHighRange, steps }: PrepareParams): IniSettings {
  const [[ktclow_lower, ktclow_upper], [ktchigh_lower, ktchigh_upper]] = [
    ktcLowRange,
    ktcHighRange,
  ];
  return { calibrate: true, ktclow_lower, ktclow_upper, ktchigh_lower, ktchigh_upper, steps };
}

function event(storm: NonNullable<Model["storm"]>, params: PrepareParams): IniSettings {
  return {
    "curve number": true,
    alpha: 0.4,
    beta: 0.05,
    "stream velocity": params.streamVelocity,
    "5-day antecedent rainfall": Number(storm.antecedentMm.toPrecision(12)),
    "desired timestep for model": storm.timeStepS,
    "endtime model": storm.endMinute,
    ...writing("rainfall excess", "total runoff"),
  };
}

function forcedRouting({ forcedLinks, site }: Model): IniSettings {
  const settings: IniSettings = {
    "force routing": true,
    "number of forced routing": forcedLinks.length,
  };
  forcedLinks.forEach(({ from, to }, i) => {
    for (const [end, cell] of Object.entries({ from, target: to })) {
      const key = `forced routing ${i + 1}/${end}`;
      [settings[`${key} col`], settings[`${key} row`]] = colRowOf(site.grid, cell);
    }
  });
  return settings;
}

export function settingsOf(model: Model): IniSettings {
  const { params, feedback } = model.site;
  if (params.rFactor === undefined && params.model !== "routing") {
    feedback.warn(
      `No erosivity ("rFactor") was given, so R is ${FLEMISH_R}, which is for a year in Flanders. ` +
        (model.storm
          ? "With it, this one storm delivers the whole year's load: give the storm's own erosivity."
          : "Soil loss is proportional to it: give that of your region."),
    );
  }
  return {
    ...general(params, meanErosivity(model)),
    ...(params.model === "calibration" && calibration(params)),
    ...(model.storm && event(model.storm, params)),
    ...(model.rivers && { "river routing": true, "output per river segment": true }),
    ...(model.basins && basinSettings(model.basins.list)),
    ...(model.ditches && { "include ditches": true }),
    ...(model.dams && { "include dams": true }),
    ...(model.endpoints && { "include sewers": true, "sewer exit": 100 }),
    ...(model.forcedLinks.length > 0 && forcedRouting(model)),
    ...(model.outlets && { "manual outlet selection": true }),
  };
}

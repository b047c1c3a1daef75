// Builds a model in memory. Each layer is read once and laid on the grid once.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { composeCover } from "./cover.ts";
import { curveNumbers } from "./curve-numbers.ts";
import { coverFactors, describeStrip } from "./factors.ts";
import {
  readErodibility,
  readErosivity,
  readPractice,
  readTerrain,
  smoothWithin,
} from "./ground.ts";
import type { PrepareParams } from "./params.ts";
import { buildParcels } from "./parcels.ts";
import { buildRivers } from "./rivers.ts";
import { openSite } from "./site.ts";
import { readStorm } from "./storm.ts";
import { buildWorks } from "./works.ts";

function checkRanges(params: PrepareParams): void {
  for (const name of ["ktcLowRange", "ktcHighRange"] as const) {
    const [from, to] = params[name];
    if (from > to)
      throw new Refusal(
        `The range of the ${name === "ktcLowRange" ? "low" : "high"} ktc ("${name}") runs from ${from} down to ${to}. Give the lower end first.`,
        name,
      );
  }
}

export function buildModel(params: PrepareParams, feedback: Feedback) {
  checkRanges(params);
  feedback.progress(0, "Reading the terrain");
  const site = openSite(params, feedback);
  const erosivity = readErosivity(site);
  const storm = params.model === "event" ? readStorm(params, erosivity?.mean, feedback) : undefined;
  const terrain = readTerrain(site);
  const erodibility = readErodibility(site);
  const practice = readPractice(site);

  feedback.progress(0.4, "Laying out the rivers and the land use");
  const riverLayer = site.layer("rivers");
  const rivers = buildRivers(site, riverLayer, terrain.dtm);
  const stripLayer = site.layer("grassStrips");
  const parcels = buildParcels(site, stripLayer);
  const cover = composeCover(site, parcels, stripLayer, rivers?.numbers);
  const strips = stripLayer?.shapes.map((shape) => describeStrip(shape, params)) ?? [];

  feedback.progress(0.8, "Placing the measures");
  const dtm = params.smoothDtm ? smoothWithin(site, terrain.dtm, parcels.places) : terrain.dtm;
  return {
    site,
    dtm,
    dtmGaps: terrain.gaps,
    erodibility,
    erosivity,
    practice,
    rivers,
    parcels,
    cover,
    strips,
    stripFields: stripLayer?.keptFields,
    ...coverFactors(site, cover, parcels, strips),
    ...buildWorks(site, cover, dtm, riverLayer),
    storm: storm && {
      ...storm,
      curveNumbers: curveNumbers(site, cover.codes, parcels, storm.month),
    },
  };
}

export type Model = ReturnType<typeof buildModel>;

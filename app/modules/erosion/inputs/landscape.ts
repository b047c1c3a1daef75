// From the ini to the model in memory.
import { equalSteps, pairsOf, type CalibrationPlan } from "../methods/calibration.ts";
import type { Ini } from "../ini/ini.ts";
import type { Ktc, Landscape, Soil } from "../model.ts";
import { makeKtil } from "../methods/tillage.ts";
import type { ModelMaps } from "./maps.ts";
import { readOutlets, readRiverNetwork, readSegments } from "./rivers.ts";
import { readBuffers, readForcedLinks } from "./works.ts";

const DIRECTIONS = { on: "domain", max: 8 } as const;
const FRACTIONS = { on: "land", max: 1, gaps: 0 } as const;

function readSettings(ini: Ini) {
  return {
    compatible: ini.get("compatibility") === "watem-sedem-5",
    maxKernel: ini.get("max kernel"),
    diagonalBanks: !ini.get("cardinal routing river"),
    adjustedSlope: ini.get("adjusted slope"),
    lModel: ini.get("l model"),
    sModel: ini.get("s model"),
    lsCorrection: ini.get("ls correction"),
    connectivityPercent: {
      cropland: ini.get("parcel connectivity cropland"),
      forest: ini.get("parcel connectivity forest"),
      strips: ini.get("parcel connectivity grasstrips"),
    },
    trappingPercent: {
      cropland: ini.get("parcel trapping efficiency cropland"),
      forest: ini.get("parcel trapping efficiency forest"),
      pasture: ini.get("parcel trapping efficiency pasture"),
    },
  };
}

function readFurrows(maps: ModelMaps): Landscape["furrows"] {
  return {
    directionDegrees: maps.values("tillage direction filename", {
      on: "fields",
      min: -1,
      max: 360,
    }),
    roughnessCm: maps.values("oriented roughness filename", { on: "fields" }),
  };
}

export function readLandscape(maps: ModelMaps, { withSediment = true } = {}): Landscape {
  const { ini, grid, cellSize, cover } = maps;
  const settings = readSettings(ini);
  const routesRiver = ini.get("river routing");
  const hasSegments = routesRiver || (withSediment && ini.get("output per river segment"));
  const segments = hasSegments ? readSegments(maps) : undefined;
  return {
    grid,
    cellSize,
    cover,
    elevation: maps.elevation(),
    ...settings,
    segments,
    riverNetwork: routesRiver ? readRiverNetwork(maps, segments!) : undefined,
    buffers: ini.get("include buffers") ? readBuffers(maps, withSediment) : undefined,
    ditches: ini.get("include ditches") ? maps.codes("ditch map filename", DIRECTIONS) : undefined,
    dams: ini.get("include dams") ? maps.codes("dam map filename", DIRECTIONS) : undefined,
    sewers: ini.get("include sewers") ? maps.values("sewer map filename", FRACTIONS) : undefined,
    forcedLinks: ini.get("force routing") ? readForcedLinks(maps) : [],
    manualOutlets: ini.get("manual outlet selection") ? readOutlets(maps) : undefined,
    furrows: ini.get("include tillage direction") ? readFurrows(maps) : undefined,
  };
}

export function readCoverFactor(maps: ModelMaps): Float32Array {
  return maps.values("c factor map filename", { on: "land", max: 1 });
}

export function readSoil(maps: ModelMaps): Soil {
  const { ini } = maps;
  return {
    bulkDensity: ini.get("bulk density"),
    capacityModel: ini.get("tc model"),
    r: ini.has("r factor map filename")
      ? maps.values("r factor map filename", { on: "land" })
      : ini.get("r factor"),
    c: readCoverFactor(maps),
    k: maps.values("k factor filename", { on: "land" }),
    p: maps.values("p factor map filename", { on: "land" }),
  };
}

export function readKtc(maps: ModelMaps): Ktc {
  const { ini } = maps;
  if (ini.get("create ktc map")) {
    return { low: ini.get("ktc low"), high: ini.get("ktc high"), limit: ini.get("ktc limit") };
  }
  return {
    map: maps.values("ktc map filename", { on: "land" }),
    low: ini.get("include dams") ? ini.optional("ktc low") : undefined,
  };
}

export function readKtil(maps: ModelMaps, { c }: Soil): Float32Array {
  const { ini } = maps;
  return ini.get("create ktil map")
    ? makeKtil(c, ini.get("ktil default"), ini.get("ktil threshold"))
    : maps.values("ktil map filename", { on: "fields" });
}

export function readCalibrationPlan(ini: Ini): CalibrationPlan {
  const steps = ini.get("steps");
  const plan = {
    lows: equalSteps(ini.get("ktclow_lower"), ini.get("ktclow_upper"), steps),
    highs: equalSteps(ini.get("ktchigh_lower"), ini.get("ktchigh_upper"), steps),
    limit: ini.get("ktc limit"),
  };
  if (pairsOf(plan).length > 0) return plan;
  throw ini.refusal(
    "ktchigh_upper",
    "is below every low ktc, so no pair is left to try. Raise it.",
  );
}

// The keys that hold numbers.
import { p } from "../../../sdk/params.ts";
import { amount, percent, positive } from "./fields.ts";

export const MAX_BUFFERS = 16_383;
const MAX_FORCED_LINKS = 100_000;
const MAX_CALIBRATION_STEPS = 1000;
/** A year. */
export const MAX_STORM_MINUTES = 527_040;

const RECALIBRATE = "Calibrate it again for another region or cell size.";
const CROSSING = "The part of the upstream area that crosses the border.";
const TRAPPING = "The part of a cell that gives no runoff.";

const kernel = (label: string, help: string, cells: number) =>
  p.integer({ label, help, unit: "cells", min: 1, default: cells });

export const PARAMETER_KEYS = {
  "r factor": amount("Erosivity R", "MJ mm ha⁻¹ h⁻¹ yr⁻¹", "Of a year, or of the storm."),
  "bulk density": positive("Bulk density", "kg/m³", "Turns kilograms into millimetres of soil."),
  "max kernel": kernel("Search for a way out of pits", "It stops one cell short of this.", 50),
  "max kernel river": kernel("Search for the next segment", "From a river's loose end.", 100),
  "parcel connectivity cropland": percent("Connectivity into a field", CROSSING),
  "parcel connectivity forest": percent("Connectivity into forest or pasture", CROSSING),
  "parcel connectivity grasstrips": {
    ...percent("Connectivity into a grass strip", CROSSING),
    default: 100,
  },
  "parcel trapping efficiency cropland": percent("Trapping on fields", TRAPPING),
  "parcel trapping efficiency forest": percent("Trapping in forest", TRAPPING),
  "parcel trapping efficiency pasture": percent("Trapping on pasture and grass strips", TRAPPING),
};

const count = (label: string, max: number) =>
  p.integer({ label, help: "Each has its own settings below.", min: 0, max });

export const EXTENSION_PARAMETER_KEYS = {
  "ls correction": {
    ...positive("LS correction", undefined, "LS is divided by this, to allow for the cell size."),
    default: 1,
  },
  "ktc low": amount("Low ktc", "m", `For forest and grass. ${RECALIBRATE}`),
  "ktc high": amount("High ktc", "m", `For arable land. ${RECALIBRATE}`),
  "ktc limit": amount("Limit of C for the low ktc", undefined, "Above it, the high ktc holds."),
  "ktil default": amount("Usual ktil", "kg m⁻¹ yr⁻¹", "For tilled land."),
  "ktil threshold": amount("Threshold of C for tillage", undefined, "Up to it, ktil is 0."),
  "number of buffers": count("Number of buffer basins", MAX_BUFFERS),
  "number of forced routing": count("Number of forced links", MAX_FORCED_LINKS),
  alpha: amount("Weight of rain intensity (alpha)", undefined, "For the storm. Often 0.4."),
  beta: amount("Weight of earlier rain (beta)", undefined, "For the storm. Often 0.05."),
  "5-day antecedent rainfall": amount("Earlier rain", "mm", "In the five days before the storm."),
  "stream velocity": amount("Speed in the river", "m/s", "Over land it is 0.3 m/s."),
  "desired timestep for model": positive("Time step", "s", "Under the cell size over 0.3 m/s."),
  "endtime model": {
    ...amount("Length of the storm run", "min", "It lasts at least as long as the rain."),
    max: MAX_STORM_MINUTES,
  },
  "final timestep output": positive("Output step", "min", "A multiple of the time step."),
  "sewer exit": percent("Sewer water that leaves", "The rest stays in the catchment."),
  "clay content parent material": percent("Clay in the soil", "For the sediment's clay content."),
};

const ktcEnd = (label: string, metres: number) =>
  p.number({ label, help: "An end of the range to try.", unit: "m", min: 0, default: metres });

export const CALIBRATION_KEYS = {
  ktclow_lower: ktcEnd("Low ktc from", 1),
  ktclow_upper: ktcEnd("Low ktc to", 20),
  ktchigh_lower: ktcEnd("High ktc from", 5),
  ktchigh_upper: ktcEnd("High ktc to", 40),
  steps: p.integer({
    label: "Steps",
    help: "Into how many equal steps each range is divided.",
    min: 1,
    max: MAX_CALIBRATION_STEPS,
    default: 12,
  }),
};

export const BUFFER_KEYS = {
  "trapping efficiency": percent("Trapping efficiency", "The part of the sediment that stays."),
  "extension id": p.integer({
    label: "Extension id",
    help: "The map's value on its other cells. By default 16384 plus its number.",
    min: 0,
    optional: true,
  }),
  volume: positive("Volume", "m³", "For the storm: what it holds when full."),
  "height dam": positive("Height of the dam", "m", "For the storm."),
  "height opening": amount("Height of the opening", "m", "For the storm. Water below it stays."),
  "opening area": amount("Area of the opening", "m²", "For the storm."),
  "discharge coefficient": amount("Discharge coefficient", undefined, "For the storm. Often 0.6."),
  "width dam": amount("Width of the overflow", "m", "For the storm."),
};

const place = (label: string) =>
  p.integer({ label, help: "Counted from 1 at the top left.", min: 1 });

export const FORCED_LINK_KEYS = {
  "from col": place("From column"),
  "from row": place("From row"),
  "target col": place("To column"),
  "target row": place("To row"),
};

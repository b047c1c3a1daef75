// A NetCDF file as one raster, whose bands are the time steps of its gridded variables.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { formatNumber, listed } from "../../common/numbers.ts";
import { baseName, extensionOf } from "../../common/paths.ts";
import type { Crs } from "../../contract/data.ts";
import { crsOf, WGS84 } from "../crs/crs.ts";
import { gdal, openDataset, type Gdal } from "../gdal.ts";
import { declaresMesh, meshGivenInstead } from "../mesh/signature.ts";
import { metadataOf } from "./band-labels.ts";
import { isClassicNetCdf, isCutShort } from "./netcdf-length.ts";

const DRIVER = "netCDF";
/** Of one variable. From a few more, GDAL leaves out the rest without a word. */
const MAX_BANDS = 32_000;

export const isNetCdf = (path: string) =>
  ["nc", "nc4"].includes(extensionOf(path)) || isClassicNetCdf(path);

/** @param address as GDAL gave it for a variable of a file that is open */
function openVariable(address: string): Gdal.Dataset | undefined {
  try {
    return gdal().drivers.get(DRIVER).open(address, "r");
  } catch {
    return undefined;
  }
}

const aboutOf = (variable: Gdal.Dataset) => metadataOf(variable.bands.get(1));

/** Coordinates, and the bounds of cells or time steps, which GDAL lists among the variables. */
function isAuxiliary(variable: Gdal.Dataset): boolean {
  const { NETCDF_VARNAME: name = "", units = "" } = aboutOf(variable);
  return (
    /^(lat|lon|latitude|longitude)$|(bnds|bounds)$/i.test(name) ||
    /^degrees?_?(north|east|n|e)$/i.test(units)
  );
}

function hasTwoDimensionalCoordinates(variable: Gdal.Dataset): boolean {
  const { X_DATASET } = variable.getMetadata("GEOLOCATION") as { X_DATASET?: string };
  const longitudes = X_DATASET === undefined ? undefined : openVariable(X_DATASET);
  const rows = longitudes?.rasterSize.y ?? 1;
  longitudes?.close();
  return rows > 1;
}

/** Without a CRS, the axes beside two-dimensional coordinates may only count the cells. */
function isOnRegularGrid(variable: Gdal.Dataset): boolean {
  if (variable.geoTransform === null) return false;
  return Boolean(variable.srs?.isProjected()) || !hasTwoDimensionalCoordinates(variable);
}

function hasLongitudeAxis(variable: Gdal.Dataset): boolean {
  const [west, width, , north] = variable.geoTransform!;
  const fits = west >= -360 && west + width * variable.rasterSize.x <= 720 && Math.abs(north) < 100;
  const says = ([key, value = ""]: [string, string | undefined]) =>
    /^lon(gitude)?#/i.test(key) || (key.endsWith("#units") && /^degrees?_?e/i.test(value));
  return fits && Object.entries(metadataOf(variable)).some(says);
}

function openVariables(path: string): Gdal.Dataset[] {
  const file = openDataset(path, [DRIVER], "a NetCDF grid");
  if (file.bands.count() > 0) return [file];
  const entries = Object.entries(file.getMetadata("SUBDATASETS") as Record<string, string>);
  file.close();
  return entries.flatMap(
    ([key, address]) => (key.endsWith("_NAME") && openVariable(address)) || [],
  );
}

function chooseVariables(all: Gdal.Dataset[], name: string, feedback: Feedback): Gdal.Dataset[] {
  const data = all.filter((variable) => variable.bands.count() > 0 && !isAuxiliary(variable));
  const gridded = data.filter(isOnRegularGrid);
  if (gridded.length === 0) {
    throw new Refusal(
      `${name} has no variable on a regular grid, with evenly spaced axes in the order y, x. ` +
        "Meshes, stations and grids with two-dimensional coordinates cannot be read as rasters. " +
        "Regrid it first, as with CDO's remapbil, or export its points as a table.",
    );
  }
  const gridOf = ({ rasterSize, geoTransform }: Gdal.Dataset) =>
    JSON.stringify([rasterSize, geoTransform]);
  const kept = gridded.filter((variable) => gridOf(variable) === gridOf(gridded[0]));
  const nameOf = (variable: Gdal.Dataset) => `"${aboutOf(variable).NETCDF_VARNAME}"`;
  const leftOut = data.filter((variable) => !kept.includes(variable)).map(nameOf);
  if (leftOut.length > 0) {
    feedback.warn(
      `${name} has variables on another grid than ${nameOf(kept[0])}, which were left out: ${listed(leftOut)}.`,
    );
  }
  for (const variable of kept) {
    if (variable.bands.count() <= MAX_BANDS) continue;
    throw new Refusal(
      `${name} has more steps of ${nameOf(variable)} than the limit of ${formatNumber(MAX_BANDS)}. Download or cut out a shorter period.`,
    );
  }
  return kept;
}

/** @param isDeclared the user gives the CRS, so none is assumed */
export function openNetCdf(
  path: string,
  isDeclared: boolean,
  feedback: Feedback,
): { datasets: Gdal.Dataset[]; crs: Crs | null } {
  const name = baseName(path);
  // GDAL would take its steps and faces for rows and columns.
  if (declaresMesh(path)) throw meshGivenInstead(path);
  if (isCutShort(path)) {
    throw new Refusal(
      `${name} is shorter than its header says. It is damaged or cut short: copy or download it again.`,
    );
  }
  const all = openVariables(path);
  let datasets: Gdal.Dataset[] = [];
  try {
    datasets = chooseVariables(all, name, feedback);
  } finally {
    for (const variable of all) if (!datasets.includes(variable)) variable.close();
  }
  const crs = crsOf(datasets[0].srs);
  if (crs !== null || isDeclared || !hasLongitudeAxis(datasets[0])) return { datasets, crs };
  feedback.warn(`${name} has longitudes and latitudes but no CRS, so it was read as ${WGS84}.`);
  return { datasets, crs: WGS84 };
}

/** GDAL takes `_FillValue` for no-data, and then passes over a variable's `missing_value`. */
export function missingValuesOf(band: Gdal.RasterBand): number[] {
  const codes = metadataOf(band).missing_value?.match(/[^{},]+/g) ?? [];
  return codes.map(Number).filter((code) => Number.isFinite(code) && code !== band.noDataValue);
}

// The names and times of a file's bands.
import type { BandLabel } from "../../common/bands.ts";
import type { Gdal } from "../gdal.ts";
import { cfTimeReader } from "./cf-time.ts";

/** The item of a band's metadata in which a GeoTIFF keeps its time. */
export const TIME_ITEM = "TIME";

type Metadata = Record<string, string | undefined>;

export const metadataOf = (owner: Gdal.Dataset | Gdal.RasterBand) =>
  owner.getMetadata() as Metadata;

/** A NetCDF variable's dimensions besides x and y. GDAL keeps these notes in copies too. */
function extraDimensions(metadata: Metadata) {
  const names = metadata.NETCDF_DIM_EXTRA?.match(/[^{},]+/g) ?? [];
  return names.map((name) => ({
    name,
    size: Number(/\d+/.exec(metadata[`NETCDF_DIM_${name}_DEF`] ?? "")?.[0] ?? 1),
    timeOf: cfTimeReader(metadata[`${name}#units`] ?? "", metadata[`${name}#calendar`]),
  }));
}

function labelsIn(dataset: Gdal.Dataset): Omit<BandLabel, "number">[] {
  const dimensions = extraDimensions(metadataOf(dataset));
  const clock = dimensions.findLast(({ timeOf, size }) => timeOf && size > 1);
  const timed = clock ?? dimensions.find(({ timeOf }) => timeOf);
  const levels = dimensions.filter((each) => each !== timed && each.size > 1);
  const labels = dataset.bands.map((band) => {
    const own = metadataOf(band);
    const valueOf = ({ name }: { name: string }) => own[`NETCDF_DIM_${name}`];
    const places = levels.filter(valueOf).map((level) => `${level.name}=${valueOf(level)}`);
    return {
      name: band.description || [own.NETCDF_VARNAME ?? [], places].flat().join(" "),
      time: own[TIME_ITEM] ?? timed?.timeOf!(Number(valueOf(timed))),
    };
  });
  const areDays = labels.every(({ time }) => time?.endsWith("T00:00:00") ?? true);
  return areDays ? labels.map(({ name, time }) => ({ name, time: time?.split("T")[0] })) : labels;
}

/** Of all bands of these datasets, one after another. */
export const bandLabelsOf = (datasets: Gdal.Dataset[]): BandLabel[] =>
  datasets.flatMap(labelsIn).map((label, i) => ({ number: i + 1, ...label }));

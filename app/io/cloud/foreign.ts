// Clouds from files that are not made for them: tables, point layers, rasters and photo models.
import { EXTENSIONS, type Crs } from "../../contract/data.ts";
import { baseName, extensionOf } from "../../common/paths.ts";
import { counted } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { pointsOf } from "../../math/geometry/geometry.ts";
import { cellCentre, stripsOf } from "../../math/grid/grid.ts";
import { lengthFactor, statedLength } from "../../common/length-units.ts";
import { isGapCode } from "../raster/cell-types.ts";
import { crsOfWkt, parseCloudCrs, type CloudCrs } from "./wkt.ts";
import { heightUnitOf, verticalIn } from "./units.ts";
import { RasterFile } from "../raster/index.ts";
import { readSparsePoints } from "./sparse-points.ts";
import { isAsciiGrid } from "../raster/ascii-grid.ts";
import { openPoints, prjBeside, readText } from "../table/index.ts";
import { refuseUnreadFormat } from "../unread-formats.ts";
import { isNumeric, isVectorFile, openVector } from "../vector/index.ts";
import { isZip } from "../zipped-layers.ts";
import { claimName, foreignName, inStandardOrder, RGB, XYZ, type Attribute } from "./attributes.ts";
import { BLOCK_POINTS } from "./batch.ts";
import type { CloudFile } from "./cloud.ts";
import type { OpenCloudOptions } from "./open.ts";
import { readPtx } from "./ptx.ts";
import { RowSpool, Spool } from "./spool.ts";

const LAYER_ENDINGS = ["gpkg", "shp", "geojson", "json", "kml", "kmz", "gpx"];

/** The spool holds x, y and z, and then the columns that `others` names. */
function fileOf(path: string, spool: Spool, others: string[], crs: CloudCrs): CloudFile {
  const taken = new Set<string>();
  const names = [...XYZ, ...others].map((name) => claimName(foreignName(name), taken));
  const attributes = inStandardOrder(names.map((name): Attribute => ({ name, type: "f64" })));
  return { path, name: baseName(path), ...crs, attributes, ...spool.points(names) };
}

/**
 * The CRS of a file that states the unit of its heights apart from it, and what they are multiplied
 * by. A cloud can state only metres and feet, so other units become the map's.
 */
function withStatedUnit(own: CloudCrs, text: string | undefined, path: string, feedback: Feedback) {
  const stated = statedLength(text);
  const implied = heightUnitOf(own);
  if (!stated || !implied || stated.symbol === implied.symbol) return { crs: own, factor: 1 };
  const vertical = verticalIn(stated, own.vertical);
  if (vertical) return { crs: { ...own, vertical }, factor: 1 };
  const factor = lengthFactor(stated, implied);
  feedback.warn(
    `The heights of ${baseName(path)} are in ${stated.symbol}, and were converted to ${implied.symbol} (× ${Number(factor.toPrecision(7))}).`,
  );
  return { crs: own, factor };
}

/** A gap code stays as it is, so that it can still be recognised. */
const scaled = (z: number, factor: number) => (isGapCode(z) ? z : z * factor);

const splitCrs = (crs: Crs | null): CloudCrs => (crs === null ? { crs } : parseCloudCrs(crs));

function openText(path: string, options: OpenCloudOptions, feedback: Feedback): CloudFile {
  const points = openPoints(path, options, { feedback });
  const { table, x, y, z } = points;
  const others = table.columns.filter(
    (column) => ![x, y, z].includes(column) && table.mostlyNumbers(column),
  );
  const prj = prjBeside(path);
  const stated = crsOfWkt(prj ? readText(prj) : "");
  const own = stated.crs === null ? splitCrs(points.crs) : stated;
  const { crs, factor } = withStatedUnit(own, z?.unit, path, feedback);
  const spool = new Spool();
  for (const batch of points.batches({ z: "needed", numbers: others }, BLOCK_POINTS)) {
    const heights = factor === 1 ? batch.z : batch.z.map((each) => scaled(each, factor));
    spool.add([batch.x, batch.y, heights, ...others.map((column) => batch.data.numbers(column))]);
  }
  const names = others.map((column) => column.name);
  return fileOf(path, spool, names, crs);
}

async function openLayer(path: string, options: OpenCloudOptions, feedback: Feedback) {
  const layer = await openVector(path, options, { feedback });
  const heights =
    options.zColumn && layer.field(options.zColumn, { numeric: true, parameter: "zColumn" }).name;
  const others = layer.fields
    .filter(isNumeric)
    .map(({ name }) => name)
    .filter((name) => name !== heights);
  const spool = new RowSpool();
  let [kept, skipped] = [0, 0];
  for (const { geometry, attributes } of layer.features()) {
    const valueOf = (name: string) => Number(attributes[name] ?? NaN);
    for (const [x, y, own] of pointsOf(geometry)) {
      const z = heights ? valueOf(heights) : own;
      if (Number.isFinite(z)) {
        spool.addRow([x, y, z, ...others.map(valueOf)]);
        kept++;
      } else skipped++;
    }
  }
  if (kept === 0 && layer.count > 0) {
    throw new Refusal(
      `${layer.name} has no points with a height (Z). Choose a layer of 3D points, or name a field of heights under Height column ("zColumn").`,
      "zColumn",
    );
  }
  if (skipped > 0)
    feedback.warn(`${layer.name}: ${counted(skipped, "point")} with no height skipped.`);
  return fileOf(path, spool, others, splitCrs(layer.crs));
}

function openRaster(path: string, feedback: Feedback): CloudFile {
  using raster = new RasterFile(path);
  const { grid } = raster;
  const [band, spool] = [raster.band(), new RowSpool()];
  const { crs, factor } = withStatedUnit(splitCrs(grid.crs), band.unit, path, feedback);
  for (const strip of stripsOf(grid)) {
    band.read(strip).forEach((z, i) => {
      if (Number.isNaN(z)) return;
      const [x, y] = cellCentre(
        grid.transform,
        i % grid.columns,
        strip.row + Math.floor(i / grid.columns),
      );
      spool.addRow([x, y, scaled(z, factor)]);
    });
  }
  return { ...fileOf(path, spool, [], crs), grid };
}

function openSparse(path: string, points: Record<string, Float64Array>): CloudFile {
  const spool = new Spool();
  for (let start = 0; start < points.x.length; start += BLOCK_POINTS) {
    spool.add([...XYZ, ...RGB].map((name) => points[name].subarray(start, start + BLOCK_POINTS)));
  }
  return fileOf(path, spool, [...RGB], { crs: null });
}

export async function openForeign(path: string, options: OpenCloudOptions, feedback: Feedback) {
  const ending = extensionOf(path);
  refuseUnreadFormat(path);
  if (ending === "ptx") {
    const { spool, others } = readPtx(path, feedback);
    return fileOf(path, spool, others, { crs: null });
  }
  if (LAYER_ENDINGS.includes(ending) || (isZip(path) && isVectorFile(path)))
    return openLayer(path, options, feedback);
  const sparse = readSparsePoints(path, feedback);
  if (sparse) return openSparse(path, sparse);
  // Laser scanners also give the ending `.asc` to lists of points.
  const isRaster = ending === "asc" ? isAsciiGrid(path) : EXTENSIONS.raster.includes(ending);
  return isRaster ? openRaster(path, feedback) : openText(path, options, feedback);
}

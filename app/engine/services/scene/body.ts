// What the 3D view has to know to frame a cloud or a surface, and to draw it at its true scale.
import type { Crs, Point } from "../../../contract/data.ts";
import { baseName } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import type { SourceInfo } from "../../../contract/services/map.ts";
import type { Body, BodyRequest, Box3 } from "../../../contract/services/scene.ts";
import { unitsOf, XYZ } from "../../../io/cloud/index.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import { statedLength } from "../../../common/length-units.ts";
import { middleOf } from "../../../math/geometry/geometry.ts";
import { percentile, sortedValid } from "../../../math/statistics/statistics.ts";
import { groundAt, measure, onRuler } from "../../../io/crs/places.ts";
import { ENGINE_KINDS } from "../layer-kinds.ts";
import { RasterSource } from "../map/raster-source.ts";
import { sourceOf, sourceOfKind } from "../map/sources.ts";
import { CloudSource } from "./cloud-source.ts";
import { boxOf, readPaths } from "./paths.ts";
import { placingOf } from "./placing.ts";

/** Points stray if they lie beyond the inner 99% by more than this share of its length. */
const STRAY = 0.6;

/** The length on the ground of one unit of x and of y, in the unit in which the map measures. */
export function lengthsAt(crs: Crs | null, [x, y]: Point): { lengths: Point; unit: string } {
  const { ruler } = onRuler(crs, [[x, y]]);
  const step = 2 ** (unitOf(crs) === "°" ? -14 : 3);
  const to = (end: Point) => measure(crs, [[x, y], end], false).length / step;
  return { lengths: [to([x + step, y]), to([x, y + step])], unit: ruler.lengthUnit };
}

/** In metres, or as they stand on a map that has no CRS. */
function metresAt(crs: Crs | null, middle: Point): Point {
  const [perX, perY] = lengthsAt(crs, middle).lengths;
  const metres = groundAt(crs, middle).metres ?? 1;
  return [metres, (metres * perY) / perX || metres];
}

function emptiness({ source }: BodyRequest, what: string): Refusal {
  return new Refusal(`${baseName(source.path)} has ${what}, so there is nothing to see in 3D.`);
}

export async function cloudBody(request: BodyRequest): Promise<Body> {
  const { crs } = request;
  const source = await (await sourceOfKind(request.source, CloudSource)).begun();
  const { store, cloud, info } = source;
  if (store.samples.every(({ rows }) => rows.length === 0)) throw emptiness(request, "no points");
  const { bounds } = store;
  const isWhole = store.isReadThrough && store.progress.fraction === 1;
  const [[west, east], [south, north], [low, high]] = XYZ.map((name, axis) => {
    if (!isWhole && axis < 2) return [info.extent![axis], info.extent![axis + 2]];
    const sorted = sortedValid(source.sampleOf(name, 50_000));
    const [first, last] = [percentile(sorted, 0.5), percentile(sorted, 99.5)];
    const reach = STRAY * (last - first) || Infinity;
    return [
      bounds[axis] < first - reach ? first - reach / 4 : bounds[axis],
      bounds[axis + 3] > last + reach ? last + reach / 4 : bounds[axis + 3],
    ];
  });
  const { extent } = placingOf([west, south, east, north], cloud.crs, crs);
  if (!extent.every(Number.isFinite)) throw emptiness(request, "no place in the map's CRS");
  const lengths = metresAt(cloud.crs && crs, middleOf(extent));
  return {
    box: { min: [extent[0], extent[1], low], max: [extent[2], extent[3], high] },
    unit: unitOf(cloud.crs && crs),
    heightUnit: info.heightUnit!,
    lengths: [...lengths, unitsOf(cloud).verticalMetres],
    isTrue: true,
  };
}

/** Heights that name no unit are taken to be in that of the layer's own x and y. */
function scaled(box: Box3, own: SourceInfo, mapCrs: Crs | null, heightUnit: string): Body {
  const crs = own.crs && mapCrs;
  const ownMetres = statedLength(own.unit)?.metres ?? 1;
  const metres = heightUnit ? statedLength(heightUnit)?.metres : ownMetres;
  const middle = middleOf([box.min[0], box.min[1], box.max[0], box.max[1]]);
  return {
    box,
    unit: crs === null ? own.unit : unitOf(crs),
    heightUnit,
    lengths: [...metresAt(crs, middle), (metres ?? ownMetres) / (crs === null ? ownMetres : 1)],
    isTrue: metres !== undefined,
  };
}

async function rasterBody(request: BodyRequest): Promise<Body> {
  const { crs, band = 1 } = request;
  const source = await sourceOfKind(request.source, RasterSource);
  const { info } = source;
  const { count, min, max } = await source.statistics(crs, band, false);
  if (count === 0) throw emptiness(request, "no cell with a value");
  const extent = source.extent(crs);
  if (!extent) throw emptiness(request, "no place in the map's CRS");
  const box: Box3 = { min: [extent[0], extent[1], min], max: [extent[2], extent[3], max] };
  return scaled(box, info, crs, request.unit || info.raster!.units[band - 1]);
}

export async function vectorBody(request: BodyRequest): Promise<Body> {
  const box = boxOf((await readPaths(request)).paths);
  if (!box) throw emptiness(request, "no feature with a place");
  if (box.min[2] > box.max[2]) box.min[2] = box.max[2] = 0;
  const { info } = await sourceOf(request.source);
  const body = scaled(box, info, request.crs, request.unit ?? "");
  return typeof request.heights === "string" && !request.unit ? { ...body, isTrue: false } : body;
}

export function bodyOf(request: BodyRequest): Promise<Body> {
  const { body = rasterBody } = ENGINE_KINDS[request.source.kind];
  return body(request);
}

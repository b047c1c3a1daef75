// A vector layer in three dimensions: at its own heights, at those of a field, or on the ground.
import type { Position } from "../../../contract/geometry.ts";
import type { Body, BodyRequest, Features } from "../../../contract/services/scene.ts";
import type { FeaturesRequest } from "../../../contract/services/scene.ts";
import { pointSampler } from "../../../math/grid/sampling.ts";
import { transformerBetween } from "../../../io/crs/places.ts";
import { ENGINE_KINDS, type Ground } from "../layer-kinds.ts";
import { RasterSource } from "../map/raster-source.ts";
import { sourceOfKind } from "../map/sources.ts";
import { bodyOf } from "./body.ts";
import { Tops } from "./cloud-picture.ts";
import { CloudSource } from "./cloud-source.ts";
import { boxOf, coordinatesOf, readPaths, type Path } from "./paths.ts";
import { positionsOf } from "./positions.ts";
import { heightsOf } from "./surface-mesh.ts";

/** Lines on the ground get vertices to follow it: so many across the scene, and so many in all. */
const ADDED = { across: 200, inAll: 200_000 };
const MAX_GROUND_SIDE = 1024;
/** Heights are not meant for a ground if they are below its foot by this share of its relief. */
const BURIED = 0.25;

/** The top of a cloud, in cells that hold a few points each. */
export async function cloudTop(request: BodyRequest, { box: { min, max } }: Body): Promise<Ground> {
  const source = await sourceOfKind(request.source, CloudSource);
  const { samples } = source.store;
  const points = samples.reduce((sum, { rows }) => sum + rows.length, 0);
  const side = Math.min(MAX_GROUND_SIDE, Math.ceil(Math.sqrt(points / 6)));
  const [width, height] = [0, 1].map((axis) => 1.000001 * (max[axis] - min[axis]) || 1);
  const [west, north] = [min[0], max[1]];
  const tops = new Tops({
    extent: [west, north - height, west + width, north],
    columns: side,
    rows: side,
  });
  for (const sample of samples) {
    const placed = source.place(sample, request.crs);
    tops.add(placed, placed.z);
  }
  return pointSampler(
    {
      ...tops.frame,
      transform: [west, width / side, 0, north, 0, -height / side],
      crs: null,
      values: tops.values,
    },
    { sampling: "nearest" },
  );
}

async function rasterTop(request: BodyRequest): Promise<Ground> {
  const source = await sourceOfKind(request.source, RasterSource);
  const heights = await heightsOf(source, { ...request, vertices: 4 * MAX_GROUND_SIDE ** 2 });
  const sample = pointSampler(heights!);
  const transformer = transformerBetween(request.crs, source.grid.crs);
  return transformer ? (x, y) => sample(...transformer.tryPoint(x, y)) : sample;
}

/** Beyond the ground, a point lies at the foot of the scene, and a line stops. */
function laidOn(ground: Ground, { box: { min, max } }: Body, paths: Path[]): Path[] {
  const isInside = ([x, y]: Position) => x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1];
  const span = (a: Position, b: Position) => Math.hypot(b[0] - a[0], b[1] - a[1]);
  const size = span(min, max);
  let length = 0;
  for (const { vertices } of paths) {
    for (let i = 1; i < vertices.length; i++) length += span(vertices[i - 1], vertices[i]);
  }
  const spacing = Math.max(size / ADDED.across, length / ADDED.inAll) || 1;
  return paths.flatMap(({ feature, vertices }) => {
    if (vertices.length === 1) {
      const [x, y] = vertices[0];
      const z = ground(x, y);
      return [{ feature, vertices: [[x, y, Number.isNaN(z) ? min[2] : z]] }];
    }
    const runs: Position[][] = [[]];
    vertices.forEach((from, i) => {
      const to = vertices[i + 1] ?? from;
      const steps = Math.ceil(span(from, to) / spacing) || 1;
      for (let k = 0; k < steps; k++) {
        const [x, y] = [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * k) / steps);
        const z = ground(x, y);
        if (!Number.isNaN(z)) runs.at(-1)!.push([x, y, z]);
        else if (!isInside([x, y]) && runs.at(-1)!.length > 0) runs.push([]);
      }
    });
    return runs.filter((run) => run.length > 1).map((run) => ({ feature, vertices: run }));
  });
}

export async function featuresOf(request: FeaturesRequest): Promise<Features> {
  const { heights } = request;
  const { paths, highest, ...rest } = await readPaths(request);
  const { ground = rasterTop, mayBeModel } = ENGINE_KINDS[request.ground.source.kind];
  const body = await bodyOf(request.ground);
  const [low, high] = [body.box.min[2], body.box.max[2]];
  // A photo model has no place on a map yet and may be upside down, with its cameras underneath.
  const isModel = mayBeModel && body.heightUnit === "";
  const isBuried = (z: number) => z < low - BURIED * (high - low);
  // Trees' heights are not meant for a cloud of elevations, and many formats store no height as 0.
  const isLoose = ({ vertices }: Path) =>
    heights === true ||
    (isBuried(highest) && !isModel) ||
    (isBuried(0) && vertices.every(([, , z]) => z === 0)) ||
    vertices.some(([, , z]) => Number.isNaN(z));
  const loose = paths.filter(isLoose);
  const own = paths.filter((path) => !isLoose(path));
  const laid = loose.length > 0 ? laidOn(await ground(request.ground, body), body, loose) : [];
  const all = own.concat(laid);
  const [x, y, z] = coordinatesOf(all);
  const table = all.flatMap(({ feature, vertices }) => [feature, vertices.length]);
  return { ...positionsOf(x, y, z), ...rest, paths: Uint32Array.from(table), box: boxOf(own) };
}

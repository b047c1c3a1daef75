// A vector layer's points, lines and outlines with their heights, which are NaN where it has none.
import type { FieldValue, Position } from "../../../contract/geometry.ts";
import type { BodyRequest, Box3, Point3 } from "../../../contract/services/scene.ts";
import { rangeOf } from "../../../io/cloud/index.ts";
import { openVector } from "../../../io/vector/index.ts";
import { linesOf, pointsOf, polygonsOf } from "../../../math/geometry/geometry.ts";
import { advance } from "../map/pace.ts";
import { transformerBetween } from "../../../io/crs/places.ts";

const MAX_FEATURES = 200_000;

export interface Path {
  feature: number;
  vertices: Position[];
}

export function coordinatesOf(paths: Path[]): Float64Array[] {
  const all = paths.flatMap(({ vertices }) => vertices);
  return [0, 1, 2].map((axis) => Float64Array.from(all, (vertex) => vertex[axis]));
}

export function boxOf(paths: Path[]): Box3 | undefined {
  const ranges = coordinatesOf(paths).map(rangeOf);
  const [min, max] = [0, 1].map((end) => ranges.map((range) => range[end]) as Point3);
  return paths.length > 0 ? { min, max } : undefined;
}

export async function readPaths({
  source,
  crs,
  heights,
  fields = [],
}: BodyRequest & { fields?: string[] }) {
  const layer = await openVector(source.path, source);
  const transformer = transformerBetween(layer.crs, crs);
  const heightField = typeof heights === "string" ? layer.field(heights).name : undefined;
  const step = Math.ceil(layer.count / MAX_FEATURES) || 1;
  const values = Object.fromEntries(fields.map((name) => [name, [] as FieldValue[]]));
  const rows: number[] = [];
  const paths: Path[] = [];
  let highest = -Infinity;

  function* read() {
    let row = -1;
    for (const { geometry, attributes } of layer.features()) {
      if (++row % step !== 0) continue;
      const given = heightField === undefined ? undefined : Number(attributes[heightField] ?? NaN);
      if (Number.isNaN(given)) continue;
      const points = pointsOf(geometry).map((point) => [point]);
      for (const path of [...polygonsOf(geometry).flat(), ...linesOf(geometry), ...points]) {
        const vertices = path.map(([x, y, own]): Position => {
          const z = given ?? own ?? NaN;
          if (z > highest) highest = z;
          return [...(transformer?.tryPoint(x, y) ?? [x, y]), z];
        });
        if (!vertices.some(([x]) => Number.isNaN(x)))
          paths.push({ feature: rows.length, vertices });
      }
      for (const name of fields) values[name].push(attributes[name] ?? null);
      yield rows.push(row);
    }
  }
  await advance(read());
  return { paths, highest, rows, values, step };
}

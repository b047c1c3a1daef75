// A table with coordinate columns, as a layer of points.
import type { Source } from "../../contract/data.ts";
import { stem } from "../../common/paths.ts";
import type { Feedback } from "../../common/feedback.ts";
import type { Attributes } from "../../contract/geometry.ts";
import { boundsOf } from "../../math/grid/grid.ts";
import { openPoints, type Column, type PointTable } from "../table/index.ts";
import { uniqueNames } from "./fields.ts";
import type { LayerReader } from "./reader.ts";

type Options = Omit<Source, "kind" | "path">;

export function openPointTable(path: string, options: Options, feedback: Feedback): PointTable {
  const { encoding, tableOptions } = options;
  const merged = encoding ? { ...options, tableOptions: { encoding, ...tableOptions } } : options;
  return openPoints(path, merged, { feedback });
}

/** The name of a column as a field of the layer. */
export function fieldNameOf({ table }: PointTable, column: Column): string {
  return uniqueNames(table.columns.map(({ header }) => header))[table.columns.indexOf(column)];
}

/**
 * Rows with no position are no features. The points have heights only where `zColumn` is given,
 * since the column that is found by default may hold any kind of value.
 */
export function openTableLayer(path: string, options: Options, feedback: Feedback): LayerReader {
  const points = openPointTable(path, options, feedback);
  const { columns } = points.table;
  const hasZ = options.zColumn !== undefined;
  const { x, y, z, data } = points.read({ copied: columns, z: hasZ ? "optional" : undefined });
  const names = uniqueNames(columns.map(({ header }) => header));
  const copied = columns.map((column) => data.copied(column));
  return {
    layer: stem(path),
    layers: [stem(path)],
    crs: points.crs,
    fields: names.map((name, i) => ({ name, type: copied[i].type })),
    coordinateFields: [points.x, points.y].map((column) => fieldNameOf(points, column)),
    valueField: points.z && fieldNameOf(points, points.z),
    count: x.length,
    shape: { type: "Point", hasZ },
    extent: boundsOf(x, y),
    *read(indices = x.keys()) {
      for (const index of indices) {
        const attributes: Attributes = {};
        for (let i = 0; i < names.length; i++) attributes[names[i]] = copied[i].values[index];
        const coordinates = Number.isNaN(z[index])
          ? [x[index], y[index]]
          : [x[index], y[index], z[index]];
        yield { index, geometry: { type: "Point", coordinates }, attributes };
      }
    },
  };
}

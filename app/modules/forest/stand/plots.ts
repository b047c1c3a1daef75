// What the rows of a table of plot metrics stand for: shapes, files or the whole cloud.
import type { Extent } from "../../../contract/data.ts";
import { stem } from "../../../common/paths.ts";
import type { Attributes, Geometry } from "../../../contract/geometry.ts";
import type { Cloud } from "../../../io/cloud/index.ts";
import { uniqueNames } from "../../../io/vector/index.ts";
import { extentsMeet, polygonsOf } from "../../../math/geometry/geometry.ts";
import { boundsOf, EPSILON } from "../../../math/grid/grid.ts";
import { tileReading, widened } from "../../../sdk/clouds/index.ts";
import type { Shape, Shapes, TilePlan } from "../../../sdk/clouds/index.ts";
import { ownExtent } from "./heights.ts";
import { byGroup, ownWithHeight, type MeasuredPoints } from "./returns.ts";

export interface Plots {
  list: {
    id: string | number;
    area?: number;
    outline?: Geometry | null;
    attributes?: Attributes;
  }[];
  /** Each plot that has any of a piece's points, with their places. */
  sort(points: MeasuredPoints): Iterable<[number, Uint32Array]>;
}

export function plotsOfFiles(cloud: Cloud, perFile: boolean): Plots {
  const ids = perFile ? uniqueNames(cloud.files.map(({ name }) => stem(name))) : ["all"];
  return {
    list: ids.map((id) => ({ id })),
    sort(points) {
      const [chosen, groups] = [ownWithHeight(points), new Int32Array(points.count)];
      let point = 0;
      for (const { block, rows } of points.runs) {
        const group = perFile ? cloud.blocks[block].file : 0;
        for (const end = point + rows.length; point < end; point++) {
          groups[point] = chosen[point] ? group : -1;
        }
      }
      return byGroup(groups, ids.length);
    },
  };
}

const CIRCLE_SIDES = 72;

/** For the map only: the points were chosen by the exact circles. */
function outlineOf({ areas, geometry }: Shape): Geometry | null {
  const circles = areas.flatMap((area) => {
    if (!("centre" in area)) return [];
    const ring = Array.from({ length: CIRCLE_SIDES + 1 }, (_, i) => {
      const angle = (2 * Math.PI * (i % CIRCLE_SIDES)) / CIRCLE_SIDES;
      const [x, y] = area.centre;
      return [x + area.radius * Math.cos(angle), y + area.radius * Math.sin(angle)];
    });
    return [[ring]];
  });
  const coordinates = [...polygonsOf(geometry), ...circles];
  return coordinates.length > 0 ? { type: "MultiPolygon", coordinates } : null;
}

export function plotsOfShapes(shapes: Shapes): Plots {
  return {
    list: shapes.list.map((shape) => ({
      id: shape.id,
      area: shape.size,
      attributes: shape.attributes,
      outline: outlineOf(shape),
    })),
    *sort(points) {
      const chosen = ownWithHeight(points);
      for (const [plot, held] of shapes.sort(points.columns.x, points.columns.y, chosen)) {
        yield [plot, new Uint32Array(held)];
      }
    },
  };
}

const common = (a: Extent, b: Extent) =>
  a.map((side, i) => (i < 2 ? Math.max : Math.min)(side, b[i])) as Extent;

/** Leaves out the pieces that hold no plot, and lets the others read only `reach` around theirs. */
export function planAround(cloud: Cloud, plan: TilePlan, shapes: Shapes, reach: number): TilePlan {
  const tiles = plan.tiles.flatMap((tile) => {
    const own = widened(ownExtent({ grid: plan.grid, tile }), 2 * EPSILON);
    const parts = shapes.list
      .filter(({ bounds }) => extentsMeet(bounds, own))
      .map(({ bounds }) => common(bounds, own));
    if (parts.length === 0) return [];
    const needed = boundsOf(
      parts.flatMap(([west, , east]) => [west, east]),
      parts.flatMap(([, south, , north]) => [south, north]),
    );
    return tileReading(cloud, tile, common(widened(needed, reach), tile.extent));
  });
  return { ...plan, tiles };
}

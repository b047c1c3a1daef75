// A cloud from the side: the points of a strip along a line, by their distance along it.
import type { Point } from "../../../contract/data.ts";
import type { CloudQuestion, Section } from "../../../contract/services/scene.ts";
import { unitsOf } from "../../../io/cloud/index.ts";
import { metresPerUnit } from "../../../io/crs/crs.ts";
import { extentsMeet } from "../../../math/geometry/geometry.ts";
import { boundsOf } from "../../../math/grid/grid.ts";
import { lengthsAt } from "./body.ts";
import { choosePoints, type Region } from "./choosing.ts";
import type { CloudSource } from "./cloud-source.ts";

/** Gives the distance along the line of a position in the strip, and NaN for any other. */
function stationing(line: Point[], [perX, perY]: number[], reach: number) {
  let start = 0;
  const legs = line.slice(1).flatMap(([x, y], i) => {
    const [x0, y0] = line[i];
    const [dx, dy] = [(x - x0) * perX, (y - y0) * perY];
    const length = Math.hypot(dx, dy);
    if (length === 0) return [];
    return [
      { x0, y0, cos: dx / length, sin: dy / length, length, start: (start += length) - length },
    ];
  });
  const last = legs.at(-1);
  return (x: number, y: number): number => {
    let nearest = reach * reach;
    let station = NaN;
    for (const leg of legs) {
      const dx = (x - leg.x0) * perX;
      const dy = (y - leg.y0) * perY;
      const along = dx * leg.cos + dy * leg.sin;
      // The strip is cut square at its two ends, and rounded at its bends.
      if ((along < 0 && leg === legs[0]) || (along > leg.length && leg === last)) continue;
      const foot = Math.min(leg.length, Math.max(0, along));
      const gap = (dy * leg.cos - dx * leg.sin) ** 2 + (along - foot) ** 2;
      if (gap > nearest) continue;
      nearest = gap;
      station = leg.start + foot;
    }
    return station;
  };
}

export async function sectionOf(
  source: CloudSource,
  request: CloudQuestion & { line: Point[]; width: number; budget: number },
  signal?: AbortSignal,
): Promise<Section> {
  const { crs, line, width } = request;
  const { lengths, unit } = lengthsAt(crs, line[0]);
  const metres = (unit !== "m" && metresPerUnit(crs ?? source.cloud.crs)) || 1;
  const stationOf = stationing(line, lengths, width / 2);
  const [reachX, reachY] = lengths.map((length) => width / 2 / length);
  const boxes = line.slice(1).map(([x, y], i) => boundsOf([x, line[i][0]], [y, line[i][1]]));
  const region: Region = {
    weigh: ({ x, y }) => x.map((_, i) => (Number.isNaN(stationOf(x[i], y[i])) ? 0 : 1)),
    most: ({ min, max }) =>
      Number(
        boxes.some((box) =>
          extentsMeet(box, [min[0] - reachX, min[1] - reachY, max[0] + reachX, max[1] + reachY]),
        ),
      ),
  };
  const { x, y, z, values, limit, isComplete } = await choosePoints(
    source,
    { ...request, region },
    signal,
  );
  return {
    distances: Array.from(x, (_, i) => stationOf(x[i], y[i])),
    heights: Array.from(z),
    values: Array.from(values, (value) => (Number.isNaN(value) ? null : value)),
    total: Math.round(x.length / Math.min(limit, isComplete ? 1 : source.store.share)),
    lengths,
    heightLength: source.cloud.crs === null ? 1 : unitsOf(source.cloud).verticalMetres / metres,
    unit,
    heightUnit: source.info.heightUnit!,
  };
}

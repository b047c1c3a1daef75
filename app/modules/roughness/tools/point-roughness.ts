import { pointRoughnessKernel } from "../../../../native/roughness.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import type { Extent } from "../../../contract/data.ts";
import type { Points } from "../../../math/geometry/delaunay.ts";
import { cloudParams } from "../../../sdk/inputs/cloud.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { mainExtent, writePrjBeside } from "../../../io/cloud/index.ts";
import { writeCsvColumns } from "../../../io/table/index.ts";
import { histogram, summarise } from "../../../math/statistics/statistics.ts";
import { noPointsLeft, surveyPoints } from "../../../sdk/clouds/index.ts";
import { CLOUD_NEEDS, inputParams, amplitudesOf } from "../params.ts";
import { readPoints, spacingsOf } from "../patch.ts";
import { SIGNED } from "../statistics.ts";

/** Points beyond `extent` get no value. They would stretch the buckets of the neighbour search. */
function fitPlanes(
  points: Points,
  [west, south, east, north]: Extent,
  { radius, up }: { radius: number; up: number[] },
  { progress }: Feedback,
) {
  const count = points.x.length;
  const isInside = (i: number) =>
    points.x[i] >= west && points.x[i] <= east && points.y[i] >= south && points.y[i] <= north;
  const inside = new Uint32Array(count).map((_, i) => i).filter(isInside);
  const newColumns = (length: number) => ({
    neighbours: new Uint32Array(length),
    distance: new Float64Array(length).fill(NaN),
    sigma: new Float64Array(length).fill(NaN),
  });
  const found = newColumns(inside.length);
  const [x, y, z] = [points.x, points.y, points.z].map((all) =>
    inside.length === count ? all : Float64Array.from(inside, (i) => all[i]),
  );
  const search = { radius: radius * (1 + 1e-6), up: Float64Array.from(up) };
  pointRoughnessKernel({ x, y, z, ...found, ...search, progress });
  if (inside.length === count) return found;
  const columns = newColumns(count);
  for (const name of ["neighbours", "distance", "sigma"] as const) {
    inside.forEach((row, i) => (columns[name][row] = found[name][i]));
  }
  return columns;
}

export const pointRoughness = defineTool({
  id: "roughness.point-roughness",
  title: "Roughness at each point",
  summary: "Gives each point's distance from the plane of its neighbours, also on cliffs.",
  help: `The neighbours are the other points within a sphere, so this works on banks, cliffs and overhangs, where a plan view fails. The distance is positive on the side of the plane that faces up. Its size is what CloudCompare calls roughness. Sigma is the neighbours' own RMS distance from their plane.`,
  tags: ["cloudcompare", "cliff", "bank", "rock face", "3d", "protrusion"],
  params: {
    ...inputParams,
    ...cloudParams({ needs: CLOUD_NEEDS }),
    radius: p.number({
      label: "Radius",
      help: "The scale of the roughness. About three times the point spacing is the least.",
      unit: "map units",
      above: 0,
    }),
    up: p.list(p.number({ label: "Component" }), {
      label: "Outward direction",
      help: "Distances to this side are positive. For a cliff, point it away from the rock.",
      places: ["x", "y", "z"],
      default: [0, 0, 1],
      advanced: true,
    }),
  },
  values: {
    meanAbsolute: { label: "Mean distance from the plane", headline: true },
    points: { label: "Points" },
    undefined: { label: "Points with no value" },
  },
  outputs: {
    table: {
      label: "Distance from the plane",
      kind: "cloud",
      style: { kind: "cloud", attribute: "distance", scale: SIGNED },
      show: true,
    },
  },

  run(params, context) {
    if (!params.up.some(Boolean)) {
      throw new Refusal(
        'The Outward direction ("up") has no length. Give one such as 0, 0, 1.',
        "up",
      );
    }
    const { cloud, symbols } = amplitudesOf(params, context);
    surveyPoints(params.cloud, context);
    const { x, y, z } = readPoints(cloud, undefined, step(context, 0.15, 0.2, "Reading"));
    const points = x.length;
    if (points === 0) throw noPointsLeft(cloud);
    const fitting = step(context, 0.2, 0.7, "Fitting planes");
    const found = fitPlanes({ x, y, z }, mainExtent(params.cloud), params, fitting);
    const { distance } = found;
    const columns = { x, y, z, ...found };
    const { count, mean } = summarise(distance.map(Math.abs));
    if (count < points) {
      context.warn(
        `No value for ${counted(points - count, "point")} with too few neighbours, or with ` +
          "neighbours on one line. A larger radius gives more of them one.",
      );
    }
    context.progress(0.7, "Writing");
    const table = writeCsvColumns(context.output("roughness.csv"), Object.entries(columns));
    writePrjBeside(table, cloud);
    return {
      values: { points, undefined: points - count, meanAbsolute: mean },
      units: { meanAbsolute: symbols.length },
      outputs: { table },
      charts: [
        {
          title: "Histogram of the distances",
          x: { label: "Distance from the plane", unit: symbols.length },
          y: { label: "Points" },
          series: [{ type: "histogram", ...histogram(distance, 60) }],
        },
      ],
    };
  },

  suggest: async (_, open) => ({ radius: spacingsOf(await open("cloud"), 3) }),
});

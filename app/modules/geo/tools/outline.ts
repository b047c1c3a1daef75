import fs from "node:fs";
import type { Point } from "../../../contract/data.ts";
import { stem } from "../../../common/paths.ts";
import { inColour } from "../../../graphics/styles.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { pointsInput, type PointsInput } from "../../../sdk/inputs/points.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { writeVector } from "../../../io/vector/index.ts";
import { outliner, writeOutline, type Outline } from "../point-outline.ts";
import { inputLayer, pointsCrsParam, POINTS_FIELD, readingParams } from "../survey-points.ts";

export const alphaParam = p.number({
  label: "Tightness (alpha)",
  help: "Larger is tighter, and 0 gives the convex hull. Leave it empty for the tightest outline in one piece.",
  unit: "per map unit",
  reciprocal: "Radius of the largest gap bridged",
  min: 0,
  optional: true,
});

const VALUES = {
  area: { label: "Area", headline: true },
  alpha: { label: "Alpha", headline: true },
  perimeter: { label: "Perimeter" },
  parts: { label: "Parts" },
  holes: { label: "Holes" },
  pointsOutside: { label: "Points left outside" },
};

const MOST_SKETCHED_POINTS = 5000;

function unitsOf({ crs }: Outline): Record<string, string | undefined> {
  const { areaUnit, lengthUnit } = new Ruler(crs);
  return { area: areaUnit, perimeter: lengthUnit };
}

/** The last points that were previewed, so that a change of alpha needs no new triangulation. */
let previewed: { key: string; outline: ReturnType<typeof outliner> } | undefined;

function previewOutliner(points: PointsInput) {
  const key = JSON.stringify([points.source, fs.statSync(points.source.path).mtimeMs]);
  if (previewed?.key !== key) previewed = { key, outline: outliner(points) };
  return previewed.outline;
}

export const outline = defineTool({
  id: "geo.outline",
  title: "Outline points",
  summary: "Draws the area that a survey covers, following its bends and bays.",
  help: `The points are joined into Delaunay triangles, and those that fit in a circle with a radius below 1 / alpha are kept. So an alpha of 0.01 per metre bridges gaps up to about 200 m wide.

With no alpha, the tightest outline is found that is still one piece and has every point in it. For cross-sections, a somewhat smaller alpha than that gives straighter banks.

Use the outline to clip a raster that was gridded from the same points.`,
  tags: [
    "alpha shape",
    "concave hull",
    "convex hull",
    "boundary",
    "footprint",
    "polygon_from_shapepoints",
  ],
  citations: [
    "Edelsbrunner, Kirkpatrick and Seidel (1983): on the shape of a set of points in the plane.",
  ],
  params: {
    points: pointsInput({ ...POINTS_FIELD, needs: { map: "measured" }, values: "none" }),
    crs: pointsCrsParam,
    alpha: alphaParam,
    keepHoles: p.boolean({
      label: "Keep holes",
      help: "Leaves out gaps inside the survey, such as islands.",
      default: false,
    }),
    ...readingParams,
  },
  values: VALUES,
  outputs: {
    outside: {
      label: "Points left outside",
      kind: "vector",
      style: inColour("#d7191c", { size: 9 }),
      show: true,
    },
    outline: {
      label: "Outline",
      kind: "vector",
      style: inColour("#e66101", { hollow: true, size: 2 }),
      show: true,
    },
  },

  preview({ points, alpha, keepHoles }) {
    const shape = previewOutliner(points)(alpha, keepHoles);
    const units = unitsOf(shape);
    return {
      figures: (["alpha", "area", "parts", "pointsOutside"] as const).map((name) => ({
        label: VALUES[name].label,
        value: shape.values[name],
        unit: units[name],
      })),
      sketch: {
        crs: shape.crs,
        lines: shape.parts.flat() as Point[][],
        points: shape.outside.slice(0, MOST_SKETCHED_POINTS) as Point[],
      },
    };
  },

  run(params, context) {
    const { points } = params;
    const { name, crs } = points;
    context.progress(0.1, "Outlining");
    const shape = outliner(points)(params.alpha, params.keepHoles);
    const path = writeOutline(context.output(`${stem(name)}-outline.gpkg`), shape);

    const outside = shape.outside.map((coordinates) => ({
      geometry: { type: "Point" as const, coordinates },
      attributes: {},
    }));
    if (outside.length > 0) {
      context.warn(
        `The outline leaves ${outside.length} of the points outside. Choose a smaller alpha to take them in.`,
      );
    }
    const grey = inColour("#777777", { size: 3 });
    return {
      values: shape.values,
      units: unitsOf(shape),
      outputs: {
        outline: { path, label: `${stem(name)}, outline` },
        outside:
          outside.length > 0
            ? writeVector(context.output("outside.gpkg"), { crs, fields: [] }, outside)
            : undefined,
      },
      context: [inputLayer(`${stem(name)}, points`, points.source, "below", grey)],
      next: [
        { label: "Clip a raster to this outline", tool: "geo.clip", params: { polygon: path } },
      ],
    };
  },
});

import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { shownUnit, writeFits, writeMatrix } from "../../../io/surface/index.ts";
import type { Surface } from "../../../io/surface/index.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { crsLabel } from "../../../io/crs/crs.ts";
import { surfaceParam } from "../params.ts";

const FILE_NAMES = {
  points: "points.csv",
  matrix: "matrix.txt",
  "matrix-axes": "matrix.txt",
  fits: "surface.fits",
};

function* pointsOf({ columns, x0, y0, dx, dy, values }: Surface, keepNoData: boolean) {
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i]) && !keepNoData) continue;
    yield [x0 + (i % columns) * dx, y0 + Math.floor(i / columns) * dy, values[i]];
  }
}

export const exportSurface = defineTool({
  id: "surface.export",
  title: "Export a surface",
  summary: "Saves a surface as points, a text matrix or FITS, for other programs.",
  help: `Rows go from the bottom up, and numbers keep all their digits. Only FITS keeps the units, and it reads back unchanged. A plain matrix also loses the position and the pitch.`,
  tags: ["save", "fits", "xyz", "csv"],
  params: {
    surface: surfaceParam,
    format: p.choice({
      label: "Format",
      help: "The kind of file to write.",
      options: {
        points: "Points: x, y, z (CSV)",
        matrix: "Plain matrix",
        "matrix-axes": "Matrix with axes",
        fits: "FITS",
      },
      default: "points",
    }),
    keepNoData: p.boolean({
      label: "Keep no-data",
      help: "Also writes the samples that have no height, with an empty cell.",
      default: false,
      when: { format: ["points"] },
    }),
  },
  values: { points: { label: "Points written", headline: true } },
  outputs: { file: { label: "Exported surface", kind: "file" } },

  run({ surface, format, keepNoData }, context) {
    const { values, crs, xyUnit, zUnit } = surface;
    const file = context.output(FILE_NAMES[format]);
    if (format === "points") writeCsv(file, ["x", "y", "z"], pointsOf(surface, keepNoData));
    else if (format === "fits") writeFits(file, surface);
    else writeMatrix(file, surface, format === "matrix-axes");
    const points = keepNoData ? values.length : summarise(values).count;
    const units = `x and y are in ${shownUnit(xyUnit)}, and z in ${shownUnit(zUnit) ?? "an unknown unit"}`;
    return {
      values: format === "points" ? { points } : {},
      outputs: { file },
      notes: [
        ...(format === "fits" ? [] : [`The file does not state its units: ${units}.`]),
        ...(crs ? [`The file does not state its CRS, which is ${crsLabel(crs)}.`] : []),
      ],
    };
  },
});

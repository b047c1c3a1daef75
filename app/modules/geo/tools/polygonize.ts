import { bandParam } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Geometry } from "../../../contract/geometry.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { cellAreasOf } from "../../../io/crs/measure-cells.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { readAll } from "../../../io/raster/index.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { wholeOf, type Grid } from "../../../math/grid/grid.ts";
import { polygonize as regionsOf } from "../../../math/grid/polygonize.ts";
import { ShapeCells } from "../../../math/grid/shape-cells.ts";
import { connectivityParam, requireConnectivity } from "../connectivity.ts";
import { roundingParam, roundValues } from "../rounding.ts";

const MAX_BARS = 60;

/** In degrees the cells are added up, since a long edge follows a parallel and no geodesic. */
function areaMeasure(grid: Grid): (geometry: Geometry, cells: number) => number {
  const cellArea = cellAreasOf(grid);
  return (geometry, cells) => {
    if (typeof cellArea === "number") return cells * cellArea;
    let area = 0;
    new ShapeCells(grid, geometry).forEachRun(wholeOf(grid), (row, first, last) => {
      for (let column = first; column <= last; column++) area += cellArea(column, row);
    });
    return area;
  };
}

export const polygonize = defineTool({
  id: "geo.polygonize",
  title: "Raster to polygons",
  summary: "Makes a polygon of each connected region of equal value.",
  help: `Values are first rounded to whole numbers. The polygons follow the cell edges and keep their holes, and empty cells make none. The summary gives the area of each value.

For classes of your own, such as depths of 0 to 0.5 m, first use "Classify" (compare.classify) or the raster calculator.`,
  tags: ["vectorize", "raster2polygon", "regions", "patches", "polygonize", "raster to vector"],
  params: {
    raster: rasterInput({
      label: "Raster",
      help: "Classes, or values to round into classes.",
      needs: { map: "measured" },
      band: "band",
    }),
    rounding: roundingParam,
    connectivity: connectivityParam(4),
    field: p.text({
      label: "Name of the value's field",
      help: "The attribute that holds each polygon's value.",
      default: "value",
      advanced: true,
    }),
    band: bandParam("raster"),
  },
  values: {
    polygons: { label: "Polygons", headline: true },
    area: { label: "Area", headline: true },
  },
  outputs: {
    polygons: { label: "Polygons", kind: "vector", show: true },
    summary: { label: "Area of each value", kind: "table" },
  },

  run(params, context) {
    const { field } = params;
    if (/^\s*(cells|area|__proto__|)\s*$/i.test(field)) {
      throw new Refusal(`The value's field cannot be named "${field}". Choose another.`, "field");
    }
    const connectivity = requireConnectivity(params.connectivity);
    const { name } = params.raster;
    const raster = readAll(params.raster, 3);
    const changed = roundValues(raster.values, params.rounding);
    if (changed > 0) {
      context.warn(
        `The values of ${counted(changed, "cell")} were rounded to whole numbers. ` +
          "To keep decimals apart, first multiply them with Round to whole numbers (geo.to-integer).",
      );
    }
    context.progress(0.1, "Tracing the regions");
    const regions = regionsOf(raster, connectivity);

    const type = connectivity === 4 ? "Polygon" : "MultiPolygon";
    const writer = new VectorWriter(context.output(`${stem(name)}-polygons.gpkg`), {
      crs: raster.crs,
      type,
      fields: [
        {
          name: field,
          type: regions.every(({ value }) => Number.isSafeInteger(value)) ? "integer" : "real",
        },
        { name: "cells", type: "integer" },
        { name: "area", type: "real" },
      ],
    });
    const areaOf = areaMeasure(raster);
    const totals = new Map<number, { polygons: number; cells: number; area: number }>();
    regions.forEach(({ value, cells, polygons }, i) => {
      context.progress(0.4 + (0.6 * i) / regions.length, "Writing the polygons");
      const geometry: Geometry =
        type === "Polygon" ? { type, coordinates: polygons[0] } : { type, coordinates: polygons };
      const area = areaOf(geometry, cells);
      writer.add(geometry, { [field]: value, cells, area });
      const sum = totals.get(value) ?? { polygons: 0, cells: 0, area: 0 };
      totals.set(value, {
        polygons: sum.polygons + 1,
        cells: sum.cells + cells,
        area: sum.area + area,
      });
    });
    writer.close();

    const rows = [...totals].map(([value, sum]) => ({ value, ...sum }));
    rows.sort((a, b) => a.value - b.value);
    const summary = context.output("summary.csv");
    writeCsvRecords(summary, ["value", "polygons", "cells", "area"], rows);
    const { areaUnit } = new Ruler(raster.crs);
    return {
      values: { polygons: regions.length, area: rows.reduce((sum, { area }) => sum + area, 0) },
      units: { area: areaUnit },
      outputs: {
        polygons: {
          path: writer.path,
          label: `${stem(name)}, polygons`,
          style: { kind: "vector", field, scale: { type: "categories" } },
        },
        summary,
      },
      charts:
        rows.length > MAX_BARS
          ? []
          : [
              {
                title: "Area of each value",
                x: { label: "Value", categories: rows.map(({ value }) => String(value)) },
                y: { label: "Area", unit: areaUnit },
                series: [{ type: "bars", values: rows.map(({ area }) => area) }],
              },
            ],
    };
  },
});

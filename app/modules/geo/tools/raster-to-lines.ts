import { bandParam } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { type Band } from "../../../io/raster/index.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { cellCentre, stripsOf } from "../../../math/grid/grid.ts";
import { traceCells } from "../methods/cell-lines.ts";
import { connectivityParam, requireConnectivity } from "../connectivity.ts";

/** 1 where the band holds the value. A Float32 band holds 0.1 as the nearest number that it can. */
function cellsEqualTo({ grid, name, storage, read }: Band, value: number): Uint8Array {
  const { columns, rows } = grid;
  requireMemory(2 * columns * rows, `Tracing ${name}`, "Clip it to the area of the path.");
  const stored = storage.dataType === "float32" ? Math.fround(value) : value;
  const taken = new Uint8Array(columns * rows);
  for (const strip of stripsOf(grid)) {
    const values = read(strip);
    for (let i = values.indexOf(stored); i >= 0; i = values.indexOf(stored, i + 1)) {
      taken[strip.row * columns + i] = 1;
    }
  }
  return taken;
}

export const rasterToLines = defineTool({
  id: "geo.raster-to-lines",
  title: "Raster to lines",
  summary:
    "Traces a path that is one cell wide, such as a thalweg or a stream network, into lines.",
  help: `The centres of neighbouring cells with the chosen value are linked, and the links are chained into lines that run between ends and forks. A loop becomes one closed line.

A path that is wider than one cell gives a mesh of short lines. For the outline of an area, use "Raster to polygons" instead.`,
  tags: [
    "vectorize",
    "raster2line",
    "centreline",
    "stream network",
    "least cost path",
    "raster to polyline",
  ],
  params: {
    raster: rasterInput({
      label: "Raster",
      help: "Holds the path as cells of one value.",
      needs: { map: "measured" },
      band: "band",
    }),
    value: p.number({ label: "Value of the path", help: "The cells with this value are traced." }),
    connectivity: connectivityParam(8),
    band: bandParam("raster"),
  },
  values: {
    length: { label: "Total length", headline: true },
    lines: { label: "Lines", headline: true },
    links: { label: "Links between cells" },
    isolatedCells: { label: "Cells with no link" },
  },
  outputs: {
    lines: {
      label: "Traced lines",
      kind: "vector",
      style: { kind: "vector", size: 2 },
      show: true,
    },
  },

  run(params, context) {
    const connectivity = requireConnectivity(params.connectivity);
    const { name, grid } = params.raster;
    const { crs, transform, columns } = grid;
    const taken = cellsEqualTo(params.raster, params.value);
    if (!taken.includes(1)) {
      throw new Refusal(
        `No cell of ${name} has the value ${params.value}. Click on the path in the map to see its value.`,
        "value",
      );
    }
    const { lines, links, isolatedCells } = traceCells(taken, columns, connectivity);

    const ruler = new Ruler(crs);
    const writer = new VectorWriter(context.output(`${stem(name)}-lines.gpkg`), {
      crs,
      type: "LineString",
      fields: [{ name: "length", type: "real" }],
    });
    let total = 0;
    for (const line of lines) {
      const coordinates = line.map(([column, row]) => cellCentre(transform, column, row));
      const length = ruler.length(coordinates);
      writer.add({ type: "LineString", coordinates }, { length });
      total += length;
    }
    return {
      values: { lines: writer.close(), links, length: total, isolatedCells },
      units: { length: ruler.lengthUnit },
      outputs: { lines: writer.path },
    };
  },
});

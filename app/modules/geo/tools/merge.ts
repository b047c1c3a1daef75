import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../../common/errors.ts";
import { listed } from "../../../common/numbers.ts";
import { baseName, extensionOf, isRunRecordName, isTableFile } from "../../../common/paths.ts";
import { EXTENSIONS } from "../../../contract/data.ts";
import { rasterFilesIn } from "../../../io/raster/tile-list.ts";
import { isVectorFile } from "../../../io/vector/index.ts";
import {
  missingParam,
  resampleParam,
  VECTOR_FILLS,
  vectorParams,
} from "../../../sdk/common-params.ts";
import { opened, sourceOf, type InputContext } from "../../../sdk/inputs/input.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import { openRowsInput, type RowsInput } from "../../../sdk/inputs/rows.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { openMosaic, OVERLAPS, saveMosaic } from "../methods/mosaic.ts";
import { RASTER_VALUES } from "../raster-result.ts";
import { appendRows, requireOneKind } from "../rows/append.ts";
import { ROW_VALUES, rowFormatParam, saveRows } from "../rows/result.ts";

/** A folder's rasters and layers by name, or its tables if it has neither. */
function filesAt(place: string, context: InputContext): string[] {
  if (!fs.statSync(place, { throwIfNoEntry: false })?.isDirectory()) return [place];
  const names = fs
    .readdirSync(place)
    .filter((name) => !/^(\.|~\$)/.test(name) && !isRunRecordName(name))
    .sort();
  const tables = names.filter(isTableFile);
  const layers = [
    ...rasterFilesIn(place).map(baseName),
    ...names.filter((name) => EXTENSIONS.vector.includes(extensionOf(name)) && !isTableFile(name)),
  ];
  if (layers.length + tables.length === 0) {
    throw new Refusal(
      `The folder ${baseName(place)} holds no raster, layer or table. Choose another.`,
    );
  }
  if (layers.length > 0 && tables.length > 0) {
    context.warn(
      `The folder ${baseName(place)} holds layers or rasters, so its tables were left out: ${listed(tables)}.`,
    );
  }
  const files = (layers.length > 0 ? layers : tables).map((name) => path.join(place, name));
  for (const file of files) context.dependsOn(file);
  return files;
}

const inputsParam = opened(
  p.list(p.path(["vector", "table", "raster", "folder"], { label: "File or folder" }), {
    label: "Files to merge",
    help: "Layers, tables or rasters of one kind, or a folder of them. The first gives the coordinate system.",
    needs: { map: "measured" },
    single: true,
  }),
  async (places, scope): Promise<{ rows: RowsInput[] } | { mosaic: RasterInput }> => {
    const files = places.flatMap((place) => filesAt(place, scope.context));
    requireOneKind(
      files.map((file) => ({
        name: baseName(file),
        kind: isVectorFile(file) ? "rows" : "a raster",
      })),
    );
    if (!isVectorFile(files[0])) {
      const sources = files.map((file) =>
        sourceOf("raster", file, { fills: { crs: "crs" } }, scope),
      );
      const [overlap, resample, missing] = ["overlap", "resample", "missing"].map((name) =>
        scope.stored<never>(name),
      );
      return { mosaic: openMosaic(sources, { overlap, resample, missing }, scope.context) };
    }
    const rows: RowsInput[] = [];
    for (const file of files) {
      const source = sourceOf("vector", file, { fills: VECTOR_FILLS }, scope);
      const use = rows.length > 0 ? { with: rows[0] } : { map: "measured" as const };
      rows.push(await openRowsInput(source, use, scope.context));
    }
    return { rows };
  },
);

export const merge = defineTool({
  id: "geo.merge",
  title: "Merge files",
  summary: "Makes one layer, table or raster of several.",
  help: `The rows of layers or tables are put one after the other, in the coordinate system of the first. Columns pair by name, in any letter case, and a column that is text in one file and numbers in another becomes text. The added column "source" names the file that each row came from.

Rasters are joined into one GeoTIFF on the grid of the first, extended to cover them all. An empty cell never hides a value. Rasters whose cells do not line up need a resampling method. To make a stack, such as twelve months of rain, keep each file as a band: it takes the file's name.`,
  tags: [
    "merge",
    "mosaic",
    "append",
    "combine",
    "concatenate",
    "rbind",
    "campaigns",
    "tiles",
    "stack",
    "gdalbuildvrt",
    "mosaic to new raster",
    "merge vector layers",
    "merge rasters",
    "composite bands",
  ],
  params: {
    inputs: inputsParam,
    overlap: p.choice({
      label: "Where rasters overlap",
      help: "Only cells that have a value count.",
      options: OVERLAPS,
      default: "last",
    }),
    resample: resampleParam,
    missing: missingParam,
    format: rowFormatParam,
    ...vectorParams("inputs"),
  },
  values: { ...ROW_VALUES, ...RASTER_VALUES, bands: { label: "Bands" } },
  outputs: { output: { label: "Merged", kind: "vector", show: true } },

  run({ inputs, format }, context) {
    if ("mosaic" in inputs) {
      if (format === undefined) return saveMosaic(inputs.mosaic, context);
      throw new Refusal(
        'Rasters are merged into a GeoTIFF. Leave “Format” ("format") empty.',
        "format",
      );
    }
    const rows = appendRows(inputs.rows, format);
    return saveRows(rows, inputs.rows[0], { format, done: "merged" }, context);
  },
});

import type { Implementation } from "../../../contract/api.ts";
import type { Crs } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import type { CrsEntry, DataService } from "../../../contract/services/data.ts";
import { findCrs, searchCrs } from "../../../io/crs/catalogue.ts";
import { crsLabel, isGeographic, parseCrs, spatialReference } from "../../../io/crs/crs.ts";
import { previewTable } from "../../../io/table/index.ts";
import { Transformer } from "../../../io/crs/transform.ts";
import { examine, requireNoGrid } from "./examine.ts";
import { previewFilter } from "./preview-filter.ts";
import { saveCopy } from "./save-copy.ts";
import { exportRows, rowRanges, tablePage } from "./table-pages.ts";

function describeCrs(text: Crs): CrsEntry {
  const crs = parseCrs(text);
  const name = crsLabel(spatialReference(crs).toWKT());
  return findCrs(text) ?? findCrs(crs) ?? { crs, name, area: "", geographic: isGeographic(crs) };
}

export default {
  searchCrs({ query }) {
    const isDefinition = /^\s*(\+?proj=|\w+\s*\[|epsg:\d+\+\d+)/i.test(query);
    const found = isDefinition ? [] : searchCrs(query);
    // A code that is out of use is not listed, but old data still has it.
    const isCode = /^\s*(epsg:)?\d{4,6}\s*$/i.test(query);
    return isDefinition || (isCode && found.length === 0) ? [describeCrs(query)] : found;
  },
  describeCrs: ({ crs }) => describeCrs(crs),
  transformExtent({ extent, from, to }) {
    const moved = from && to && from !== to ? new Transformer(from, to).extent(extent) : extent;
    if (moved) return moved;
    throw new Refusal(`That layer lies outside the area of ${crsLabel(to)}. Choose another.`);
  },

  examine: ({ paths, meshes }) => examine(paths, meshes),
  previewTable({ source }) {
    requireNoGrid(source.path);
    return previewTable(source.path, source);
  },
  tablePage,
  exportRows,
  rowRanges,
  previewFilter,
  saveCopy,
} satisfies Implementation<DataService>;

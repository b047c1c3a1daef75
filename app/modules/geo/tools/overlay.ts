import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { KIND_OF_TYPE } from "../../../math/geometry/geometry.ts";
import { rowsInput, type RowsInput } from "../../../sdk/inputs/rows.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { pickColumns, sideBySide } from "../rows/columns.ts";
import { Cutter } from "../rows/overlay.ts";
import { inputParam, OTHER_FIELD, otherReadingParams, readingParams } from "../rows/params.ts";
import { keepsGeometry, ROW_VALUES, saveRows } from "../rows/result.ts";

const DONE = { clip: "clipped", difference: "outside", intersect: "intersected", union: "united" };

function requirePolygons(input: RowsInput, parameter: string): void {
  const wrong = input.geometries().find((each) => each && KIND_OF_TYPE[each.type] !== "polygon");
  if (!wrong) return;
  const kind = KIND_OF_TYPE[wrong.type];
  throw new Refusal(
    `${input.name} holds ${kind === "mixed" ? "mixed shape" : kind}s, and polygons are needed. Choose a layer of polygons, or buffer it first.`,
    parameter,
  );
}

export const overlay = defineTool({
  id: "geo.overlay",
  title: "Overlay",
  summary: "Clips, erases, intersects or unites a layer with the polygons of another.",
  help: `Clip and difference keep each feature's part inside, or outside, all the other polygons together. Intersect gives a feature for each pair that overlaps, with the columns of both. Union adds to those the parts that lie in only one of two layers of polygons.

Values are copied to every piece, and never shared out. So a column of areas or totals no longer fits its piece: work it out again with Add a field. Polygons under a square millimetre are dropped.`,
  tags: [
    "clip",
    "erase",
    "difference",
    "intersection",
    "union",
    "cut",
    "vector",
    "intersect",
    "clip vector",
  ],
  params: {
    input: inputParam("The points, lines or polygons to cut."),
    other: rowsInput({
      ...OTHER_FIELD,
      label: "Other polygons",
      help: "Those to cut by.",
      geometry: "polygon",
    }),
    operation: p.choice({
      label: "Operation",
      help: "What is kept.",
      options: {
        clip: "Clip: the part inside",
        difference: "Difference: the part outside",
        intersect: "Intersect: each overlap, with both sets of columns",
        union: "Union: the overlaps and all the rest",
      },
    }),
    ...readingParams,
    ...otherReadingParams,
  },
  values: ROW_VALUES,
  outputs: { output: { label: "Overlay", kind: "vector", show: true } },

  run({ input, other, operation, format }, context) {
    requirePolygons(other, "other");
    if (operation === "union") requirePolygons(input, "input");
    const own = input.geometries();
    const cutter = new Cutter(other.geometries(), input.crs);
    const isPaired = operation === "intersect" || operation === "union";
    const feedback = step(context, 0.1, operation === "union" ? 0.3 : 0.7, "Cutting");
    let pieces = isPaired
      ? cutter.pairs(own, feedback)
      : cutter.parts(own, operation === "clip" ? "inside" : "outside", feedback);
    if (operation === "union") {
      const ownRest = cutter.parts(own, "outside", step(context, 0.3, 0.5, "Cutting"));
      const otherRest = new Cutter(own, input.crs)
        .parts(other.geometries(), "outside", step(context, 0.5, 0.7, "Cutting"))
        .map(({ geometry, row }) => ({ geometry, row: -1, otherRow: row }));
      pieces = pieces.concat(ownRest, otherRest);
    }
    const columns = sideBySide(
      pickColumns(
        input.read().columns,
        pieces.map(({ row }) => row),
      ),
      isPaired
        ? pickColumns(
            other.read().columns,
            pieces.map(({ otherRow }) => otherRow),
          )
        : [],
    );
    const geometries = keepsGeometry(input, format)
      ? pieces.map(({ geometry }) => geometry)
      : undefined;
    return saveRows(
      { length: pieces.length, columns, geometries },
      input,
      { format, done: DONE[operation] },
      context,
    );
  },
});

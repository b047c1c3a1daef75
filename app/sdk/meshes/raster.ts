// A mesh's values at the cell centres of a grid, written strip by strip.
import { step, type Feedback } from "../../common/feedback.ts";
import { Transformer, transformerOnto } from "../../io/crs/transform.ts";
import type { MeshModel } from "../../io/mesh/model.ts";
import { RasterWriter, type WriteRasterOptions } from "../../io/raster/index.ts";
import { cellCentre, stripsOf, type Grid, type Window } from "../../math/grid/grid.ts";
import type { Places } from "../../math/mesh/locator.ts";
import { reportCover } from "../inputs/cover.ts";
import type { MeshValues } from "./values.ts";

function cellLocator(mesh: MeshModel, grid: Grid, feedback: Feedback): (window: Window) => Places {
  const forward = transformerOnto(mesh.crs, grid.crs, mesh.name, feedback);
  if (!forward) return mesh.locator.scanner(grid);
  const back = new Transformer(forward.to, forward.from, mesh.name, feedback);
  return ({ column, row, columns, rows }) => {
    const [x, y] = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
    for (let i = 0; i < x.length; i++)
      [x[i], y[i]] = cellCentre(
        grid.transform,
        column + (i % columns),
        row + Math.floor(i / columns),
      );
    back.coordinates(x, y, { lenient: true });
    return mesh.locator.places(x, y);
  };
}

/** Refuses a grid that has no cell centre in the mesh. */
export function writeMeshRaster(
  path: string,
  values: MeshValues,
  grid: Grid,
  { parameter, ...options }: WriteRasterOptions & { parameter: string },
  feedback: Feedback,
) {
  const { model } = values.sampler;
  const locate = cellLocator(model, grid, feedback);
  const dataType = values.statistic === "time-of-max" ? "float64" : "float32";
  const writer = new RasterWriter(path, grid, { dataType, unit: values.unit, ...options });
  let isCovered = false;
  let written;
  try {
    for (const strip of stripsOf(grid)) {
      const part = step(feedback, strip.row / grid.rows, (strip.row + strip.rows) / grid.rows);
      const places = locate(strip);
      const touches = places.triangle.some((triangle) => triangle >= 0);
      writer.write(strip, touches ? values.at(places, part) : places.w1.fill(NaN));
      isCovered ||= touches;
    }
  } finally {
    written = writer.close();
  }
  const area = "the centre of any cell of the grid";
  reportCover({ name: model.name, area, share: Number(isCovered), rest: "", parameter }, feedback);
  return written;
}

import { stem } from "../../../common/paths.ts";
import type { NextStep } from "../../../contract/result.ts";
import { roundStep } from "../../../graphics/charts/axes.ts";
import { sameMap } from "../../../io/crs/vertical.ts";
import type { MeshModel } from "../../../io/mesh/model.ts";
import type { RasterValues } from "../../../io/raster/index.ts";
import { faceArea } from "../../../math/mesh/faces.ts";
import { faceCount } from "../../../math/mesh/geometry.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { percentile } from "../../../math/statistics/statistics.ts";
import { gridParams } from "../../../sdk/common-params.ts";
import { ownHeights } from "../../../sdk/inputs/heights.ts";
import { valueParams } from "../../../sdk/meshes/params.ts";
import { writeMeshRaster } from "../../../sdk/meshes/raster.ts";
import { MeshValues, proposeDataset } from "../../../sdk/meshes/values.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { RASTER_VALUES, rasterResult, requestedGrid } from "../../geo/index.ts";
import { scaleFor } from "../display/scales.ts";
import { meshParam, MODEL_TAGS, readingParams, sameMesh } from "../mesh-params.ts";

export interface MeshRasterValues extends RasterValues {
  time: number;
}

const MEASURED_FACES = 2000;
/** Along the longer side of the mesh. */
const PROPOSED_CELLS = { least: 500, most: 4000 };

/** About half the width of the smaller faces. */
function proposeCellSize({ file: { geometry }, locator: { extent } }: MeshModel): number {
  const faces = faceCount(geometry);
  const areas = new Float64Array(Math.min(faces, MEASURED_FACES)).map((_, i, { length }) =>
    faceArea(geometry, Math.floor((i * faces) / length)),
  );
  const fine = Math.sqrt(percentile(areas.sort(), 25)) / 2;
  const longer = Math.max(extent[2] - extent[0], extent[3] - extent[1]);
  const { least, most } = PROPOSED_CELLS;
  return roundStep(Math.max(longer / most, Math.min(longer / least, fine)));
}

export const rasterize = defineTool({
  id: "mesh.rasterize",
  title: "Model results to raster",
  summary: "Maps a dataset at one time, its change, or its greatest value over the run.",
  help: `Each cell takes the value at its centre, from the model's own mesh. Values on nodes are linear in each triangle, and values on faces are constant. A time between two steps is interpolated.

The greatest, least and mean values are those of the saved steps, so a peak between two of them is missed. A place counts only while it is wet, unless "Only where it is wet" is off.

HEC-RAS gives the depth at the lowest point of each of its cells. For a finer map of depth, make a raster of the level on the grid of the terrain, and subtract the terrain.`,
  tags: [
    "mesh",
    "flood map",
    "inundation",
    "maximum depth",
    "bed change",
    "geotiff",
    "flood depth",
    "water depth",
    "shear stress",
    ...MODEL_TAGS,
  ],
  layerMenu: { label: "Make a raster", kinds: ["mesh"], input: "mesh" },
  params: {
    mesh: meshParam("placed"),
    ...valueParams("mesh"),
    ...gridParams("mesh"),
    ...readingParams,
  },
  values: {
    ...RASTER_VALUES,
    max: { ...RASTER_VALUES.max, headline: true },
    time: { label: "Time", unit: "s" },
  },
  outputs: { raster: { label: "Model results as a raster", kind: "raster", show: true } },

  async suggest({ like }, open) {
    const mesh = await open("mesh");
    if (!mesh) return {};
    return { dataset: proposeDataset(mesh), cellSize: like ? undefined : proposeCellSize(mesh) };
  },

  run(given, context) {
    const { mesh, like } = given;
    const gridOver = requestedGrid(given);
    const wanted = new MeshValues(mesh, given, context);
    const grid = gridOver(mesh.locator.extent, "shapes", like?.crs ?? mesh.crs);
    const { dataset, wetOnly } = wanted.sampler;
    // On another map, the unit of a height is no longer implied by the CRS.
    const isHeight = (mesh.roleOf(dataset) ?? "velocity") !== "velocity";
    const isMoved = mesh.crs && grid.crs && !sameMap(mesh.crs, grid.crs);
    const unit = wanted.unit ?? (isHeight && isMoved ? ownHeights(mesh).unit?.symbol : undefined);

    const path = context.output(`${stem(mesh.name)}.tif`);
    const histogram = new GrowingHistogram();
    const options = {
      unit,
      histogram,
      parameter: like ? "like" : given.extent ? "extent" : "cellSize",
    };
    const written = writeMeshRaster(path, wanted, grid, options, context);
    if (written.cells === 0) {
      context.warn(
        `All of the grid is dry or has no value in ${mesh.name}, so the raster is empty. ` +
          (wetOnly
            ? "Choose another time, or switch off “Only where it is wet”."
            : "Choose another time."),
      );
    }

    const style = { kind: "raster", scale: scaleFor(wanted, given.component), unit } as const;
    const result = rasterResult(path, written, { label: wanted.label, unit, style, histogram });
    const { statistic, component, minDepth } = given;
    const { time, startTime } = wanted;
    const same = { ...sameMesh(given), dataset: given.dataset, statistic, component, minDepth };
    const next: NextStep[] = [
      {
        label: "Compare with measurements",
        tool: "mesh.sample",
        params: { ...same, time, startTime, wetOnly },
      },
      { label: "Cut a cross-section", tool: "mesh.section", params: sameMesh(given) },
    ];
    const values: MeshRasterValues = { ...written, time };
    return { ...result, values, notes: wanted.notes(), next };
  },
});

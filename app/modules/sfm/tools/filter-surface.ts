import { samplingParam } from "../../../sdk/common-params.ts";
import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { unitsOf, type Batch } from "../../../io/cloud/index.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { UNDER_CLOUD } from "../../../sdk/clouds/index.ts";
import { cloudParams, cloudOutputParams, histogramOf } from "../../../sdk/clouds/index.ts";
import { SurfaceUnder } from "../../../sdk/clouds/index.ts";
import { cloudValueSpecs, saveTallied, SideCloud } from "../clouds.ts";
import { REMOVED_STYLE } from "../denoise.ts";

export const filterSurface = defineTool({
  id: "sfm.filter-surface",
  title: "Cut a cloud at a surface",
  summary: "Removes the points above or below a raster, such as those under the ground.",
  help: `Each point is compared with the raster's value at its place, plus the offset. Remove what lies below a bare-earth model with an offset of -1 m to clear out false points under the ground, or with +0.5 m to keep only the vegetation.

The raster's heights are converted to the unit of the cloud's. Both have to be on the same vertical datum.`,
  tags: ["above", "below", "ground", "terrain", "dem", "filter", "height", "ecosynth"],
  params: {
    ...cloudParams({ needs: { heights: "own" } }),
    surface: rasterInput({
      needs: UNDER_CLOUD,
      label: "Surface",
      help: "A raster of heights, such as a bare-earth model.",
    }),
    remove: p.choice({
      label: "Remove the points",
      help: "A point on the surface is kept.",
      options: { above: "Above the surface", below: "Below the surface" },
    }),
    offset: p.number({
      label: "Offset",
      help: "Raises the surface by this much, or lowers it if negative.",
      unit: "height units",
      default: 0,
    }),
    keepUncovered: p.boolean({
      label: "Keep points that it does not cover",
      help: "Those outside the raster, or in its gaps.",
      default: true,
    }),
    sampling: samplingParam,
    ...cloudOutputParams,
  },
  values: {
    ...cloudValueSpecs("Points kept"),
    removed: { label: "Points removed", headline: true },
    uncovered: { label: "Points not covered" },
  },
  outputs: {
    removed: { label: "Removed points", kind: "cloud", style: REMOVED_STYLE },
    cloud: { label: "Filtered cloud", kind: "cloud", show: true },
  },

  run(params, context) {
    const { cloud, remove, offset, keepUncovered } = params;
    const surface = new SurfaceUnder(params.surface, cloud, params.sampling, context);
    const [histogram, dropped] = [
      new GrowingHistogram(),
      new SideCloud(cloud, params, context, "removed"),
    ];
    const side = remove === "above" ? 1 : -1;
    let [seen, uncovered] = [0, 0];

    function edit(batch: Batch): Batch {
      const z = batch.column("z");
      const heights = surface.valuesAt(batch.column("x"), batch.column("y"));
      const goes = new Uint8Array(batch.count);
      for (let i = 0; i < goes.length; i++) {
        heights[i] = z[i] - heights[i];
        const isUncovered = Number.isNaN(heights[i]);
        if (isUncovered) uncovered++;
        goes[i] = Number(isUncovered ? !keepUncovered : side * (heights[i] - offset) > EPSILON);
      }
      seen += batch.count;
      histogram.add(heights);
      dropped.write(batch.where((i) => goes[i] === 1));
      return batch.where((i) => goes[i] === 0);
    }
    const report = () => surface.report(uncovered, seen - uncovered, "surface");
    function ifEmpty(): Refusal {
      report();
      return new Refusal(
        `All of ${cloud.name} lies ${remove} ${params.surface.name}, so no points are left. Check the offset, and that the heights of both have the same datum.`,
      );
    }
    const { output, values } = saveTallied(cloud, params, context, { edit, ifEmpty });
    report();
    const removed = dropped.close();
    const chart = histogramOf(histogram, {
      label: "Height above the surface",
      unit: unitsOf(cloud).verticalSymbol,
    });
    return {
      values: { ...values, removed: removed.points, uncovered },
      // Where most points go, the red would hide the result.
      outputs: {
        cloud: output,
        removed: removed.path
          ? { path: removed.path, show: removed.points < values.points / 4 }
          : undefined,
      },
      charts: [
        { ...chart, rules: [{ axis: "x", value: offset, label: `removed ${remove} this` }] },
      ],
    };
  },
});

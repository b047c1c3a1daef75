import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, type ToolContext, type ToolResult, nameOutputs } from "../../../sdk/tool.ts";
import { writeWebPly } from "../formats/index.ts";
import { rasterize, rasterizeParams, statisticItem } from "../../cloud/index.ts";
import { heldCloud, cloudFileName } from "../../../sdk/clouds/index.ts";
import { movedCloud } from "../../../sdk/clouds/moved.ts";
import { hasColour, sparseCloudOf } from "../clouds.ts";
import { denoise, REMOVED_STYLE, sigmaParams } from "../denoise.ts";
import { ECOSYNTH, FIT_VALUES, fitValues, folded, imageSizeParam } from "../georeferencing.ts";
import {
  placedClouds,
  PLACEMENT_OUTPUTS,
  PLACEMENT_VALUES,
  saveHelmert,
} from "../georeferencing.ts";
import { stepOf, UMEYAMA } from "../georeferencing.ts";
import { judgeQuality, QUALITY_VALUES } from "../quality.ts";
import { showTrackFit, TRACK_FIT_OUTPUTS, TRACK_FIT_VALUES } from "../display/track-fit-display.ts";
import { fitToTrack, suggestPairing, trackFitParams, type TrackFit } from "../track-fit.ts";
import { previewTrack, writeFixes } from "../track.ts";

const { model, track, launchAltitude, dense, ...otherFitParams } = trackFitParams;

const { label, help } = rasterizeParams.terrain;

const params = {
  ...{ model, track, launchAltitude, dense },
  ...folded({
    ...rasterizeParams,
    // The step that grids brings it to the map and unit of the cloud, once there is one.
    terrain: rasterInput({ label, help, needs: { heights: "own" }, tiles: true, optional: true }),
    cellSize: p.number({
      label: "Cell size",
      help: "Of the rasters, and of the noise filter's cells.",
      unit: "m",
      above: 0,
      default: 1,
    }),
    statistics: p.list(statisticItem, {
      label: "Statistics",
      help: "Each becomes a raster of its own.",
      default: ["max", "density", "colour"],
      single: true,
      minLength: 1,
    }),
    attribute: p.text({
      label: "Attribute",
      help: "The value to summarise, such as z or green.",
      default: "z",
    }),
    extent: p.extent({
      label: "Extent",
      help: "The area of the rasters, in the result's coordinates. By default that of the points.",
      optional: true,
    }),
    ...sigmaParams,
    ...otherFitParams,
    webPly: p.boolean({
      label: "Write a PLY for web viewers",
      help: "The sparse cloud near zero, with each point's place in a photo. It needs a Bundler model.",
      default: false,
    }),
    imageSize: { ...imageSizeParam("In pixels, for that PLY."), when: { webPly: [true] } },
  }),
};
type Params = Parsed<typeof params>;

const notHeadline = Object.entries(FIT_VALUES).map(
  ([name, spec]) => [name, { ...spec, headline: false }] as const,
);

/** Grids the kept points as they are in memory, unrounded and with all their attributes. */
function grid(
  { kept: cloud, output }: ReturnType<typeof denoise>,
  given: Params,
  context: ToolContext,
) {
  const { cellSize, attribute, percentile, extent, sampling } = given;
  const terrain = given.terrain?.path;
  const statistics = given.statistics.filter((name) => name !== "colour" || hasColour(cloud));
  if (statistics.length < given.statistics.length) {
    context.warn(`${cloud.name} has no colour, so no colour raster was made.`);
  }
  return context.run(
    rasterize,
    { cloud: output.path, cellSize, statistics, terrain, attribute, percentile, extent, sampling },
    { opened: { cloud: heldCloud(cloud, output.path) }, feedback: context },
  );
}

function saveWebPly(
  found: TrackFit,
  sparse: ReturnType<typeof denoise>,
  imageSize: number[],
  path: string,
) {
  const {
    model,
    crs,
    adjustment: { fit },
  } = found;
  const withViews = movedCloud(sparseCloudOf(model, model.firstViews), fit, crs);
  const batches = sparse.sameSelectionOf(withViews).batches();
  const { points } = sparse.values;
  return writeWebPly(path, {
    batches,
    points,
    origin: [fit.shift[0], fit.shift[1]],
    crs,
    imageSize,
  });
}

export const pipeline = defineTool({
  id: "sfm.pipeline",
  title: "Drone survey to canopy maps",
  summary:
    "Georeferences a reconstruction to its flight log, removes stray points and makes rasters.",
  help: `This is the whole job in one step. The cameras are fitted to the track, stray heights are removed from the sparse and the dense cloud, and the denser of the two is gridded. With a bare-earth model, the highest elevation becomes the height of the canopy.

Three tests from Ecosynth judge the survey: over 99% of the cameras are registered; the fit is within 5 m horizontally and 3 m vertically; and the sparse cloud has over 40 points in a square metre, with a standard deviation under 40. A failed test does not stop the run. The last was set for flights low over forest, and most modern sparse clouds fail it.

Heights pass through as given, with no geoid shift.`,
  tags: [
    "pipeline",
    "ecosynth",
    "canopy",
    "drone",
    "uav",
    "photogrammetry",
    "dsm",
    "orthophoto",
    "structure from motion",
  ],
  citations: [ECOSYNTH, UMEYAMA],
  params,
  values: {
    ...QUALITY_VALUES,
    ...Object.fromEntries(notHeadline),
    ...TRACK_FIT_VALUES,
    ...PLACEMENT_VALUES,
    "cloud.removed": { label: "Sparse points removed" },
    "dense.removed": { label: "Dense points removed" },
    "grid.densityMean": { label: "Mean density of the rasters", unit: "points/m²" },
    "grid.emptyCells": { label: "Empty cells" },
  },
  outputs: {
    ...TRACK_FIT_OUTPUTS,
    ...rasterize.outputs,
    ...PLACEMENT_OUTPUTS,
    denseRemoved: { label: "Removed dense points", kind: "cloud", style: REMOVED_STYLE },
    cloudRemoved: { label: "Removed sparse points", kind: "cloud", style: REMOVED_STYLE },
    fixes: { label: "GPS fixes", kind: "vector" },
    webPly: { label: "PLY for web viewers", kind: "file" },
  },
  suggest: suggestPairing,
  preview: previewTrack,

  async run(given, context) {
    const { webPly, imageSize } = given;
    if (webPly && !imageSize) {
      throw new Refusal(
        'A PLY for web viewers needs the size of the photos ("imageSize"). Give their width and height.',
        "imageSize",
      );
    }
    nameOutputs(
      context,
      "helmert.csv",
      "fixes.gpkg",
      webPly && "web.ply",
      given.dense && cloudFileName(given, "dense"),
      ...given.statistics.map((name) => name !== "colour" && `${name}.tif`),
    );
    const found = fitToTrack(given, stepOf(context, 0, 0.2));
    if (webPly && !(found.model.firstViews && found.model.points.x.length > 0)) {
      throw new Refusal(
        `A PLY for web viewers needs a Bundler model with points, which ${found.model.name} is not. Turn off "Write a PLY for web viewers" ("webPly").`,
        "webPly",
      );
    }
    const filtered = placedClouds(found, given, step(context, 0.2, 0.7)).map(
      ({ name, cloud, options, feedback }) => ({
        name,
        ...denoise(cloud, { ...given, ...options }, context, {
          name,
          removedName: `${name}-removed`,
          feedback,
        }),
      }),
    );
    const sparse = filtered.find(({ name }) => name === "cloud");
    const densest = filtered[filtered.length - 1];
    const rasters = await grid(densest, given, stepOf(context, 0.7, 1));

    const shown = showTrackFit(found, given, context);
    const figures = { ...fitValues(found), ...found.values };
    const { quality, notes } = judgeQuality(figures, sparse?.kept);
    const outputs: ToolResult["outputs"] = {
      ...shown.outputs,
      ...rasters.outputs,
      helmert: saveHelmert(found, context),
      fixes: writeFixes(context.output("fixes.gpkg"), found.track),
      webPly: webPly
        ? saveWebPly(found, sparse!, imageSize!, context.output("web.ply"))
        : undefined,
    };
    for (const { name, output, removed } of filtered) {
      Object.assign(outputs, { [name]: output, [`${name}Removed`]: removed.path });
    }
    const clouds = filtered.map(
      ({ name, values, removed }) => [name, { ...values, removed: removed.all }] as const,
    );
    return {
      values: { ...figures, ...Object.fromEntries(clouds), grid: rasters.values, quality },
      outputs,
      charts: [...shown.charts, ...(rasters.charts ?? []), densest.chart],
      notes: [...notes, ...shown.notes],
    };
  },
});

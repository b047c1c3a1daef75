import { inColour } from "../../../graphics/styles.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { cloudFileName } from "../../../sdk/clouds/index.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { cloudValueSpecs, saveTallied, sparseCloudOf } from "../clouds.ts";
import { modelParams, openModel, registeredOf, stepOf } from "../georeferencing.ts";
import { suggestImageList, writingParams } from "../georeferencing.ts";
import { writeShapes } from "../display/layers.ts";
import { inPhotoOrder, modelPlanChart } from "../display/track-fit-display.ts";

const CAMERA_COLOUR = "#d55e00";

export const importModel = defineTool({
  id: "sfm.import",
  title: "Import reconstruction",
  summary: "Reads a Bundler or COLMAP model as a coloured cloud and a table of cameras.",
  help: `A structure-from-motion program leaves its cloud with an arbitrary scale, tilt and origin, so this one has no place on the map yet. Import it to look it over before you georeference it.

A camera that is not registered is a photo for which the program found no place. The reprojection error says how far the points fall, in the photos, from where they were seen: under a pixel is usual.`,
  tags: ["bundler", "colmap", "visualsfm", "photogrammetry", "drone", "uav", "sparse", "ecosynth"],
  params: {
    ...modelParams,
    imageList: { ...modelParams.imageList, advanced: false },
    ...writingParams,
  },
  values: {
    camerasUsed: { label: "Cameras registered", headline: true },
    ...cloudValueSpecs("Points"),
    reprojectionRmse: { label: "Reprojection error", unit: "px", decimals: 2, headline: true },
    camerasTotal: { label: "Cameras in all" },
    observations: { label: "Views of points" },
  },
  outputs: {
    cameras: {
      label: "Cameras of the model",
      kind: "vector",
      style: inColour(CAMERA_COLOUR, { size: 7, heightField: "z" }),
      show: true,
    },
    sequence: {
      label: "Sequence of the photos",
      kind: "vector",
      style: inColour(CAMERA_COLOUR, { size: 1 }),
      show: true,
    },
    cloud: { label: "Sparse cloud of the model", kind: "cloud", show: true, in3d: true },
  },
  suggest: suggestImageList,

  run(params, context) {
    nameOutputs(context, cloudFileName(params), "cameras.csv");
    const model = openModel(params.model, stepOf(context, 0, 0.7));
    const { output, values } = saveTallied(sparseCloudOf(model), params, stepOf(context, 0.7, 1));
    const cameras = registeredOf(model);
    const headers = ["camera", "name", "x", "y", "z", "focal_px", "observations"];
    const rows = cameras.map((each) => [
      each.number,
      each.name,
      ...each.position,
      each.focalPixels,
      each.observations,
    ]);
    const sequence = inPhotoOrder(cameras);
    const line = { positions: sequence.map(({ position }) => position), attributes: {} };
    const given = { model: params.model.path, imageList: params.imageList ?? null };
    return {
      values: {
        ...values,
        camerasTotal: model.cameras.length,
        camerasUsed: cameras.length,
        observations: model.cameras.reduce((sum, camera) => sum + camera.observations, 0),
        reprojectionRmse: model.reprojectionRmse,
      },
      outputs: {
        cloud: output,
        cameras: writeCsv(context.output("cameras.csv"), headers, rows),
        sequence:
          cameras.length > 1
            ? writeShapes(context.output("sequence.gpkg"), null, [], [line])
            : undefined,
      },
      charts: [modelPlanChart("Cameras", sequence)],
      next: [
        { label: "Fit it to a GPS track", tool: "sfm.georeference-track", params: given },
        { label: "Fit it to ground control", tool: "sfm.georeference-gcp", params: given },
      ],
    };
  },
});

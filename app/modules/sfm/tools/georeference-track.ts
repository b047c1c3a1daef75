import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { cloudFileName } from "../../../sdk/clouds/index.ts";
import { ECOSYNTH, FIT_VALUES, PLACEMENT_OUTPUTS, PLACEMENT_VALUES } from "../georeferencing.ts";
import { savePlacement, stepOf, UMEYAMA } from "../georeferencing.ts";
import { showTrackFit, TRACK_FIT_OUTPUTS, TRACK_FIT_VALUES } from "../display/track-fit-display.ts";
import { fitToTrack, suggestPairing, trackFitParams } from "../track-fit.ts";
import { previewTrack } from "../track.ts";

export const georeferenceTrack = defineTool({
  id: "sfm.georeference-track",
  title: "Georeference to a track",
  summary: "Puts a reconstruction on the map by fitting its cameras to a GPS track.",
  help: `The model is turned, scaled and shifted so that its cameras lie as near to the track as they can. Its shape does not change, and it is as well placed as the receiver was: some metres, for an ordinary one.

By name, each photo takes the position of the same name in a table. By time, it takes the place of the track at its time, and the offset between the two clocks is found. By order, only the sequence of the photos is used: the track may start long before them and end long after, but the flight needs turns, and the photos have to cover a fifth of it or more.

Heights pass through as given, with no geoid shift.`,
  tags: ["helmert", "gps", "flight log", "telemetry", "drone", "uav", "photogrammetry", "ecosynth"],
  citations: [ECOSYNTH, UMEYAMA],
  params: trackFitParams,
  values: { ...FIT_VALUES, ...TRACK_FIT_VALUES, ...PLACEMENT_VALUES },
  outputs: { ...TRACK_FIT_OUTPUTS, ...PLACEMENT_OUTPUTS },
  suggest: suggestPairing,
  preview: previewTrack,

  run(params, context) {
    nameOutputs(context, "helmert.csv", params.dense && cloudFileName(params, "dense"));
    const found = fitToTrack(params, stepOf(context, 0, 0.4));
    const { values, outputs, next } = savePlacement(found, params, stepOf(context, 0.4, 1));
    const shown = showTrackFit(found, params, context);
    return {
      ...shown,
      values: { ...values, ...found.values },
      outputs: { ...outputs, ...shown.outputs },
      next,
    };
  },
});

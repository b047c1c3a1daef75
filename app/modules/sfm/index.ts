import { defineModule } from "../../sdk/tool.ts";
import { filterNoise } from "./tools/filter-noise.ts";
import { filterSurface } from "./tools/filter-surface.ts";
import { georeferenceGcp } from "./tools/georeference-gcp.ts";
import { georeferenceTrack } from "./tools/georeference-track.ts";
import { importModel } from "./tools/import.ts";
import { pipeline } from "./tools/pipeline.ts";
import { readTrackTool } from "./tools/read-track.ts";
import { section } from "./tools/section.ts";
import { transform } from "./tools/transform.ts";

export default defineModule({
  title: "Drone reconstructions",
  summary: "Put photo reconstructions on the map.",
  tools: [
    pipeline,
    importModel,
    readTrackTool,
    georeferenceTrack,
    georeferenceGcp,
    transform,
    filterNoise,
    filterSurface,
    section,
  ],
});

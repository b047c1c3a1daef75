import { outputLayer } from "../../app/common/project-edits.ts";
import type { Layer } from "../../app/contract/project.ts";
import type { RasterStyle, VectorStyle } from "../../app/contract/style.ts";
import type { Sample } from "../sample.ts";
import { CHANGE_FIELD, CRS, HEIGHT_FIELD, writeChannel, writeDem } from "./river/data.ts";
import { writeSoundings, writeStableGround, writeSurvey } from "./river/data.ts";
import { writeModelResults } from "./river/model.ts";

const HEIGHTS = { type: "ramp", ramp: "terrain", min: 405, max: 418 } as const;
const DEM_STYLE: RasterStyle = {
  kind: "raster",
  scale: HEIGHTS,
  relief: { zFactor: 4 },
  unit: "m",
};
const CHANGE_STYLE: VectorStyle = {
  kind: "vector",
  field: CHANGE_FIELD,
  scale: { type: "ramp", ramp: "red-blue", min: -4, max: 4 },
};
const OUTLINE_STYLE: VectorStyle = { kind: "vector", hollow: true };
/** In metres: the channel and the banks that it reached. */
const CORRIDOR = 110;

export default {
  title: "A meandering river",
  summary:
    "Made-up surveys of two years: align them, find the sediment budget by reach, and test a model.",
  order: 1,

  async build({ file, addLayer, run, project }) {
    const before = writeDem(file("dem-2019.tif"), 0);
    const misaligned = writeDem(file("dem-2024.tif"), 1);
    const outline = writeChannel(file("channel.gpkg"));
    const stable = writeStableGround(file("stable-ground.gpkg"));
    const survey = writeSurvey(file("survey.csv"));
    const model = writeModelResults(file("model.slf"));

    const addDem = (name: string, path: string) =>
      addLayer(name, { kind: "raster", path }, { style: DEM_STYLE });
    const addShapes = (name: string, path: string) =>
      addLayer(name, { kind: "vector", path }, { style: OUTLINE_STYLE });
    const addPoints = (name: string, path: string, style = CHANGE_STYLE) =>
      addLayer(name, { kind: "vector", path, crs: CRS }, { style });
    const earlier = addDem("DEM 2019 (made up)", before);
    const later = addDem("DEM 2024 (made up)", misaligned);
    addShapes("Stable ground (made up)", stable);
    addShapes("Channel 2019 (made up)", outline.channel);
    addPoints("Soundings 2024 (made up)", writeSoundings(file("soundings.csv")), {
      kind: "vector",
      field: HEIGHT_FIELD,
      scale: HEIGHTS,
    });
    addLayer("Model results (made up)", { kind: "mesh", path: model, crs: CRS });
    addPoints("Survey of bed change (made up)", survey);

    const centreline = await run("river.centreline", outline);
    const line = centreline.outputs.line.path;
    const alignment = await run("geo.coregister", { reference: before, dem: misaligned, stable });
    const after = alignment.outputs.raster.path;
    await run("river.sections", { dems: [before, after], line, width: CORRIDOR, spacing: 100 });
    await run("river.thalweg", { dem: after, line, width: 70 });
    await run("compare.validate", {
      model,
      modelDataset: "bed",
      modelStatistic: "difference",
      survey,
      surveyField: CHANGE_FIELD,
      crs: CRS,
      cellSize: 2,
      alpha: 0.04,
      radius: 8,
      halvingDistance: 4,
    });
    // A project opens on the result of its last run.
    const budget = await run("river.budget", {
      before,
      after,
      line,
      reachLength: 300,
      width: CORRIDOR,
      minChange: 0.2,
      stable,
      // The surveys were aligned on the same ground, so it cannot show this error.
      systematicError: 0.02,
    });

    // It opens on the change and the reaches, over the relief of the valley.
    const ground = Object.assign(outputLayer(project, alignment, "raster"), { style: DEM_STYLE });
    const shown: Layer[] = ["zones", "detected"].map((output) =>
      outputLayer(project, budget, output),
    );
    const dems = [ground, later, earlier];
    const others = project.layers.filter((layer) => ![...shown, ...dems].includes(layer));
    project.layers = [...shown, ...others, ...dems];
    for (const layer of project.layers) layer.visible = layer === ground || shown.includes(layer);
    project.crs = CRS;
  },
} satisfies Sample;

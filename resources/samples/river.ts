import { outputLayer } from "../../app/common/project-edits.ts";
import type { Layer } from "../../app/contract/project.ts";
import type { VectorStyle } from "../../app/contract/style.ts";
import type { Sample } from "../sample.ts";
import { CRS, writeDems, writeModel, writeSurvey } from "./river/data.ts";

const FIELD = "Bed change [m]";
const POINT_STYLE: VectorStyle = {
  kind: "vector",
  field: FIELD,
  scale: { type: "ramp", ramp: "red-blue", min: -4, max: 4 },
};

export default {
  title: "A meandering river",
  summary:
    "Made-up surveys of two years: map erosion and deposition, and test a model against soundings.",
  order: 1,

  async build({ file, addLayer, run, project }) {
    const [before, after] = [file("dem-2019.tif"), file("dem-2024.tif")];
    writeDems([before, after]);
    const survey = writeSurvey(file("survey.csv"));
    const model = writeModel(file("model.csv"));

    const addDem = (name: string, path: string) =>
      addLayer(
        name,
        { kind: "raster", path },
        {
          style: {
            kind: "raster",
            scale: { type: "ramp", ramp: "terrain", min: 405, max: 418 },
            relief: { zFactor: 4 },
            unit: "m",
          },
        },
      );
    const addPoints = (name: string, path: string) =>
      addLayer(name, { kind: "vector", path, crs: CRS }, { style: POINT_STYLE });
    const earlier = addDem("DEM 2019 (made up)", before);
    const ground = addDem("DEM 2024 (made up)", after);
    addPoints("Model of bed change (made up)", model);
    addPoints("Survey of bed change (made up)", survey);

    await run("compare.validate", {
      model,
      modelField: FIELD,
      survey,
      surveyField: FIELD,
      crs: CRS,
      cellSize: 2,
      alpha: 0.04,
      radius: 8,
      halvingDistance: 4,
    });
    const difference = await run("geo.dem-difference", { before, after, minChange: 0.2 });

    // It opens on the change, over the relief of the valley.
    const shown: Layer[] = [outputLayer(project, difference, "detected"), ground];
    const dems = [ground, earlier];
    project.layers = [...project.layers.filter((layer) => !dems.includes(layer)), ...dems];
    for (const layer of project.layers) layer.visible = shown.includes(layer);
    project.crs = CRS;
  },
} satisfies Sample;

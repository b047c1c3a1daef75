import type { Point } from "../../app/contract/data.ts";
import { outputLayer } from "../../app/common/project-edits.ts";
import type { Sample } from "../sample.ts";
import { CRS, onMap, writeParcels, writeRoads, writeTerrain } from "./catchment/data.ts";

/** Round the head of the northern brook, where most sediment enters. */
const STRIP: Point[] = [
  [2130, 1730],
  [2030, 1850],
  [1985, 1930],
  [2030, 1975],
  [2120, 1910],
  [2230, 1790],
];

export default {
  title: "A farmed catchment",
  summary:
    "Made-up loess hills: see where the soil goes, and draw a grass strip to keep it from the brook.",
  order: 2,

  async build({ file, addLayer, run, project }) {
    const dem = writeTerrain(file("terrain.tif"));
    const [parcels, roads] = [writeParcels(file("parcels.gpkg")), writeRoads(file("roads.gpkg"))];
    addLayer(
      "Terrain (made up)",
      { kind: "raster", path: dem },
      { style: { kind: "raster", mode: "hillshade", relief: { zFactor: 3 } } },
    );
    const vector = (name: string, path: string, colour: string, size: number) =>
      addLayer(
        name,
        { kind: "vector", path },
        { style: { kind: "vector", scale: { type: "single", colour }, hollow: true, size } },
      );
    const borders = vector("Parcels (made up)", parcels, "#5d403766", 1);
    const ways = vector("Roads (made up)", roads, "#424242", 2);

    const basin = await run("catchment.delineate", {
      dem,
      outlet: onMap([3250, 1230]),
      snapDistance: 200,
      riverThresholdHa: 30,
    });
    const model = await run("catchment.prepare", {
      dtm: dem,
      outline: basin.outputs.outline.path,
      rivers: basin.outputs.rivers.path,
      parcels,
      roads,
      k: 0.04,
      rFactor: 900,
    });
    const baseline = await run("erosion.run", { ini: model.outputs.ini.path });
    const measure = await run("catchment.scenario", {
      baseline: baseline.outputs.ini.path,
      strip: STRIP.map(onMap),
      crs: CRS,
    });

    // It opens on the erosion of the baseline, with the strip on top.
    const shown = [
      outputLayer(project, measure, "strips"),
      outputLayer(project, model, "rivers"),
      ways,
      borders,
      outputLayer(project, baseline, "netErosion"),
      project.layers.find(({ source }) => source.path === dem)!,
    ];
    project.layers = [
      ...shown,
      outputLayer(project, measure, "netChange"),
      outputLayer(project, model, "landUse"),
      outputLayer(project, basin, "outline"),
    ];
    for (const layer of project.layers) layer.visible = shown.includes(layer);
    project.crs = CRS;
  },
} satisfies Sample;

import { outputLayer } from "../../app/common/project-edits.ts";
import type { Layer } from "../../app/contract/project.ts";
import type { Sample } from "../sample.ts";
import { CRS, RIPPLE_PATCH, writeBed } from "./roughness/bed.ts";

export default {
  title: "From ripples to gravel",
  summary: "A made-up multibeam survey: map the bed's roughness, and click it for its spectrum.",
  order: 8,

  async build({ file, addLayer, run, project }) {
    const cloud = writeBed(file("multibeam.las"));
    addLayer("Multibeam survey (made up)", { kind: "cloud", path: cloud });
    await run("roughness.spectrum", { cloud, extent: RIPPLE_PATCH });
    const gridded = await run("cloud.rasterize", { cloud, cellSize: 0.1, statistics: "mean" });
    const map = await run("roughness.map", { cloud, cellSize: 0.5, overlap: 300 });

    // Finer than the map's own relief, which has one height for each window.
    const bed = Object.assign(outputLayer(project, gridded, "mean"), {
      name: "Bed, gridded",
      style: { kind: "raster", mode: "hillshade" },
    });
    const shown: Layer[] = [outputLayer(project, map, "sigma"), bed];
    project.layers = [...shown, ...project.layers.filter((layer) => !shown.includes(layer))];
    for (const layer of project.layers) layer.visible = shown.includes(layer);
    project.crs = CRS;
  },
} satisfies Sample;

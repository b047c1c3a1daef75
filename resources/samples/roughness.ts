import { outputLayer } from "../../app/contract/project-edits.ts";
import type { Sample } from "../sample.ts";
import { CRS, RIPPLE_PATCH, writeBed } from "./roughness/bed.ts";

export default {
  title: "Ripples, dunes and gravel",
  summary: "A made-up multibeam survey: map the bed's roughness, and click it for its spectrum.",
  order: 8,

  async build({ file, addLayer, run, project }) {
    const cloud = writeBed(file("multibeam.las"));
    addLayer("Multibeam survey (made up)", { kind: "cloud", path: cloud });
    await run("roughness.spectrum", { cloud, extent: RIPPLE_PATCH });
    const map = await run("roughness.map", { cloud, cellSize: 0.5, overlap: 300 });

    const shown = ["sigma", "relief"].map((name) => outputLayer(project, map, name));
    for (const layer of project.layers) layer.visible = shown.includes(layer);
    project.crs = CRS;
  },
} satisfies Sample;

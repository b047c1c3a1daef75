import { step } from "../../../common/feedback.ts";
import type { NextStep } from "../../../contract/result.ts";
import type { MeshDataset } from "../../../io/mesh/mesh-file.ts";
import { ROLES } from "../../../io/mesh/roles.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { faceCount } from "../../../math/mesh/geometry.ts";
import { Moments } from "../../../math/statistics/statistics.ts";
import { proposeDataset } from "../../../sdk/meshes/values.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { faceAreas } from "../face-shapes.ts";
import { meshParam, MODEL_TAGS, readingParams, sameMesh } from "../mesh-params.ts";
import { magnitudes } from "../../../math/mesh/vectors.ts";

function addStep(moments: Moments, dataset: MeshDataset, at: number): void {
  const { components } = dataset.read(at);
  moments.add(dataset.kind === "vector" ? magnitudes(components[0], components[1]) : components[0]);
}

export const info = defineTool({
  id: "mesh.info",
  title: "Describe model results",
  summary: "Lists a model's mesh, its time steps, and its datasets with their ranges.",
  help: `The ranges are those of all steps, dry places included, and of the magnitude for a vector. Units are shown as the file states them, and are never converted.

The other tools find depth, level, bed and velocity by their usual names. One of the first three that is missing is derived from the other two. Check here that each role has the right dataset, and correct it under "Roles" if not.`,
  tags: ["mesh", "variables", "time steps", "metadata", ...MODEL_TAGS],
  layerMenu: { label: "Describe the results", kinds: ["mesh"], input: "mesh" },
  params: { mesh: meshParam("measured"), ...readingParams },
  values: {
    faces: { label: "Faces", headline: true },
    steps: { label: "Time steps", headline: true },
    area: { label: "Area", headline: true },
    nodes: { label: "Nodes" },
    format: { label: "Format" },
    firstTime: { label: "First time", unit: "s" },
    lastTime: { label: "Last time", unit: "s" },
    referenceTime: { label: "Date at 0 s" },
    "roles.depth": { label: "Water depth" },
    "roles.level": { label: "Water level" },
    "roles.bed": { label: "Bed level" },
    "roles.velocity": { label: "Velocity" },
    extent: { label: "Extent" },
    crs: { label: "Coordinate system" },
  },
  outputs: { datasets: { label: "Datasets", kind: "table", show: true, leads: true } },

  run(given, context) {
    const { mesh } = given;
    const { datasets, times, file } = mesh;
    const rows = file.datasets.map((dataset, i) => {
      const { name, location, kind, unit } = dataset;
      const feedback = step(context, i / datasets.length, (i + 1) / datasets.length, name);
      const steps = Math.max(1, dataset.times.length);
      const moments = new Moments();
      for (let at = 0; at < dataset.times.length; at++) {
        feedback.progress(at / steps);
        addStep(moments, dataset, at);
      }
      const { min, max } = moments.summary();
      return [name, location, kind, unit, steps, min, max];
    });
    const headers = ["name", "location", "kind", "unit", "steps", "min", "max"];

    const { areaOf, unit } = faceAreas(mesh);
    const faces = faceCount(file.geometry);
    let area = 0;
    for (let face = 0; face < faces; face++) area += areaOf(face);
    const roles = ROLES.map((role) => {
      const dataset = mesh.roles[role];
      return [role, dataset ? (mesh.isDerived(dataset) ? "derived" : dataset.name) : null] as const;
    });

    const same = sameMesh(given);
    const dataset = proposeDataset(mesh);
    const next: NextStep[] = [];
    if (dataset) {
      next.push(
        { label: "Make a raster", tool: "mesh.rasterize", params: { ...same, dataset } },
        { label: "Compare with measurements", tool: "mesh.sample", params: same },
        { label: "Cut a cross-section", tool: "mesh.section", params: same },
      );
    }
    return {
      values: {
        format: file.format,
        nodes: file.geometry.x.length,
        faces,
        extent: mesh.locator.extent,
        area,
        crs: mesh.crs,
        referenceTime: mesh.dateAt(0) ?? null,
        steps: times.length,
        firstTime: times.at(0) ?? null,
        lastTime: times.at(-1) ?? null,
        roles: Object.fromEntries(roles),
      },
      units: { area: unit },
      outputs: { datasets: writeCsv(context.output("datasets.csv"), headers, rows) },
      next,
    };
  },
});

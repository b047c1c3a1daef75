import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { listed } from "../../../common/numbers.ts";
import { stem } from "../../../common/paths.ts";
import type { Field } from "../../../contract/geometry.ts";
import type { MeshDataset } from "../../../io/mesh/mesh-file.ts";
import type { MeshModel } from "../../../io/mesh/model.ts";
import { momentAt, readMoment } from "../../../io/mesh/steps.ts";
import { uniqueNames, VectorWriter } from "../../../io/vector/index.ts";
import { faceMeans } from "../../../math/mesh/faces.ts";
import { faceCount } from "../../../math/mesh/geometry.ts";
import { magnitudes } from "../../../math/mesh/vectors.ts";
import { timeParam } from "../../../sdk/meshes/params.ts";
import { unitOfDataset } from "../../../sdk/meshes/values.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { scaleOfRole } from "../display/scales.ts";
import { faceAreas, facePolygon } from "../face-shapes.ts";
import { meshParam, MODEL_TAGS, readingParams } from "../mesh-params.ts";

const params = {
  mesh: meshParam("measured"),
  elements: p.choice({
    label: "Export",
    help: "A face takes the mean of the values at its nodes.",
    options: { faces: "Faces, as polygons", nodes: "Nodes, as points" },
    default: "faces",
  }),
  datasets: p.list(p.dataset({ label: "Dataset", of: "mesh" }), {
    label: "Datasets",
    help: "Names or roles. By default all that fit.",
    single: true,
    optional: true,
    valuesFrom: "mesh",
  }),
  time: timeParam("mesh"),
  ...readingParams,
};

interface Chosen {
  /** As it was asked for. */
  name: string;
  dataset: MeshDataset;
}

const snakeCase = (name: string) =>
  name
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.join("_") ?? "dataset";

function choose(given: Parsed<typeof params>, feedback: Feedback) {
  const { mesh, elements, datasets } = given;
  const fits = ({ dataset }: Chosen) => elements === "faces" || dataset.location === "node";
  const all =
    datasets?.map((name) => ({ name, dataset: mesh.find(name, "datasets") })) ??
    mesh.datasets.map((dataset) => ({ name: dataset.name, dataset }));
  const unfit = all.filter((each) => !fits(each)).map(({ name }) => `“${name}”`);
  if (unfit.length > 0) {
    const message = `In ${mesh.name}, the values of ${listed(unfit)} are on faces, and nodes have none. Export the faces to get them.`;
    if (datasets) throw new Refusal(message, "elements");
    feedback.warn(message);
  }
  const fitting = all.filter(fits);
  const longest = fitting.reduce<number[]>(
    (most, { dataset: { times } }) => (times.length > most.length ? times : most),
    [],
  );
  const time = given.time === undefined ? (longest.at(-1) ?? 0) : mesh.seconds(given.time);
  if (datasets || !momentAt(longest, time)) return { chosen: fitting, time, longest };
  const chosen = fitting.filter(({ name, dataset }) => {
    if (momentAt(dataset.times, time)) return true;
    feedback.warn(`“${name}” has no step at ${mesh.timeText(time)}, so it was left out.`);
    return false;
  });
  return { chosen, time, longest };
}

function columnsOf(mesh: MeshModel, { name, dataset }: Chosen, time: number, onFaces: boolean) {
  const { components } = readMoment(dataset, mesh.moment(dataset, time));
  const [x, y] = components.map((values) =>
    onFaces && dataset.location === "node" ? faceMeans(mesh.file.geometry, values) : values,
  );
  const field = snakeCase(name);
  if (dataset.kind === "scalar") return [{ dataset, field, values: x }];
  return [
    { dataset, field, values: magnitudes(x, y) },
    { dataset, field: `${field}_x`, values: x },
    { dataset, field: `${field}_y`, values: y },
  ];
}

export const exportMesh = defineTool({
  id: "mesh.export",
  title: "Model results to shapes",
  summary:
    "Saves a mesh's faces as polygons, or its nodes as points, with their values at one time.",
  help: `Each dataset becomes a field. A vector gives three: its magnitude, and its components along x and y.

The values are the file's own, in dry places too, where a level is usually that of the bed. Select by the depth to keep only what is wet.`,
  tags: ["mesh", "export", "polygons", "nodes", "geopackage", "shapefile", ...MODEL_TAGS],
  layerMenu: { label: "Export as shapes", kinds: ["mesh"], input: "mesh" },
  params,
  values: { features: { label: "Features", headline: true }, crs: { label: "Coordinate system" } },
  outputs: { vector: { label: "Mesh as shapes", kind: "vector", show: true } },

  run(given, context) {
    const { mesh } = given;
    const { geometry, nodeIds, faceIds } = mesh.file;
    const onFaces = given.elements === "faces";
    const { chosen, time, longest } = choose(given, context);
    const columns = chosen.flatMap((each) => columnsOf(mesh, each, time, onFaces));
    const own = onFaces ? ["face", "area"] : ["node"];
    const names = uniqueNames(
      columns.map(({ field }) => field),
      own,
    );
    const fields = [...own, ...names].map((name, i): Field => ({
      name,
      type: i ? "real" : "integer",
    }));

    const { crs } = mesh;
    const path = context.output(`${stem(mesh.name)}-${given.elements}.gpkg`);
    const writer = new VectorWriter(path, { type: onFaces ? "Polygon" : "Point", crs, fields });
    const { areaOf } = faceAreas(mesh);
    const count = onFaces ? faceCount(geometry) : geometry.x.length;
    for (let i = 0; i < count; i++) {
      context.progress(i / count);
      const row: Record<string, number> = onFaces
        ? { face: faceIds?.[i] ?? i + 1, area: areaOf(i) }
        : { node: nodeIds?.[i] ?? i + 1 };
      for (let k = 0; k < names.length; k++) row[names[k]] = columns[k].values[i];
      if (onFaces) writer.add({ type: "Polygon", coordinates: facePolygon(geometry, i) }, row);
      else writer.add({ type: "Point", coordinates: [geometry.x[i], geometry.y[i]] }, row);
    }
    const features = writer.close();

    const shown = Math.max(
      0,
      columns.findIndex(({ dataset }) => dataset === mesh.roles.depth),
    );
    const style = columns.at(shown) && {
      kind: "vector" as const,
      field: names[shown],
      scale: scaleOfRole(mesh.roleOf(columns[shown].dataset)),
      unit: unitOfDataset(columns[shown].dataset),
    };
    return {
      values: { features, crs },
      outputs: { vector: { path, label: `${stem(mesh.name)}, ${given.elements}`, style } },
      notes: longest.length > 1 ? [`The values at ${mesh.timeText(time)}, in dry places too.`] : [],
    };
  },
});

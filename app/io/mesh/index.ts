// Opens the meshes and results that river models write. The content decides the format.
import { Refusal } from "../../common/errors.ts";
import { silent } from "../../common/feedback.ts";
import { baseName } from "../../common/paths.ts";
import { faceCount, type MeshGeometry } from "../../math/mesh/geometry.ts";
import { requireFile, requirePath } from "../system/files.ts";
import { read2dm, type Mesh2dm } from "./2dm.ts";
import { readAsciiDat } from "./ascii-dat.ts";
import { readBasement } from "./basement.ts";
import { readBinaryDat } from "./binary-dat.ts";
import { openHdf5, type Hdf5 } from "./hdf5.ts";
import { FLOW_AREAS, readHecRas } from "./hec-ras.ts";
import type { MeshDataset, MeshFile } from "./mesh-file.ts";
import { classicVariables, netcdf4Variables } from "./netcdf.ts";
import { damagedFile, inTimeOrder, type Warnings } from "./reading.ts";
import { joinResults, type ResultsFile } from "./results.ts";
import { readSelafin } from "./selafin.ts";
import { declaresMesh, signatureOf } from "./signature.ts";
import { readUgrid } from "./ugrid.ts";
import { readXmdf } from "./xmdf.ts";

function hdf5Format(file: Hdf5) {
  return file.whileOpen(() => {
    if (file.has(FLOW_AREAS)) return "hec-ras";
    if (file.has("NodesAll/Coordnts") && file.has("CellsAll/Topology")) return "basement";
    if (file.has("File Type")) return "xmdf";
    const isUgrid = file
      .children("")
      .some((name) => file.attributes(name).cf_role === "mesh_topology");
    return isUgrid ? "ugrid" : undefined;
  });
}

/** "results" need their 2dm. A file that cannot be told, being damaged, is neither. */
export async function meshFileKind(path: string): Promise<"mesh" | "results" | undefined> {
  try {
    const signature = requirePath(path).isFile() ? signatureOf(path) : undefined;
    const format = signature === "hdf5" ? hdf5Format(await openHdf5(path)) : signature;
    if (!format || (format === "netcdf" && !declaresMesh(path))) return undefined;
    return ["ascii-dat", "binary-dat", "xmdf"].includes(format) ? "results" : "mesh";
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

async function readResults(path: string, mesh: Mesh2dm, feedback: Warnings): Promise<ResultsFile> {
  requireFile(path);
  const signature = signatureOf(path);
  const file = signature === "hdf5" ? await openHdf5(path) : undefined;
  let arrays: ResultsFile["arrays"];
  if (signature === "ascii-dat") arrays = readAsciiDat(path, mesh.faceIds.length, feedback);
  else if (signature === "binary-dat") arrays = readBinaryDat(path, feedback);
  else if (file && hdf5Format(file) === "xmdf") arrays = readXmdf(file, feedback);
  else {
    throw new Refusal(
      `${baseName(path)} is not in a format for the results of a 2dm. Choose a DAT or XMDF file.`,
    );
  }
  if (arrays.some(({ times }) => times.length > 0)) return { path, arrays };
  throw new Refusal(
    `${baseName(path)} holds no whole step of results. Check that the model has run, and that the file was copied whole.`,
  );
}

async function readContent(path: string, results: string[], feedback: Warnings): Promise<MeshFile> {
  requireFile(path);
  const signature = signatureOf(path);
  if (signature === "2dm") {
    const mesh = read2dm(path);
    requireGeometry(path, mesh.geometry);
    const files: ResultsFile[] = [];
    for (const each of new Set(results)) files.push(await readResults(each, mesh, feedback));
    return joinResults(mesh, files, feedback);
  }
  if (signature === "selafin") return readSelafin(path, feedback);
  if (signature === "netcdf")
    return readUgrid(path, await classicVariables(path, feedback), feedback);
  const file = signature === "hdf5" ? await openHdf5(path) : undefined;
  const format = file ? hdf5Format(file) : signature;
  if (file && format === "hec-ras") return file.whileOpen(() => readHecRas(file, feedback));
  if (file && format === "basement") return file.whileOpen(() => readBasement(file, feedback));
  if (file && format === "ugrid")
    return file.whileOpen(() => readUgrid(path, netcdf4Variables(file), feedback));
  throw new Refusal(
    format
      ? `${baseName(path)} holds results without their mesh. Choose the model's 2dm file as the mesh, and this file as its results.`
      : `${baseName(path)} holds no 2D mesh in a format that Thalweg reads. Choose a SELAFIN, 2dm, UGRID, BASEMENT or HEC-RAS file.`,
  );
}

function requireGeometry(path: string, geometry: MeshGeometry): void {
  const { x, y } = geometry;
  if (faceCount(geometry) === 0) throw damagedFile(path, "its mesh has no faces");
  for (let node = 0; node < x.length; node++) {
    if (!Number.isFinite(x[node] + y[node]))
      throw damagedFile(path, `node ${node + 1} has no valid coordinates`);
  }
}

/** Tools find a dataset by its name in any letter case, so a repeated name is numbered. */
function withDistinctNames(datasets: MeshDataset[]): MeshDataset[] {
  const taken = new Set<string>();
  return datasets.map((dataset) => {
    const wanted = dataset.name || "Unnamed";
    let name = wanted;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${wanted} (${count})`;
    taken.add(name.toLowerCase());
    return { ...dataset, name };
  });
}

/** The dataset, refusing a step that does not have one value for each node or face. */
function withCheckedSteps(path: string, geometry: MeshGeometry, dataset: MeshDataset): MeshDataset {
  const length = dataset.location === "node" ? geometry.x.length : faceCount(geometry);
  const read = (step: number) => {
    if (dataset.times[step] === undefined)
      throw new RangeError(`${dataset.name} has no step ${step}.`);
    const values = dataset.read(step);
    if (values.components.every((component) => component.length === length)) return values;
    throw damagedFile(path, `step ${step + 1} of ${dataset.name} has too few or too many values`);
  };
  return { ...dataset, read };
}

/** Reads only the geometry and the headers. `results` are the DAT or XMDF files of a 2dm. */
export async function openMesh(
  path: string,
  { results = [] }: { results?: string[] } = {},
  feedback: Warnings = silent,
): Promise<MeshFile> {
  const content = await readContent(path, results, feedback);
  if (content.format !== "2dm" && results.length > 0) {
    throw new Refusal(
      `${baseName(path)} holds its own results, and only a 2dm takes them from other files. Remove ${baseName(results[0])}.`,
    );
  }
  requireGeometry(path, content.geometry);
  const datasets = content.datasets
    .filter(({ times }) => times.length > 0)
    .map((dataset) =>
      withCheckedSteps(path, content.geometry, inTimeOrder(path, dataset, feedback)),
    );
  return { ...content, datasets: withDistinctNames(datasets) };
}

/** Whether a mesh keeps its results in files of their own. */
export const takesResults = (path: string): boolean => signatureOf(path) === "2dm";

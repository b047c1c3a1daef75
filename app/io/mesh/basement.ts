// The results of BASEMENT 3 and later: HDF5, with an array for each step.
import { listed } from "../../common/numbers.ts";
import { baseName } from "../../common/paths.ts";
import type { Hdf5 } from "./hdf5.ts";
import type { MeshDataset, MeshFile } from "./mesh-file.ts";
import { BED, column, facesFromTable, fixedDataset, type Warnings } from "./reading.ts";

const RESULTS = "RESULTS/CellsAll";
const FIRST_BED = "CellsAll/BottomEl";

/** None if the meaning of the group's columns is not known. */
function readGroup(file: Hdf5, group: string, steps: string[], faces: number): MeshDataset[] {
  const times = steps.map((step) => Number(file.attributes(step).t));
  const dataset = (name: string, indices: number[]): MeshDataset => ({
    name,
    location: "face",
    kind: indices.length > 1 ? "vector" : "scalar",
    unit: "",
    times,
    read: (step) => {
      const { values, columns } = file.whileOpen(() =>
        file.table(steps[step], Math.max(...indices) + 1, faces),
      );
      return { components: indices.map((index) => column(values, columns, index)) };
    },
  });
  if (group === "HydState")
    return [dataset("Water Surface", [0]), dataset("Unit Discharge", [1, 2])];
  const [, columns = 1] = file.shape(steps[0]);
  return columns === 1 ? [dataset(group === "BottomEl" ? BED : group, [0])] : [];
}

export function readBasement(file: Hdf5, feedback: Warnings): MeshFile {
  const nodes = file.table("NodesAll/Coordnts", 2);
  const cells = file.table("CellsAll/Topology", 3);
  const geometry = {
    x: column(nodes.values, nodes.columns, 0),
    y: column(nodes.values, nodes.columns, 1),
    ...facesFromTable(file.path, cells.values, {
      width: cells.columns,
      first: 0,
      nodes: nodes.rows,
    }),
  };
  const datasets: MeshDataset[] = [];
  const skipped: string[] = [];
  for (const group of file.has(RESULTS) ? file.children(RESULTS) : []) {
    const steps = file
      .children(`${RESULTS}/${group}`)
      .filter((name) => /^\d+$/.test(name))
      .sort((a, b) => Number(a) - Number(b))
      .map((name) => `${RESULTS}/${group}/${name}`);
    const found = steps.length > 0 ? readGroup(file, group, steps, cells.rows) : [];
    if (found.length === 0) skipped.push(group);
    datasets.push(...found);
  }
  if (skipped.length > 0)
    feedback.warn(
      `Results in ${baseName(file.path)} that are not one number to a cell were skipped: ${listed(skipped)}.`,
    );
  if (!datasets.some(({ name }) => name === BED) && file.has(FIRST_BED)) {
    const bed = file.table(FIRST_BED, 1, cells.rows);
    const values = column(bed.values, bed.columns, 0);
    datasets.unshift(fixedDataset(BED, "face", () => values));
  }
  return { format: "basement", geometry, crs: null, datasets };
}

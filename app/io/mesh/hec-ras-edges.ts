// What follows from HEC-RAS's velocities across edges, which it calls faces.
import type { Hdf5 } from "./hdf5.ts";
import type { EdgeFlows, StepValues } from "./mesh-file.ts";
import { damagedFile } from "./reading.ts";

/** One 2D flow area. */
export interface Area {
  name: string;
  /** Its group in the geometry. */
  place: string;
  /** With the ghost cells that lie around it. */
  cellCount: number;
  edgeCount: number;
  realCells: Uint32Array;
}

type ReadStep = (area: Area, step: number) => StepValues;

/** Two cells for each edge, and the x and y of its normal and its length. */
function readEdges(file: Hdf5, { place, cellCount, edgeCount }: Area) {
  const cells = file.table(`${place}/Faces Cell Indexes`, 2, edgeCount);
  const normals = file.table(`${place}/Faces NormalUnitVector and Length`, 3, edgeCount);
  if (
    cells.columns > 2 ||
    normals.columns > 3 ||
    !cells.values.every((cell) => cell >= 0 && cell < cellCount)
  )
    throw damagedFile(file.path, `the cell faces of ${place} do not fit its cells`);
  return { cells: cells.values, normals: normals.values };
}

/** Reads a part of an area's geometry when it is first needed. */
function perArea<T>(file: Hdf5, read: (file: Hdf5, area: Area) => T): (area: Area) => T {
  const known = new Map<Area, T>();
  return (area) => {
    if (!known.has(area))
      known.set(
        area,
        file.whileOpen(() => read(file, area)),
      );
    return known.get(area)!;
  };
}

/** For each real cell, the vector u that minimises Σ L (u·n - v)² over its edges. */
export function cellVelocities(file: Hdf5, speeds: ReadStep) {
  const edgesOf = perArea(file, readEdges);
  return (area: Area, step: number): Float64Array[] => {
    const { cells, normals } = edgesOf(area);
    const speed = speeds(area, step);
    const [xx, xy, yy, xv, yv] = Array.from({ length: 5 }, () => new Float64Array(area.cellCount));
    for (let side = 0; side < cells.length; side++) {
      const cell = cells[side];
      const edge = side >> 1;
      const nx = normals[3 * edge];
      const ny = normals[3 * edge + 1];
      const length = normals[3 * edge + 2];
      xx[cell] += length * nx * nx;
      xy[cell] += length * nx * ny;
      yy[cell] += length * ny * ny;
      xv[cell] += length * nx * speed[edge];
      yv[cell] += length * ny * speed[edge];
    }
    const [u, v] = [0, 1].map(() => new Float64Array(area.realCells.length));
    area.realCells.forEach((cell, face) => {
      const determinant = xx[cell] * yy[cell] - xy[cell] ** 2 || NaN;
      u[face] = (yy[cell] * xv[cell] - xy[cell] * yv[cell]) / determinant;
      v[face] = (xx[cell] * yv[cell] - xy[cell] * xv[cell]) / determinant;
    });
    return [u, v];
  };
}

/** Gives the wet area of an edge at a water level, from the edge's table. */
function readWetAreas(file: Hdf5, { place, edgeCount }: Area) {
  const info = file.table(`${place}/Faces Area Elevation Info`, 2, edgeCount);
  const { values, columns, rows } = file.table(`${place}/Faces Area Elevation Values`, 2);
  const levelAt = (row: number) => values[row * columns];
  const areaAt = (row: number) => values[row * columns + 1];
  return (edge: number, level: number, length: number): number => {
    const first = info.values[edge * info.columns];
    const last = first + info.values[edge * info.columns + 1] - 1;
    if (last < first) return 0;
    if (!(first >= 0 && last < rows))
      throw damagedFile(file.path, `cell face ${edge} of ${place} has no table of areas`);
    if (level < levelAt(first)) return 0;
    if (level >= levelAt(last)) return areaAt(last) + length * (level - levelAt(last));
    let row = first;
    while (level >= levelAt(row + 1)) row++;
    const share = (level - levelAt(row)) / (levelAt(row + 1) - levelAt(row));
    return areaAt(row) + share * (areaAt(row + 1) - areaAt(row));
  };
}

/** Edges are numbered through all areas in turn. */
export function edgeFlows(
  file: Hdf5,
  areas: Area[],
  { times, speeds, levels }: { times: number[]; speeds: ReadStep; levels: ReadStep },
): EdgeFlows {
  const edgesOf = perArea(file, readEdges);
  const wetAreasOf = perArea(file, readWetAreas);
  let links: Float64Array | undefined;
  const readLinks = () => {
    const all = new Float64Array(4 * areas.reduce((sum, area) => sum + area.edgeCount, 0));
    let at = 0;
    for (const area of areas) {
      const { values, columns } = file.table(
        `${area.place}/Cells Center Coordinate`,
        2,
        area.cellCount,
      );
      for (const cell of edgesOf(area).cells) {
        all[at++] = values[cell * columns];
        all[at++] = values[cell * columns + 1];
      }
    }
    return all;
  };
  const readFlows = (step: number, edges: readonly number[]) => {
    const flows = new Float64Array(edges.length);
    let first = 0;
    for (const area of areas) {
      const own = [...edges.keys()].filter(
        (i) => edges[i] >= first && edges[i] < first + area.edgeCount,
      );
      if (own.length > 0) {
        const { cells, normals } = edgesOf(area);
        const [speed, level] = [speeds(area, step), levels(area, step)];
        for (const i of own) {
          const edge = edges[i] - first;
          if (speed[edge] === 0) continue;
          const upstream = cells[2 * edge + (speed[edge] > 0 ? 0 : 1)];
          flows[i] = speed[edge] * wetAreasOf(area)(edge, level[upstream], normals[3 * edge + 2]);
        }
      }
      first += area.edgeCount;
    }
    return flows;
  };
  return {
    get links() {
      return (links ??= file.whileOpen(readLinks));
    },
    times,
    read: (step, edges) => file.whileOpen(() => readFlows(step, edges)),
  };
}

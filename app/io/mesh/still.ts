// A mesh's values at one time, and their plainest files: a 2dm of triangles, and ASCII DAT.
import type { MeshLocator, Places } from "../../math/mesh/locator.ts";
import { TextFile } from "../text/text-file.ts";
import type { MeshDataset } from "./mesh-file.ts";

export interface StillDataset {
  /** A face is a triangle here. */
  location: MeshDataset["location"];
  components: Float64Array[];
  /** By triangle, 1 where its middle has a value. */
  active: Uint8Array;
}

export function triangleMiddles(mesh: MeshLocator): Places {
  const triangle = Int32Array.from(mesh.faces, (_, i) => i);
  const third = new Float64Array(triangle.length).fill(1 / 3);
  return { mesh, triangle, w1: third, w2: third };
}

/** Each node as a corner of one of its triangles. */
export function nodePlaces(mesh: MeshLocator): Places {
  const triangle = new Int32Array(mesh.x.length).fill(-1);
  const [w1, w2] = [new Float64Array(triangle.length), new Float64Array(triangle.length)];
  mesh.triangles.forEach((node, corner) => {
    triangle[node] = Math.floor(corner / 3);
    w1[node] = Number(corner % 3 === 1);
    w2[node] = Number(corner % 3 === 2);
  });
  return { mesh, triangle, w1, w2 };
}

export function write2dm(path: string, { x, y, triangles }: MeshLocator, z?: Float64Array): void {
  const file = new TextFile(path);
  file.write("MESH2D\n");
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.subarray(at, at + 3);
    file.write(`E3T ${at / 3 + 1} ${a + 1} ${b + 1} ${c + 1} 1\n`);
  }
  x.forEach((_, node) => file.write(`ND ${node + 1} ${x[node]} ${y[node]} ${z?.[node] ?? NaN}\n`));
  file.close();
}

export function writeDat(
  path: string,
  { x, faces }: MeshLocator,
  name: string,
  { location, components, active }: StillDataset,
): void {
  const file = new TextFile(path);
  const isOnNodes = location === "node";
  // A slash would make it part of another dataset.
  const title = name.replace(/["\s]+/g, " ").replaceAll("/", "∕");
  file.write(`DATASET\nOBJTYPE "mesh2d"\n${components.length > 1 ? "BEGVEC" : "BEGSCL"}\n`);
  file.write(`ND ${x.length}\nNC ${faces.length}\nNAME "${title}"\nTS ${Number(isOnNodes)} 0\n`);
  if (isOnNodes) for (const flag of active) file.write(`${flag}\n`);
  components[0].forEach((_, i) => {
    const values = components.map((each) => (isOnNodes || active[i] ? each[i] : NaN));
    file.write(`${values.join(" ")}\n`);
  });
  file.write("ENDDS\n");
  file.close();
}

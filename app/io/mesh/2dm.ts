// The 2dm mesh of SMS, HYDRO_AS-2D, TUFLOW, SRH-2D and BASEMENT 2. Its results lie in other files.
import { joined, NumberList, pickNumbers } from "../../math/arrays.ts";
import type { MeshGeometry } from "../../math/mesh/geometry.ts";
import { countBelow } from "../../math/search.ts";
import { requireFile } from "../system/files.ts";
import type { Words } from "../text/words.ts";
import { damagedFile, wordsBetween } from "./reading.ts";

/** All ids are in rising order. */
export interface Mesh2dm {
  path: string;
  geometry: MeshGeometry;
  z: Float64Array;
  nodeIds: Float64Array;
  faceIds: Float64Array;
  /** Of faces and line elements together. */
  elementIds: Float64Array;
}

/** Quadratic elements have a node between each two corners. */
const FACE_CARDS = [
  { card: "E3T", corners: 3, quadratic: false },
  { card: "E4Q", corners: 4, quadratic: false },
  { card: "E6T", corners: 3, quadratic: true },
  { card: "E8Q", corners: 4, quadratic: true },
  { card: "E9Q", corners: 4, quadratic: true },
];

function readId(words: Words): number {
  const id = words.number();
  if (!Number.isInteger(id) || id < 0) throw words.refusal(`the id ${id} is not a whole number`);
  return id;
}

function readCards(path: string) {
  const [nodeIds, x, y, z, faceIds, starts, corners, lineIds] = Array.from(
    { length: 8 },
    () => new NumberList(),
  );
  const words = wordsBetween(path, 0, requireFile(path).size);
  const takesCard = ({ card }: { card: string }) => words.takes(card);
  starts.push(0);
  while (words.nextLine()) {
    if (words.takes("ND")) {
      nodeIds.push(readId(words));
      x.push(words.number());
      y.push(words.number());
      z.push(words.number());
      continue;
    }
    const face = FACE_CARDS.find(takesCard);
    if (face) {
      faceIds.push(readId(words));
      for (let corner = 0; corner < face.corners; corner++) {
        corners.push(readId(words));
        if (face.quadratic) readId(words);
      }
      starts.push(corners.length);
    } else if (words.takes("E2L") || words.takes("E3L")) lineIds.push(readId(words));
  }
  return { nodeIds, x, y, z, faceIds, starts, corners, lineIds };
}

/** The positions of the ids, from the smallest to the largest. */
function orderOfIds(path: string, ids: Float64Array, noun: string): Uint32Array {
  const order = new Uint32Array(ids.length);
  let isSorted = true;
  for (let i = 0; i < ids.length; i++) {
    order[i] = i;
    if (i > 0 && ids[i] <= ids[i - 1]) isSorted = false;
  }
  if (isSorted) return order;
  order.sort((a, b) => ids[a] - ids[b]);
  for (let i = 1; i < ids.length; i++) {
    const id = ids[order[i]];
    if (id === ids[order[i - 1]]) throw damagedFile(path, `two ${noun} have the id ${id}`);
  }
  return order;
}

/** The position of an id among rising ids, or -1. */
export function indexOfId(ids: Float64Array, id: number): number {
  if (id >= 1 && ids[id - 1] === id) return id - 1;
  const index = countBelow(ids, id);
  return ids[index] === id ? index : -1;
}

export function read2dm(path: string): Mesh2dm {
  const cards = readCards(path);
  const nodeOrder = orderOfIds(path, cards.nodeIds.filled, "nodes");
  const faceOrder = orderOfIds(path, cards.faceIds.filled, "elements");
  const [nodeIds, x, y, z] = [cards.nodeIds, cards.x, cards.y, cards.z].map((list) =>
    pickNumbers(list.filled, nodeOrder),
  );
  const faceIds = pickNumbers(cards.faceIds.filled, faceOrder);

  const fileStarts = cards.starts.filled;
  const cornerIds = cards.corners.filled;
  const starts = new Uint32Array(faceIds.length + 1);
  const corners = new Uint32Array(cornerIds.length);
  for (let face = 0, count = 0; face < faceIds.length; face++) {
    for (let at = fileStarts[faceOrder[face]]; at < fileStarts[faceOrder[face] + 1]; at++) {
      const node = indexOfId(nodeIds, cornerIds[at]);
      if (node < 0)
        throw damagedFile(
          path,
          `element ${faceIds[face]} has the node ${cornerIds[at]}, which the mesh lacks`,
        );
      corners[count++] = node;
    }
    starts[face + 1] = count;
  }
  const elementIds =
    cards.lineIds.length > 0 ? joined([faceIds, cards.lineIds.filled]).sort() : faceIds;
  return { path, geometry: { x, y, starts, corners }, z, nodeIds, faceIds, elementIds };
}

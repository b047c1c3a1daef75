/** Nodes, and the polygons between them. Both count from 0 here, in the file's order. */
export interface MeshGeometry {
  x: Float64Array;
  y: Float64Array;
  /** The nodes of face i are `corners[starts[i]]` up to, but without, `corners[starts[i + 1]]`. */
  starts: Uint32Array;
  corners: Uint32Array;
}

export const faceCount = ({ starts }: MeshGeometry): number => starts.length - 1;

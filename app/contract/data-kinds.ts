/**
 * What a layer can hold. A table with coordinate columns is a `vector`. A `surface` is a height
 * map from an instrument, which has units and no place on a map. A `mesh` holds a model's results.
 */
export const DATA_KINDS = ["raster", "vector", "table", "cloud", "surface", "mesh"] as const;
export type DataKind = (typeof DATA_KINDS)[number];

/** What both the engine and the window need to know of a kind. Code asks for these, not for names. */
export interface KindTraits {
  /** It is listed and opens as a table, and has no picture. */
  listedOnly?: boolean;
  /** It has no place on the map, and is shown on axes of its own while it is selected. */
  ownView?: boolean;
  /** It is made of cells, so it has a profile and is a surface in 3D. */
  cells?: boolean;
  /** It is made of points, lines or polygons, which can be drawn by hand. */
  features?: boolean;
  /** It is made of many points with heights, so it has a cross-section. */
  points?: boolean;
  /** How much it hides of the layers below it on the map. */
  covers?: "all" | "some";
  /** It has datasets in steps of time, and follows the time slider. */
  timed?: boolean;
  hasTable?: boolean;
  /** Its path may be that of a folder of files. */
  inFolders?: boolean;
  /** It takes long to read, so the scene service reads it, and it holds up no other layer. */
  slow?: boolean;
}

export const KIND_TRAITS: Record<DataKind, KindTraits> = {
  raster: { cells: true, covers: "all" },
  vector: { features: true, hasTable: true },
  table: { listedOnly: true, hasTable: true },
  cloud: { points: true, covers: "some", hasTable: true, inFolders: true, slow: true },
  surface: { cells: true, ownView: true },
  mesh: { covers: "all", timed: true },
};

/** An output that can be no layer, such as a `file`, has none. */
export const traitsOf = ({ kind }: { kind: string }): KindTraits =>
  KIND_TRAITS[kind as DataKind] ?? {};

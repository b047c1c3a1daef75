// The engine's entry for each kind of layer. The window's is in renderer/layers/kinds.ts.
// Every service loads this file, so it imports on first use what only one of them needs.
import type { DataKind, Source } from "../../contract/data.ts";
import type { Body, BodyRequest } from "../../contract/services/scene.ts";
import type { Style } from "../../contract/style.ts";
import type { Look, Styling } from "../../graphics/map/look.ts";
import type { LayerContent, MapFrame } from "../../graphics/map/map-data.ts";
import { openVector } from "../../io/vector/index.ts";
import type { RowSource } from "./data/row-sources.ts";
import { tableSource } from "./map/listed-sources.ts";
import type { MapSource } from "./map/map-source.ts";
import { fileCells, surfaceCells } from "./map/raster-cells.ts";
import { RasterSource } from "./map/raster-source.ts";
import { VectorSource } from "./map/vector-source.ts";
import type { Exporter } from "./qgis/exporter.ts";

/** The height at a place of the map. */
export type Ground = (x: number, y: number) => number;

/** How a layer gets into figures and the report. */
export interface Gatherer<S extends Style = Style> {
  styling: Styling<S>;
  /**
   * Undefined where the style hides the layer at this scale.
   * @param dots how many columns of the frame make one pixel of the live map
   */
  gather(look: Look<S>, frame: MapFrame, dots: number): Promise<LayerContent | undefined>;
}

export interface EngineKind {
  /** For a file or folder that the user adds. Formats that hold several kinds are left to `examine`. */
  recognises?(path: string): Promise<boolean>;
  /** A `RasterSource` also gives tiles, profiles and a surface in 3D, and a `VectorSource` shapes. */
  open(source: Source): MapSource | Promise<MapSource>;
  /** Absent for what is listed but not drawn. */
  gatherer?(): Promise<Gatherer>;
  /** How it gets into a QGIS project. */
  exporter(): Promise<Exporter>;
  /** For a kind that has a table. */
  rows?(source: Source): Promise<RowSource>;
  /** Its size in the 3D view, and the ground that it gives features. A `RasterSource` needs neither. */
  body?(request: BodyRequest): Promise<Body>;
  ground?(request: BodyRequest, body: Body): Ground | Promise<Ground>;
  /** With no unit of heights it is a photo model, which may be upside down. */
  mayBeModel?: boolean;
}

const gatherers = () => import("./map/gatherers.ts");
const rows = () => import("./data/row-sources.ts");
const bodies = () => import("./scene/body.ts");

export const ENGINE_KINDS: Record<DataKind, EngineKind> = {
  raster: {
    open: (source) => new RasterSource(fileCells(source)),
    gatherer: async () => (await gatherers()).raster,
    exporter: async () => (await import("./qgis/rasters.ts")).raster,
  },
  surface: {
    open: async (source) => new RasterSource(await surfaceCells(source)),
    gatherer: async () => (await gatherers()).surface,
    exporter: async () => (await import("./qgis/rasters.ts")).surface,
  },
  vector: {
    open: async (source) => new VectorSource(await openVector(source.path, source)),
    gatherer: async () => (await gatherers()).vector,
    exporter: async () => (await import("./qgis/vectors.ts")).vector,
    rows: async (source) => (await rows()).vectorRows(source),
    body: async (request) => (await bodies()).vectorBody(request),
    ground:
      (_request, { box }) =>
      () =>
        box.min[2],
  },
  table: {
    open: tableSource,
    exporter: async () => (await import("./qgis/vectors.ts")).table,
    rows: async (source) => (await rows()).tableRows(source),
  },
  cloud: {
    recognises: async (path) => (await import("./data/examine.ts")).isCloud(path),
    open: async (source) => (await import("./scene/cloud-source.ts")).CloudSource.open(source),
    gatherer: async () => (await gatherers()).cloud,
    exporter: async () => (await import("./qgis/clouds.ts")).cloud,
    rows: async (source) => (await rows()).cloudRows(source),
    body: async (request) => (await bodies()).cloudBody(request),
    ground: async (request, body) => (await import("./scene/features.ts")).cloudTop(request, body),
    mayBeModel: true,
  },
  mesh: {
    recognises: async (path) => (await import("./data/mesh-files.ts")).isMesh(path),
    open: async (source) => (await import("./map/mesh-source.ts")).MeshSource.open(source),
    gatherer: async () => (await gatherers()).mesh,
    exporter: async () => (await import("./qgis/meshes.ts")).mesh,
  },
};

// The kinds of layer. To show a new one, give it a `display` here, and an opener in the engine's
// app/engine/services/map/sources.ts. The list, map, legends and export then all know it.
import { CloudFog, Grid3x3, Layers2, Shapes, Table2 } from "@lucide/vue";
import type { Component } from "vue";
import type { DataKind } from "../../app/contract/data.ts";
import { cloudDisplay } from "./cloud-display.ts";
import type { Display } from "./display.ts";
import { rasterDisplay, surfaceDisplay } from "./raster-display.ts";
import { vectorDisplay } from "./vector-display.ts";

export interface LayerKind {
  label: string;
  icon: Component;
  /** Absent for what is listed but not drawn. */
  display?: Display;
  /** It has no place on the map, and is shown on axes of its own while it is selected. */
  ownView?: boolean;
  /** It is made of cells, so it hides what lies below and has a profile. */
  cells?: boolean;
  hasTable?: boolean;
}

export const LAYER_KINDS: Record<DataKind, LayerKind> = {
  raster: { label: "Raster", icon: Grid3x3, display: rasterDisplay, cells: true },
  vector: { label: "Vector layer", icon: Shapes, display: vectorDisplay, hasTable: true },
  surface: { label: "Surface", icon: Layers2, display: surfaceDisplay, ownView: true, cells: true },
  table: { label: "Table", icon: Table2, hasTable: true },
  cloud: { label: "Point cloud", icon: CloudFog, display: cloudDisplay, hasTable: true },
};

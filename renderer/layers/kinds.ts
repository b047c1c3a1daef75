// The window's entry for each kind of layer. The engine's is in app/engine/services/layer-kinds.ts.
import { CloudFog, Grid3x3, Layers2, Shapes, Table2, Waves } from "@lucide/vue";
import type { Component } from "vue";
import { KIND_TRAITS, type DataKind, type KindTraits } from "../../app/contract/data-kinds.ts";
import { cloudDisplay } from "./cloud-display.ts";
import type { Display } from "./display.ts";
import { meshDisplay } from "./mesh-display.ts";
import { rasterDisplay, surfaceDisplay } from "./raster-display.ts";
import { vectorDisplay } from "./vector-display.ts";

export interface LayerKind extends KindTraits {
  label: string;
  icon: Component;
  /** What it is made of, as a noun that takes an s. */
  item: string;
  /** Absent for what is listed but not drawn. */
  display?: Display;
  /** The field that its properties summarise where none is coloured. By default the first numeric one. */
  mainField?: string;
}

export const LAYER_KINDS: Record<DataKind, LayerKind> = {
  raster: {
    ...KIND_TRAITS.raster,
    label: "Raster",
    icon: Grid3x3,
    item: "cell",
    display: rasterDisplay,
  },
  vector: {
    ...KIND_TRAITS.vector,
    label: "Vector layer",
    icon: Shapes,
    item: "feature",
    display: vectorDisplay,
  },
  surface: {
    ...KIND_TRAITS.surface,
    label: "Surface",
    icon: Layers2,
    item: "cell",
    display: surfaceDisplay,
  },
  table: { ...KIND_TRAITS.table, label: "Table", icon: Table2, item: "row" },
  cloud: {
    ...KIND_TRAITS.cloud,
    label: "Point cloud",
    icon: CloudFog,
    item: "point",
    display: cloudDisplay,
    mainField: "z",
  },
  mesh: { ...KIND_TRAITS.mesh, label: "Mesh", icon: Waves, item: "face", display: meshDisplay },
};

// The kinds of layer. To show a new one, give it a `display` here, and an opener in the engine's
// app/engine/services/map/sources.ts. The list, map, legends and export then all know it.
import { CloudFog, Grid3x3, Layers2, Shapes, Table2 } from "@lucide/vue";
import type { Component } from "vue";
import type { DataKind } from "../../app/contract/data.ts";
import type { Layer } from "../../app/contract/project.ts";
import type { LayerStatistics, SourceInfo, Variable } from "../../app/contract/services/map.ts";
import type { ColourScale, Style } from "../../app/contract/style.ts";
import type { Painter, PaintOptions } from "../map/painting/painter.ts";
import { cloudDisplay } from "./cloud-display.ts";
import type { LegendSection, Look } from "./look.ts";
import { rasterDisplay, surfaceDisplay } from "./raster-display.ts";
import { vectorDisplay } from "./vector-display.ts";

export interface Display<S extends Style = Style> {
  /** The layer's style or a default, without what its data cannot serve, such as a lost field. */
  styleOf(layer: Layer, info: SourceInfo): S;
  /** The bands or fields whose statistics it takes to draw in this style. */
  variablesOf(style: S): Variable[];
  /** The one of them that the colour scale is of. */
  colouredBy(style: S): Variable | undefined;
  defaultScale(layer: Layer, style: S, info: SourceInfo, of?: LayerStatistics): ColourScale;
  legendOf(look: Look<S>): LegendSection[];
  painter(options: PaintOptions): Painter<S>;
  /** Takes the prop `look`, and emits `change` with the fields of the style that are to change. */
  form: Component;
}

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

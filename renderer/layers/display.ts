// What it takes to draw one kind of layer, and to edit its style.
import type { Component } from "vue";
import type { Layer } from "../../app/contract/project.ts";
import type { LayerStatistics, SourceInfo, Variable } from "../../app/contract/services/map.ts";
import type { ColourScale, Style } from "../../app/contract/style.ts";
import type { Painter, PaintOptions } from "../map/painting/painter.ts";
import type { LegendSection, Look } from "../../app/graphics/map/look.ts";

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

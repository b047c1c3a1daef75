// What it takes to draw one kind of layer, and to edit its style.
import type { Component } from "vue";
import type { Style } from "../../app/contract/style.ts";
import type { Painter, PaintOptions } from "../map/painting/painter.ts";
import type { Styling } from "../../app/graphics/map/look.ts";

export interface Display<S extends Style = Style> extends Styling<S> {
  painter(options: PaintOptions): Painter<S>;
  /** Takes the prop `look`, and emits `change` with the fields of the style that are to change. */
  form: Component;
}

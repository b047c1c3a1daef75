// What it takes to draw one kind of layer, and to edit its style.
import type { Component } from "vue";
import type { Hit } from "../../app/contract/services/map.ts";
import type { Style } from "../../app/contract/style.ts";
import type { Painter, PaintOptions } from "../map/painting/painter.ts";
import type { Look, Styling } from "../../app/graphics/map/look.ts";

export interface Display<S extends Style = Style> extends Styling<S> {
  painter(options: PaintOptions): Painter<S>;
  /** What a click has found, as pairs of a label and a text. By default its bands or fields. */
  describeHit?(look: Look<S>, hit: Hit): string[][];
  /** Takes the prop `look`, and emits `change` with the fields of the style that are to change. */
  form: Component;
}

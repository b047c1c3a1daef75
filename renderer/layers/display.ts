// What it takes to draw one kind of layer, and to edit its style.
import type { Component } from "vue";
import type { Chart } from "../../app/contract/chart.ts";
import type { Point } from "../../app/contract/data.ts";
import type { MeshQuestion } from "../../app/contract/services/mesh.ts";
import type { Hit } from "../../app/contract/services/map.ts";
import type { Style } from "../../app/contract/style.ts";
import type { Painter, PaintOptions } from "../map/painting/painter.ts";
import type { Look, Styling } from "../../app/graphics/map/look.ts";
import type { ToolValues } from "./tool-values.ts";

export interface TimeSeries {
  /** It does not hold the time, so moving the slider reads nothing again. */
  question: MeshQuestion & { point: Point };
  chart(values: (number | null)[]): Chart;
}

export interface Display<S extends Style = Style> extends Styling<S> {
  painter(options: PaintOptions): Painter<S>;
  /** What a click has found, as pairs of a label and a text. By default its bands or fields. */
  describeHit?(look: Look<S>, hit: Hit): string[][];
  /** Takes the prop `look`, and emits `change` with the fields of the style that are to change. */
  form: Component;
  /** The same for the few fields that stand under the layer's name in the list. */
  controls?: Component;
  /** How the value at a place changes with time, if it does. */
  series?(look: Look<S>, point: Point): TimeSeries | undefined;
  /** Its own chart along a line, in place of a profile of cells. */
  section?(look: Look<S>, line: Point[], signal: AbortSignal): Promise<Chart>;
  toolValues?(look: Look<S>): ToolValues;
}

// The strips and basins of a scenario, as drawn or as read from layers, in the model's CRS.
import type { Point } from "../../../contract/data.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Field, Position } from "../../../contract/geometry.ts";
import { parseCrs } from "../../../io/crs/crs.ts";
import { Transformer } from "../../../io/crs/transform.ts";
import { bufferOf, repairedPolygons } from "../../../io/vector/overlay.ts";
import { closeRing } from "../../../math/geometry/geometry.ts";
import type { Placed } from "../../../sdk/inputs/input.ts";
import { LAYERS } from "../layers/specs.ts";
import { Layer } from "../layers/vectors.ts";
import { checkBasins, type BasinShape } from "../model/basins.ts";
import type { StripShape } from "../model/factors.ts";
import type { ScenarioParams } from "./params.ts";

export interface NewStrip extends StripShape {
  /** The line along which it was drawn. */
  axis?: Position[];
}

export interface Measures {
  strips: NewStrip[];
  basins: BasinShape[];
  /** The columns of their layers. */
  stripFields?: Field[];
  basinFields?: Field[];
}

function drawnBasin(
  params: ScenarioParams,
  ring: Position[],
  nr: number,
  isEvent: boolean,
): BasinShape {
  const geometry = repairedPolygons({ type: "Polygon", coordinates: [closeRing(ring)] });
  if (!geometry) throw new Refusal("The basin's outline encloses no area. Draw it again.", "basin");
  const { basinDesign: design, basinEfficiency: efficiency } = params;
  if (isEvent && !(design && design.opening_height < design.dam_height)) {
    throw new Refusal(
      'The baseline is a storm, for which the basin needs a design ("basinDesign") with its opening below the top of its dam.',
      "basinDesign",
    );
  }
  return { nr, position: nr, geometry, values: { ...design, efficiency } };
}

const nextNumber = (shapes: { nr: number }[]) =>
  shapes.reduce((most, { nr }) => Math.max(most, nr), 0) + 1;

export async function readMeasures(
  params: ScenarioParams,
  model: Placed,
  isEvent: boolean,
  feedback: Feedback,
): Promise<Measures> {
  const { crs } = model;
  const { fields } = params;
  const measures: Measures = { strips: [], basins: [] };
  if (params.grassStrips) {
    const input = await params.grassStrips(model);
    const layer = new Layer(input, LAYERS.grassStrips, {
      parameter: "grassStrips",
      fields,
    });
    measures.strips = layer.shapes;
    measures.stripFields = layer.keptFields;
  }
  if (params.buffers) {
    const input = await params.buffers(model);
    const layer = new Layer(input, LAYERS.buffers, { parameter: "buffers", fields });
    for (const shape of layer.shapes) {
      shape.values = { efficiency: params.basinEfficiency, ...params.basinDesign, ...shape.values };
    }
    measures.basins = checkBasins(layer, isEvent);
    measures.basinFields = layer.keptFields;
  }

  const transformer =
    crs && params.crs
      ? new Transformer(parseCrs(params.crs), crs, "The drawing", feedback)
      : undefined;
  const onModel = (points: Point[]) => points.map((point) => transformer?.point(...point) ?? point);
  if (params.strip) {
    const [axis, width, nr] = [
      onModel(params.strip),
      params.stripWidth,
      nextNumber(measures.strips),
    ];
    const geometry = bufferOf({ type: "LineString", coordinates: axis }, width / 2)!;
    measures.strips.push({ nr, position: nr, geometry, axis, values: { width } });
  }
  if (params.basin) {
    measures.basins.push(
      drawnBasin(params, onModel(params.basin), nextNumber(measures.basins), isEvent),
    );
  }
  return measures;
}

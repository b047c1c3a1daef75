// A vector layer as a tool receives it: on the map of the data that it is used with, and valid.
import { Refusal } from "../../common/errors.ts";
import { counted, listedAs } from "../../common/numbers.ts";
import type { Source } from "../../contract/data.ts";
import type { GeometryKind } from "../../contract/geometry.ts";
import { openVector, type VectorLayer } from "../../io/vector/index.ts";
import { p } from "../params.ts";
import { checkCover } from "./cover.ts";
import { opened, resolveUse, sourceOf } from "./input.ts";
import type { InputContext, InputOptions, Placed, Use } from "./input.ts";
import { checkMap } from "./map.ts";

export type VectorInput = VectorLayer & Placed & { source: Source };

export interface VectorReading {
  /** Refuses a layer that holds only another kind of geometry. */
  only?: GeometryKind;
  /** Leaves invalid polygons as they are, for a tool that only copies them. */
  asStored?: boolean;
}

/** For a layer that no parameter names, or whose parameter takes several kinds of data. */
export async function openVectorInput(
  source: Source,
  use: Use & VectorReading,
  context: InputContext,
): Promise<VectorInput> {
  const repaired = new Set<number>();
  const layer = await openVector(source.path, source, {
    toCrs: use.with?.crs,
    feedback: context,
    repaired: use.asStored ? undefined : repaired,
  });
  context.afterRun(() => {
    if (repaired.size === 0) return;
    const features = [...repaired].map((index) => index + 1);
    context.warn(
      `${layer.name} has ${counted(repaired.size, "invalid polygon")}, such as an outline that crosses itself ` +
        `(${listedAs("feature", features)}). Each was repaired, keeping all of its area.`,
    );
  });
  const held = use.only && layer.geometry;
  if (held && held !== use.only && held !== "mixed" && held !== "none") {
    throw new Refusal(
      `${layer.name} holds ${held}s, and ${use.only}s are needed. Choose a layer of ${use.only}s.`,
      use.parameter,
    );
  }
  const input = Object.assign(layer, { source, footprint: () => layer.extent });
  checkMap(input, use, context);
  checkCover(input, use, context);
  return input;
}

export const vectorInput = <const O extends InputOptions & VectorReading>(options: O) =>
  opened(p.path(["vector"], options), async (path, scope) => {
    const { only, asStored } = options;
    const use = { ...(await resolveUse(options.needs, scope)), only, asStored };
    return openVectorInput(sourceOf("vector", path, options, scope), use, scope.context);
  });

// A layer whose features are numbered, to lay over a run.
import { Refusal } from "../../../contract/errors.ts";
import type { GeometryKind } from "../../../contract/geometry.ts";
import { openVector } from "../../../io/vector/index.ts";
import type { Run } from "./run.ts";

const LARGEST_NUMBER = 2 ** 31 - 1;

/** A feature's number is its `field`, or else its position from 1. */
export async function readNumbered(
  { grid, ini }: Run,
  path: string,
  parameter: string,
  kind: GeometryKind,
  field = "nr",
) {
  const layer = await openVector(path, {}, { toCrs: grid.crs, feedback: ini.feedback });
  if (layer.geometry !== kind && layer.geometry !== "none") {
    throw new Refusal(
      `"${parameter}" must be ${kind}s, which ${layer.name} does not hold. Choose another layer.`,
      parameter,
    );
  }
  const numberField = layer.fields.find(({ name }) => name.toLowerCase() === field);
  const features = Array.from(layer.features(), (feature) => {
    const written = numberField && feature.attributes[numberField.name];
    const number = Number(written ?? feature.index + 1);
    if (Number.isInteger(number) && number >= 1 && number <= LARGEST_NUMBER)
      return { ...feature, number };
    throw new Refusal(
      `In ${layer.name}, feature ${feature.index + 1} has the ${field} ${written}. Give it a whole number of 1 or more.`,
      parameter,
    );
  });
  return { layer, numberField, features };
}

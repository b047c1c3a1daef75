// What the writers of all formats have in common.
import { Refusal } from "../../common/errors.ts";
import { XYZ, type Attribute } from "./attributes.ts";
import type { Batch } from "./batch.ts";
import { requireAttribute, type CloudDescription } from "./cloud.ts";
import type { Triple } from "./las/layout.ts";

export type CloudFormat = "las" | "laz" | "ply" | "csv";

/** A tool's parameters can be passed as they are. */
export interface CloudOutputOptions {
  format?: CloudFormat;
  pointFormat?: number;
  version?: "1.2" | "1.3" | "1.4";
  /** The coordinate step: one for all axes, or three. */
  scale?: number | readonly number[];
  plyEncoding?: "binary" | "ascii";
  /** The columns of PLY and CSV. */
  attributes?: readonly string[];
}

export interface CloudWriter {
  write(batch: Batch): void;
  /** Gives the number of points. */
  close(): number;
}

/** With `oneOfMany`, it holds back as few points as it can. */
export type CreateWriter = (path: string, oneOfMany?: boolean) => CloudWriter;

export function scaleOf({ scale }: CloudOutputOptions): Triple | undefined {
  if (scale === undefined) return undefined;
  const given = typeof scale === "number" ? [scale] : scale;
  if (given.length === 2) throw new Refusal("Give one coordinate step, or three.", "scale");
  return [given[0], given[1] ?? given[0], given[2] ?? given[0]];
}

export function chosenAttributes(
  cloud: CloudDescription,
  options: CloudOutputOptions,
): Attribute[] {
  if (!options.attributes?.length) return [...cloud.attributes];
  const names = new Set(
    options.attributes.map((name) => requireAttribute(cloud, name, "attributes")),
  );
  return [...names].map((name) => cloud.attributes.find((each) => each.name === name)!);
}

/** Scaled values without the binary dust that would print 0.07 as 0.07000000000000001. */
export function asDecimals(
  values: Float64Array,
  { scale = 1, offset = 0 }: Attribute,
): Float64Array {
  if (scale === 1 && offset === 0) return values;
  const needed = Math.ceil(-Math.log10(Math.abs(scale)));
  const factor = 10 ** Math.max(0, needed + 2, Math.min(needed + 5, 8));
  const fits = (value: number) => Math.abs(value * factor) < 2 ** 53;
  return values.map((value) => (fits(value) ? Math.round(value * factor) / factor : value));
}

/** The same points on multiples of the steps, if any are given, for a format with no lattice. */
export function roundedTo(steps: Triple | undefined, batch: Batch): Batch {
  if (!steps) return batch;
  return batch.withDerived(XYZ, (axis) => {
    const [name, scale] = [XYZ[axis], steps[axis]];
    const rounded = batch.column(name).map((value) => Math.round(value / scale) * scale);
    return asDecimals(rounded, { name, type: "f64", scale });
  });
}

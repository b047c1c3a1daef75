// Turns batches into the point records of a LAS file, copying every byte that need not change.
import { copyRecordStretch } from "../../../../native/record-fields.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { isStandard, SCALAR_BYTES } from "../attributes.ts";
import type { Batch } from "../batch.ts";
import { hasAttribute, type CloudDescription } from "../cloud.ts";
import { encodeField, storedRange, type Field } from "../fields.ts";
import { unfilledBytes } from "../recycling.ts";
import { isExtended, LasLayout, NO_EXTRA_BYTES, RECORD_LENGTHS, sameExtraBytes } from "./layout.ts";

const storedAlike = (a: Field, b: Field) =>
  a.name === b.name &&
  a.type === b.type &&
  (["scale", "offset", "noData"] as const).every((key) => Object.is(a[key], b[key]));

function misfit(cloud: CloudDescription, format: number, field: Field, value: number): Refusal {
  const { scale = 1, offset = 0 } = field;
  const [low, high] = storedRange(field).map((end) =>
    Number((end * scale + offset).toPrecision(12)),
  );
  const wider = field.bits || field.name === "scan_angle";
  return new Refusal(
    `${cloud.name} has a point whose ${field.name} is ${value}, and point format ${format} holds only ` +
      `${field.scale === undefined ? "whole numbers" : "values"} from ${low} to ${high} there. ` +
      `${wider && !isExtended(format) ? "Choose a pointFormat from 6 to 10" : "Write it as PLY or CSV"}, ` +
      "or leave such points out with a filter.",
  );
}

/** Copies what the batch's own records hold as the output does, and gives the fields still to do. */
function copyStored(batch: Batch, cloud: CloudDescription, to: LasLayout, bytes: Uint8Array) {
  const from = batch.records?.layout;
  if (!batch.records || !(from instanceof LasLayout)) return to.fields;
  const { bytes: source, rows, changed } = batch.records;
  const copy = (fromAt: number, toAt: number, length: number) => {
    if (!rows && length === from.recordLength && length === to.recordLength)
      return bytes.set(source);
    const [fromStep, toStep] = [from.recordLength, to.recordLength];
    copyRecordStretch({ from: source, fromStep, fromAt, to: bytes, toStep, toAt, length, rows });
  };
  const sameFormat = from.format === to.format;
  const sameExtra = sameExtraBytes(from.extra, cloud.las?.extra ?? NO_EXTRA_BYTES);
  const [fromLength, toLength] = [RECORD_LENGTHS[from.format], RECORD_LENGTHS[to.format]];
  if (sameFormat) copy(0, 0, sameExtra ? from.recordLength : fromLength);
  else if (sameExtra) copy(fromLength, toLength, from.extra.length);

  return to.fields.filter((field) => {
    const twin = from.fields.find((each) => storedAlike(each, field));
    if (!twin || changed.includes(field.name)) return true;
    if (isStandard(field.name) ? sameFormat : sameExtra) return false;
    if (field.bits || twin.bits) return true;
    copy(twin.at, field.at, SCALAR_BYTES[field.type]);
    return false;
  });
}

export function recordEncoder(cloud: CloudDescription, layout: LasLayout, feedback: Feedback) {
  const dropped = new Set(cloud.attributes.map(({ name }) => name));
  for (const { name } of layout.fields) dropped.delete(name);

  return (batch: Batch): Uint8Array => {
    const bytes = unfilledBytes(batch.count * layout.recordLength).fill(0);
    for (const field of copyStored(batch, cloud, layout, bytes)) {
      const known = hasAttribute(cloud, field.name);
      if (!known && field.name !== "return_number" && field.name !== "number_of_returns") continue;
      const values = known ? batch.column(field.name) : new Float64Array(batch.count).fill(1);
      const failed = encodeField(bytes, layout.recordLength, field, values);
      if (failed >= 0) throw misfit(cloud, layout.format, field, values[failed]);
    }
    for (const name of dropped) {
      if (!batch.column(name).some(Boolean)) continue;
      feedback.warn(`Point format ${layout.format} has no ${name}, so that attribute was dropped.`);
      dropped.delete(name);
    }
    return bytes;
  };
}

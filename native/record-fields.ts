import { kernel } from "./addon.ts";

/** Fills in `values` from the records at `rows`, or else from the first ones. */
export const decodeRecordField = kernel<{
  records: Uint8Array;
  recordLength: number;
  bigEndian?: boolean;
  rows?: Uint32Array;
  /** The place of its first byte in a record. */
  at: number;
  /** Its place in: u8, i8, u16, i16, u32, i32, u64, i64, f32, f64. */
  type: number;
  /** The bits that are taken of a u8. */
  shift: number;
  mask: number;
  /** The stored number that becomes NaN. Others are multiplied by `scale`, and `offset` is added. */
  noData: number;
  scale: number;
  offset: number;
  values: Float64Array;
}>("decodeRecordField");

/** Copies `length` bytes into each record of `to`, from the records `rows` of `from`, or the first ones. */
export const copyRecordStretch = kernel<
  Record<"fromStep" | "fromAt" | "toStep" | "toAt" | "length", number> & {
    from: Uint8Array;
    to: Uint8Array;
    rows?: Uint32Array;
  }
>("copyRecordStretch");

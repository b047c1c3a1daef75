// What the readers of instrument files share.
import { Refusal } from "../../common/errors.ts";
import { newSamples, type Surface } from "./surface.ts";

/** What a reader finds. The surface's pitches may still be negative. */
export interface Reading {
  surface: Omit<Surface, "name">;
  /** Fields of the file's header, in words, to show. */
  header?: Record<string, string | number>;
  /** The names of all channels, in a file that has several. */
  channels?: string[];
  warning?: string;
}

const SAMPLE_TYPES = {
  uint8: { bytes: 1, get: DataView.prototype.getUint8 },
  int8: { bytes: 1, get: DataView.prototype.getInt8 },
  int16: { bytes: 2, get: DataView.prototype.getInt16 },
  uint16: { bytes: 2, get: DataView.prototype.getUint16 },
  int32: { bytes: 4, get: DataView.prototype.getInt32 },
  uint32: { bytes: 4, get: DataView.prototype.getUint32 },
  float32: { bytes: 4, get: DataView.prototype.getFloat32 },
  float64: { bytes: 8, get: DataView.prototype.getFloat64 },
};
export type SampleType = keyof typeof SAMPLE_TYPES;

export interface SampleBlock {
  offset: number;
  columns: number;
  rows: number;
  type: SampleType;
  littleEndian: boolean;
}

export class InstrumentFile {
  constructor(
    readonly name: string,
    readonly bytes: Buffer,
  ) {}

  /** `fault` continues a sentence that starts with the file's name. */
  refuse(fault: string): never {
    throw new Refusal(
      `${this.name} ${fault}. Copy it again, or export it again in another format.`,
    );
  }

  requireBytes(count: number): void {
    if (count <= this.bytes.length) return;
    this.refuse(`is truncated: it should have ${count} bytes, and has ${this.bytes.length}`);
  }

  requireSize(columns: number, rows: number): void {
    if ([columns, rows].every((count) => Number.isInteger(count) && count > 0)) return;
    this.refuse(`is damaged: its header gives ${columns} × ${rows} samples`);
  }

  /** The stored numbers of a block, in the file's order. */
  samples({ offset, columns, rows, type, littleEndian }: SampleBlock): Float64Array {
    const { bytes, get } = SAMPLE_TYPES[type];
    this.requireSize(columns, rows);
    if (!(Number.isInteger(offset) && offset >= 0)) {
      this.refuse("is damaged: its header does not say where the samples start");
    }
    this.requireBytes(offset + bytes * columns * rows);
    const view = new DataView(this.bytes.buffer, this.bytes.byteOffset + offset);
    const values = newSamples(columns, rows, this.name);
    for (let i = 0; i < values.length; i++) values[i] = get.call(view, i * bytes, littleEndian);
    return values;
  }
}

export function unknownChannel(name: string, channel: string, present: string[]): Refusal {
  const listed = present.length > 1 ? present.join(", ") : "only one, so leave the channel empty";
  return new Refusal(`${name} has no channel "${channel}". It has ${listed}.`, "channel");
}

/** Without the noise that the product would leave in the last digit. */
export const inMicrometres = (metres: number) => Number((metres * 1e6).toPrecision(15));

/** The shortest decimal that rounds to this 32-bit number: 0.09 for 0.0900000036. */
export function shortestDecimal(single: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const decimal = Number(single.toPrecision(digits));
    if (Math.fround(decimal) === single) return decimal;
  }
  return single;
}

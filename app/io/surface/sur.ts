// Digital Surf's .sur, as MountainsMap and Taylor Hobson's instruments write it.
import { shortestDecimal, type InstrumentFile, type Reading } from "./instrument-file.ts";
import { canConvert, normalUnit, unitFactor } from "./units.ts";

const HEADER_BYTES = 512;

export function readSur(file: InstrumentFile): Reading {
  const { bytes, name } = file;
  if (bytes.toString("latin1", 0, 12) === "DSCOMPRESSED") {
    file.refuse("is a compressed SUR file (DSCOMPRESSED), a variant that cannot be read");
  }
  file.requireBytes(HEADER_BYTES);
  const text = (at: number) => bytes.toString("latin1", at, at + 16).split("\0")[0];
  const axis = (k: number) => ({
    step: shortestDecimal(bytes.readFloatLE(120 + 4 * k)),
    name: text(132 + 16 * k).trim(),
    unit: normalUnit(text(180 + 16 * k)),
    displayUnit: normalUnit(text(228 + 16 * k)),
    offset: bytes.readFloatLE(466 + 4 * k),
  });
  const [x, y, z] = [axis(0), axis(1), axis(2)];
  const [kind, bits] = [bytes.readInt16LE(18), bytes.readInt16LE(98)];
  if (kind !== 1 && kind !== 2) {
    file.refuse(`holds a SUR object of kind ${kind}, and only surfaces and profiles can be read`);
  }
  if (bits !== 16 && bits !== 32) file.refuse(`has ${bits} bits a sample, where 16 or 32 are read`);

  const [columns, rows] = [bytes.readInt32LE(108), bytes.readInt32LE(112)];
  const offset = HEADER_BYTES + bytes.readUInt16LE(334) + bytes.readUInt16LE(336);
  const values = file.samples({ offset, columns, rows, type: `int${bits}`, littleEndian: true });
  const lowest = bytes.readInt32LE(100);
  const notMeasured = bytes.readInt16LE(86) === 1 ? lowest - 2 : NaN;
  const offsetUnit = canConvert(z.displayUnit, z.unit) ? z.displayUnit : z.unit;
  const base = z.offset * unitFactor(offsetUnit, z.unit, `The height offset of ${name}`);
  for (let i = 0; i < values.length; i++) {
    values[i] = values[i] === notMeasured ? NaN : (values[i] - lowest) * z.step + base;
  }

  // A lone profile need not say how far apart its rows would be.
  const dy = rows === 1 ? x.step : y.step * unitFactor(y.unit, x.unit, `The y pitch of ${name}`);
  const stage = ({ offset, displayUnit }: typeof x) => `${shortestDecimal(offset)} ${displayUnit}`;
  const objects = bytes.readInt16LE(14);
  return {
    surface: { columns, rows, x0: 0, y0: 0, dx: x.step, dy, xyUnit: x.unit, zUnit: z.unit, values },
    header: {
      Axes: [x.name, y.name, z.name].join(", "),
      "Bits a sample": bits,
      "Stage position (not applied)": `${stage(x)}, ${stage(y)}`,
    },
    warning: objects > 1 ? `${name} holds ${objects} objects. The first was read.` : undefined,
  };
}

// The first image of a FITS file (Pence et al. 2010), with linear axes.
import fs from "node:fs";
import type { InstrumentFile, Reading, SampleType } from "./instrument-file.ts";
import type { Surface } from "./surface.ts";
import { normalUnit, unitFactor } from "./units.ts";

const CARD = 80;
const RECORD = 2880;
const TYPES: Record<number, SampleType | undefined> = {
  8: "uint8",
  16: "int16",
  32: "int32",
  [-32]: "float32",
  [-64]: "float64",
};

const padded = (bytes: number) => Math.ceil(bytes / RECORD) * RECORD;

function readHeader(file: InstrumentFile): { cards: Map<string, string>; end: number } {
  const cards = new Map<string, string>();
  for (let at = 0; ; at += CARD) {
    file.requireBytes(at + CARD);
    const card = file.bytes.toString("latin1", at, at + CARD);
    const key = card.slice(0, 8).trim();
    if (key === "END") return { cards, end: padded(at + CARD) };
    if (card[8] !== "=") continue;
    const quoted = /^\s*'((?:[^']|'')*)'/.exec(card.slice(9))?.[1].replaceAll("''", "'");
    cards.set(key, (quoted ?? card.slice(9).split("/")[0]).trim());
  }
}

export function readFits(file: InstrumentFile): Reading {
  const { cards, end } = readHeader(file);
  const number = (key: string, fallback = NaN) =>
    cards.get(key) ? Number(cards.get(key)!.replace(/d/i, "e")) : fallback;
  const axes = number("NAXIS");
  if (!(axes === 2 || (axes === 3 && number("NAXIS3") === 1))) {
    file.refuse(`has NAXIS = ${axes}, and only a FITS file that starts with one image is read`);
  }
  const type =
    TYPES[number("BITPIX")] ??
    file.refuse(`has BITPIX = ${cards.get("BITPIX")}, where 8, 16, 32, -32 or -64 are read`);
  const [columns, rows] = [number("NAXIS1"), number("NAXIS2")];
  const values = file.samples({ offset: end, columns, rows, type, littleEndian: false });
  const [zero, scale, blank] = [number("BZERO", 0), number("BSCALE", 1), number("BLANK")];
  for (let i = 0; i < values.length; i++) {
    values[i] = values[i] === blank ? NaN : zero + scale * values[i];
  }

  const xyUnit = normalUnit(cards.get("CUNIT1") ?? "px");
  const axis = (k: number) => {
    const unit = normalUnit(cards.get(`CUNIT${k}`) ?? xyUnit);
    const factor = unitFactor(unit, xyUnit, `The y axis of ${file.name}`);
    const pitch = factor * number(`CDELT${k}`, 1);
    return [factor * number(`CRVAL${k}`, 0) + (1 - number(`CRPIX${k}`, 1)) * pitch, pitch];
  };
  const [[x0, dx], [y0, dy]] = [axis(1), axis(2)];
  const zUnit = normalUnit(cards.get("BUNIT") ?? "");
  const shown = ["OBJECT", "DATE", "DATE-OBS", "INSTRUME", "BITPIX"];
  return {
    surface: { columns, rows, x0, y0, dx, dy, xyUnit, zUnit, values },
    header: Object.fromEntries([...cards].filter(([key]) => shown.includes(key))),
  };
}

function card(key: string, value: string | number | true): string {
  const text =
    typeof value === "string"
      ? `'${value.slice(0, 34).replaceAll("'", "''").padEnd(8)}'`
      : (value === true ? "T" : String(value).toUpperCase()).padStart(20);
  return `${key.padEnd(8)}= ${text}`.padEnd(CARD);
}

export function writeFits(path: string, surface: Surface): void {
  const { columns, rows, x0, y0, dx, dy, xyUnit, zUnit, values } = surface;
  const cards = Object.entries({
    ...{ SIMPLE: true as const, BITPIX: -64, NAXIS: 2, NAXIS1: columns, NAXIS2: rows },
    ...{ CRPIX1: 1, CRVAL1: x0, CDELT1: dx, CUNIT1: xyUnit },
    ...{ CRPIX2: 1, CRVAL2: y0, CDELT2: dy, CUNIT2: xyUnit, BUNIT: zUnit },
  });
  const header = `${cards.map(([key, value]) => card(key, value)).join("")}END`;
  const samples = Buffer.alloc(padded(8 * values.length));
  values.forEach((value, i) => samples.writeDoubleBE(value, 8 * i));
  fs.writeFileSync(path, header.padEnd(RECORD), "latin1");
  fs.appendFileSync(path, samples);
}

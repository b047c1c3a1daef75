// Zygo MetroPro's measurements, as binary .dat and as text .asc.
import { shortestDecimal, unknownChannel } from "./instrument-file.ts";
import type { InstrumentFile, Reading } from "./instrument-file.ts";
import { newSamples, reverseRows } from "./surface.ts";

/** A rectangle of the camera's frame, counted from its top left. */
interface Block {
  left: number;
  top: number;
  columns: number;
  rows: number;
  /** The stored numbers, from the top row. */
  read(): Float64Array;
}

interface Measurement {
  intensity: Block;
  phase: Block;
  scaleFactor: number;
  wavelengthMetres: number;
  obliquity: number;
  pitchMetres: number;
  phaseResolution: number;
  cameraRows: number;
}

const STEPS_PER_WAVE = [4096, 32768, 131072];
const NO_INTENSITY = 65535;
const NO_PHASE = 2147483640;
const LEAST_HEADER_BYTES = 834;
const TEXT_HEADER_LINES = 14;

function toReading(file: InstrumentFile, measured: Measurement, channel = "heights"): Reading {
  const { intensity, phase, wavelengthMetres, pitchMetres } = measured;
  const channels = intensity.columns * intensity.rows > 0 ? ["heights", "intensity"] : ["heights"];
  const chosen = channel.toLowerCase();
  if (!channels.includes(chosen)) throw unknownChannel(file.name, channel, channels);
  const steps =
    STEPS_PER_WAVE[measured.phaseResolution] ??
    file.refuse(`has the phase resolution ${measured.phaseResolution}, where 0, 1 or 2 are read`);
  const nanometres = (1e9 * measured.scaleFactor * wavelengthMetres * measured.obliquity) / steps;
  const [block, noData, factor, zUnit] =
    chosen === "heights" ? [phase, NO_PHASE, nanometres, "nm"] : [intensity, NO_INTENSITY, 1, ""];

  const { left, top, columns, rows } = block;
  const values = reverseRows(block.read(), columns);
  for (let i = 0; i < values.length; i++) values[i] = values[i] < noData ? values[i] * factor : NaN;
  const pitch = pitchMetres === 0 ? 1 : Number((1000 * pitchMetres).toPrecision(15));
  const [x0, y0] = [left * pitch, Math.max(0, measured.cameraRows - top - rows) * pitch];
  const xyUnit = pitchMetres === 0 ? "px" : "mm";
  return {
    surface: { columns, rows, x0, y0, dx: pitch, dy: pitch, xyUnit, zUnit, values },
    channels: channels.length > 1 ? channels : undefined,
    header: {
      "Wavelength (nm)": 1e9 * wavelengthMetres,
      "Interferometric scale factor": measured.scaleFactor,
      Obliquity: measured.obliquity,
      "Steps a wave": steps,
    },
    warning:
      pitchMetres === 0
        ? `${file.name} has no lateral calibration, so x and y are in pixels. ` +
          "If you know the pitch, give it and its unit in Import a surface."
        : undefined,
  };
}

export function readZygoBinary(file: InstrumentFile, channel?: string): Reading {
  const { bytes } = file;
  file.requireBytes(LEAST_HEADER_BYTES);
  const [variant, headerBytes] = [bytes.readInt16BE(4), bytes.readInt32BE(6)];
  if (variant < 1 || variant > 3) {
    file.refuse(`has the MetroPro header format ${variant}, where 1 to 3 are read`);
  }
  const block = (at: number, offset: number, type: "uint16" | "int32"): Block => {
    const [left, top, columns, rows] = [0, 2, 4, 6].map((field) => bytes.readInt16BE(at + field));
    const read = () => file.samples({ offset, columns, rows, type, littleEndian: false });
    return { left, top, columns, rows, read };
  };
  const intensityBytes = bytes.readInt32BE(60);
  const intensity = block(48, headerBytes, "uint16");
  const measured = {
    intensity: intensityBytes > 0 ? intensity : { ...intensity, rows: 0 },
    phase: block(64, headerBytes + intensityBytes, "int32"),
    scaleFactor: bytes.readFloatBE(164),
    wavelengthMetres: bytes.readFloatBE(168),
    obliquity: bytes.readFloatBE(176),
    pitchMetres: shortestDecimal(bytes.readFloatBE(184)),
    phaseResolution: bytes.readInt16BE(218),
    cameraRows: bytes.readInt16BE(236),
  };
  return toReading(file, measured, channel);
}

function wholeNumbers(file: InstrumentFile, text: string, columns: number, rows: number) {
  file.requireSize(columns, rows);
  const truncated = () => file.refuse(`is truncated: it lacks some of ${columns * rows} samples`);
  if (2 * columns * rows > text.length) truncated();
  const values = newSamples(columns, rows, file.name);
  const words = /\S+/g;
  for (let i = 0; i < values.length; i++) {
    const word = words.exec(text)?.[0] ?? truncated();
    values[i] = Number(word);
    if (!Number.isInteger(values[i])) {
      file.refuse(`is damaged: sample ${i + 1} is "${word.slice(0, 20)}", not a whole number`);
    }
  }
  return values;
}

export function readZygoText(file: InstrumentFile, channel?: string): Reading {
  const [head, ...sections] = file.bytes.toString("latin1").split(/^#/m);
  const lines = head.split(/\r\n|\r|\n/).map((line) => line.trim().split(/\s+/));
  if (lines.length < TEXT_HEADER_LINES || sections.length < 3) {
    file.refuse("is truncated: it should have a header and two blocks, each closed by #");
  }
  const field = (line: number, place: number) => {
    const value = Number(lines[line - 1][place - 1]);
    return Number.isFinite(value)
      ? value
      : file.refuse(`is damaged: field ${place} of line ${line} is not a number`);
  };
  const block = (line: number, text: string): Block => {
    const [left, top, columns, rows] = [1, 2, 3, 4].map((place) => field(line, place));
    const read = () => wholeNumbers(file, text, columns, rows);
    return { left, top, columns, rows: text.trim() ? rows : 0, read };
  };
  const measured = {
    intensity: block(3, sections[0]),
    phase: block(4, sections[1]),
    scaleFactor: field(8, 2),
    wavelengthMetres: field(8, 3),
    obliquity: field(8, 5),
    pitchMetres: field(8, 7),
    cameraRows: field(9, 2),
    phaseResolution: field(11, 1),
  };
  return toReading(file, measured, channel);
}

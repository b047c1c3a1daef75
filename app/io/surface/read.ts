// Reads a surface from any file that holds one. The format is told by content, never by name.
import fs from "node:fs";
import type { TableOptions } from "../../contract/data.ts";
import { baseName, extensionOf } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { requireFile } from "../system/files.ts";
import { cellsOf, RasterFile, type Cells } from "../raster/index.ts";
import { readMatrix } from "../table/index.ts";
import { refuseUnreadFormat } from "../unread-formats.ts";
import { isZip } from "../zipped-layers.ts";
import { readFits } from "./fits.ts";
import { readRasterSurface } from "./geotiff.ts";
import { InstrumentFile, unknownChannel, type Reading } from "./instrument-file.ts";
import { readNid } from "./nid.ts";
import { readSdf } from "./sdf.ts";
import { readSur } from "./sur.ts";
import {
  blankCode,
  blankInfinities,
  gridOfLattice,
  reverseRows,
  withRisingAxes,
  type Surface,
} from "./surface.ts";
import { surfaceOfMatrix } from "./text.ts";
import { readX3p } from "./x3p.ts";
import { readZygoBinary, readZygoText } from "./zygo.ts";

export const SURFACE_FORMATS = {
  sur: "Digital Surf (.sur)",
  x3p: "X3P (ISO 25178-72)",
  sdf: "SDF (ISO 25178-71)",
  "zygo-dat": "Zygo MetroPro (.dat)",
  "zygo-asc": "Zygo text (.asc)",
  nid: "Nanosurf (.nid)",
  fits: "FITS",
  raster: "GeoTIFF or another raster",
  "gwyddion-text": "Gwyddion text",
  "4d-csv": "4D Technology text",
  xyz: "Text: x, y, z on a lattice",
  "matrix-axes": "Text: matrix with axes",
  matrix: "Text: plain matrix",
} as const;
export type SurfaceFormat = keyof typeof SURFACE_FORMATS;

const INSTRUMENTS = {
  sur: { starts: ["DIGITAL SURF", "DSCOMPRESSED"], read: readSur },
  // It starts as any zip does.
  x3p: { starts: [] as string[], read: readX3p },
  sdf: { starts: ["bISO-", "bBCR-"], read: readSdf },
  "zygo-dat": { starts: ["o", "p", "q"].map((end) => `\x88\x1b\x03${end}`), read: readZygoBinary },
  "zygo-asc": { starts: ["Zygo ASCII Data File"], read: readZygoText },
  nid: { starts: ["[DataSet]", "\xef\xbb\xbf[DataSet]"], read: readNid },
  fits: { starts: ["SIMPLE  ="], read: readFits },
};
type Instrument = keyof typeof INSTRUMENTS;

/** Instruments' files are read whole. The longest text that Node can hold sets the lower limit. */
const MAX_BYTES = { binary: 2 ** 31 - 1, text: 500 * 2 ** 20 };
const SNIFFED_BYTES = 4096;

export interface ReadSurfaceOptions {
  format?: SurfaceFormat | "auto";
  channel?: string;
  tableOptions?: TableOptions;
  /** Of a plain matrix. By default the bottom. */
  firstRow?: "bottom" | "top";
  /** A stored height that means no-data. */
  noData?: number;
  /** Further codes that the caller deals with, so that a text file is not warned of twice. */
  isKnownCode?: (value: number) => boolean;
  /** For a caller that checks the cells as they are read. The file is closed afterwards. */
  openRaster?: (path: string) => RasterFile;
  feedback?: Feedback;
}

export interface SurfaceReading extends Pick<Reading, "header" | "channels"> {
  surface: Surface;
  format: SurfaceFormat;
}

/** The kind of file, from its first bytes alone. */
export function sniffSurface(path: string): Instrument | "raster" | "text" {
  requireFile(path);
  const bytes = Buffer.alloc(SNIFFED_BYTES);
  const handle = fs.openSync(path, "r");
  const start = bytes.toString("latin1", 0, fs.readSync(handle, bytes));
  fs.closeSync(handle);
  const instrument = (Object.keys(INSTRUMENTS) as Instrument[]).find((format) =>
    INSTRUMENTS[format].starts.some((signature) => start.startsWith(signature)),
  );
  if (instrument) return instrument;
  const isX3p =
    extensionOf(path) === "x3p" || /^(main\.xml|bindata\/|md5checksum)/.test(start.slice(30));
  if (start.startsWith("PK") && isX3p) return "x3p";
  if (/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*a(ISO|BCR)-\d/.test(start.replaceAll("\0", "")))
    return "sdf";
  if (isZip(path)) return "raster";
  // These rasters are bare cells with a header in another file, or the other way round, so their content tells nothing.
  if (/\.(rst|sdat|bil|flt|vrt)$/i.test(path)) return "raster";
  if (/^(\xff\xfe|\xfe\xff)(ncols|nrows)\s/i.test(start.replaceAll("\0", ""))) return "raster";
  // Text in UTF-16, and a workbook, hold zero bytes too.
  if (/^(\xff\xfe|\xfe\xff|PK|([\t\n\r -~]\0){8})/.test(start)) return "text";
  return start.includes("\0") || /^(\xef\xbb\xbf)?\s*(ncols|nrows|DSAA)\s/i.test(start)
    ? "raster"
    : "text";
}

function readInstrument(path: string, format: Instrument, channel?: string): Reading {
  const name = baseName(path);
  if (sniffSurface(path) !== format) {
    throw new Refusal(
      `${name} does not start as a file of the format ${SURFACE_FORMATS[format]} does. ` +
        "Let the format be detected, or choose another.",
      "format",
    );
  }
  const limit = MAX_BYTES[format === "zygo-asc" || format === "sdf" ? "text" : "binary"];
  if (fs.statSync(path).size > limit) {
    const megabytes = Math.round(limit / 2 ** 20);
    throw new Refusal(`${name} is over the ${megabytes} MB that can be read. Export a part of it.`);
  }
  return INSTRUMENTS[format].read(new InstrumentFile(name, fs.readFileSync(path)), channel);
}

const isInstrument = (format: string): format is Instrument => format in INSTRUMENTS;

function readAs(path: string, options: ReadSurfaceOptions): Reading & { format: SurfaceFormat } {
  const { format: chosen = "auto", channel, tableOptions, noData, feedback } = options;
  refuseUnreadFormat(path);
  const format = chosen === "auto" ? sniffSurface(path) : chosen;
  if (format === "raster") {
    using file = options.openRaster?.(path) ?? new RasterFile(path);
    return { ...readRasterSurface(file), format };
  }
  if (isInstrument(format)) return { ...readInstrument(path, format, channel), format };
  const mayHaveAxes = format === "text" || format === "matrix-axes";
  // A coordinate may equal the code, so only the heights are searched for it.
  const matrix = readMatrix(path, {
    options: tableOptions,
    isKnownCode: (value) => value === noData || Boolean(options.isKnownCode?.(value)),
    mayHaveAxes,
    feedback,
  });
  return surfaceOfMatrix(matrix, format === "text" ? undefined : format, options);
}

export function readSurfaceFile(path: string, options: ReadSurfaceOptions = {}): SurfaceReading {
  const { channel, feedback = silent } = options;
  const name = baseName(path);
  const { surface, warning, ...about } = readAs(path, options);
  const hasNamedChannels = ["nid", "zygo-dat", "zygo-asc"].includes(about.format);
  if (channel && !hasNamedChannels) throw unknownChannel(name, channel, []);
  const { x0, y0, dx, dy, values } = surface;
  if (![x0, y0, dx, dy].every(Number.isFinite) || dx === 0 || dy === 0) {
    throw new Refusal(
      `${name} is damaged: it gives its samples a pitch of ${dx} × ${dy}, from ${x0}, ${y0}. ` +
        "Export it again.",
    );
  }
  if (about.format !== "raster") blankInfinities(values);
  if (values.every(Number.isNaN)) {
    throw new Refusal(`${name} has no valid sample. Check the measurement, or its channel.`);
  }
  blankCode(values, options.noData);
  if (warning) feedback.warn(warning);
  return { ...about, surface: withRisingAxes({ ...surface, name }) };
}

export function readSurface(path: string, feedback?: Feedback): Surface {
  return readSurfaceFile(path, { feedback }).surface;
}

/** A surface as the cells of a north-up raster, for code that draws rasters. */
export function cellsOfSurface(surface: Surface): Cells {
  const values = reverseRows(surface.values.slice(), surface.columns);
  return cellsOf({ ...gridOfLattice(surface), values }, surface.name);
}

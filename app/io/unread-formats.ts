// Formats that Thalweg knows and does not read. Every reader asks here before it calls a file damaged.
import { baseName, extensionOf } from "../common/paths.ts";
import { Refusal } from "../common/errors.ts";
import { MESH_CURE, refuseMesh } from "./mesh/signature.ts";
import { readBytes, requireFile } from "./system/files.ts";

interface UnreadFormat {
  /** Completes "scan.spm is …". */
  name: string;
  /** One of these starts the file. */
  starts?: string[];
  /** For a format with no signature, or one that others share. With `starts`, both must fit. */
  endings?: string[];
  /** It stands near the start, in a file that starts as those of another format do. */
  holds?: string;
  /** Completes "which Thalweg does not read …", for a format that it reads in some other way. */
  except?: string;
  cure: string;
}

const SURFACE = "Export it as X3P, SDF or SUR from the instrument's software, or from Gwyddion.";
const CLOUD = "Export it as LAS, LAZ or PLY from the scanner's software or CloudCompare.";
const RASTER = "Export it as GeoTIFF from the program that made it.";
const VECTOR = "Export it as a GeoPackage or shapefile from the program that made it.";
const TABLE = "Export it as CSV from the program that made it.";
const WORKBOOK = "Open it in a spreadsheet, and save it as .xlsx or CSV.";
const ARCHIVE = "Unpack it, and choose the file that it holds.";

const ZIP = "PK\x03\x04";
const COMPOUND_FILE = "\xd0\xcf\x11\xe0";
const utf16 = (text: string) => Buffer.from(text, "utf16le").toString("latin1");

/** The first that fits is named. */
// prettier-ignore
const UNREAD_FORMATS: UnreadFormat[] = [
  { name: "an Alicona measurement", starts: ["AliconaImaging"], cure: SURFACE },
  { name: "a Bruker Nanoscope scan", starts: ["\\*File list", "\\*Force file list", "?*File list"], cure: SURFACE },
  { name: "a Bruker Dektak measurement (OPDx)", starts: ["VCA DATA"], cure: SURFACE },
  { name: "a Wyko measurement", starts: ["\x01\0Directory", "Wyko ASCII Data File"], cure: SURFACE },
  { name: "a BCR scan", starts: ["fileformat = bcr", utf16("fileformat = bcr")], cure: SURFACE },
  { name: "an FRT measurement", starts: ["FRTM_GLIDER"], cure: SURFACE },
  { name: "a Gwyddion file", starts: ["GWYP", "GWYO", "Gwyddion Simple Field"], cure: SURFACE },
  { name: "an Igor wave, as Asylum Research microscopes save", endings: ["ibw"], cure: SURFACE },
  { name: "a JPK scan", endings: ["jpk", "jpk-qi-image"], cure: SURFACE },
  { name: "a Keyence measurement", endings: ["vk3", "vk4", "vk6", "vk7", "zon", "cag"], cure: SURFACE },
  { name: "a Keysight (Molecular Imaging) scan", starts: ["fileType      "], cure: SURFACE },
  { name: "a Mountains document", starts: [COMPOUND_FILE], endings: ["mnt"], cure: SURFACE },
  { name: "a NanoFocus measurement", endings: ["nms"], cure: SURFACE },
  { name: "a Nanonis scan", starts: [":NANONIS_VERSION:"], cure: SURFACE },
  { name: "an Olympus measurement", endings: ["oir", "poir", "lext"], cure: SURFACE },
  // Its heights are in a private tag, and the picture in it is a preview.
  { name: "a Park Systems scan", starts: ["II*\0"], holds: "\0\xc5\x04\0\x01\0\0\0\x01\x13\x03\x0e", cure: SURFACE },
  { name: "a Sensofar measurement", endings: ["plu", "plux", "apx"], cure: SURFACE },
  { name: "a TrueMap surface", starts: ["Binary TrueMap"], cure: SURFACE },
  { name: "a WSxM scan", starts: ["WSxM file"], cure: SURFACE },
  { name: "a Zygo Mx measurement", endings: ["datx"], cure: SURFACE },
  { name: "a Hommel line profile", starts: ["X;Y;valid"], endings: ["hfm"], cure: "For a surface, choose a measurement of an area. To see it as a table, change its ending to .csv." },
  { name: "an E57 scan", starts: ["ASTM-E57"], cure: CLOUD },
  { name: "a CloudCompare project", starts: ["CCB2"], cure: CLOUD },
  { name: "a PCD point cloud", starts: ["# .PCD"], cure: CLOUD },
  { name: "a scanner's own point cloud", endings: ["fls", "rxp", "rdbx", "zfs", "rcp", "rcs", "zlas"], cure: CLOUD },
  { name: "a JPEG 2000 picture", starts: ["\0\0\0\x0cjP  "], cure: RASTER },
  { name: "an ECW or MrSID picture", endings: ["ecw", "sid"], cure: RASTER },
  { name: "part of an ArcInfo grid or coverage", endings: ["adf"], cure: RASTER },
  { name: "a CAD drawing", endings: ["dwg", "dxf", "dgn"], cure: VECTOR },
  { name: "part of an Esri geodatabase", endings: ["gdbtable", "gdbtablx"], cure: VECTOR },
  { name: "a MapInfo layer", starts: ["!table"], cure: VECTOR },
  { name: "a FlatGeobuf layer", starts: ["fgb\x03"], cure: VECTOR },
  { name: "a Parquet table", starts: ["PAR1\x15"], cure: TABLE },
  { name: "an Access database", starts: ["\0\x01\0\0Standard "], cure: TABLE },
  { name: "a MATLAB file", starts: ["MATLAB 5.0", "MATLAB 7.3"], cure: TABLE },
  { name: "a NumPy array", starts: ["\x93NUMPY"], cure: TABLE },
  { name: "an HDF file", endings: ["h5", "hdf5", "hdf", "xmdf"], except: " as this kind of data", cure: `If it holds a river model's results, open it as a mesh. ${MESH_CURE} Otherwise export it as GeoTIFF or CSV from the program that made it.` },
  { name: "a PDF document", starts: ["%PDF-"], cure: "Ask its author for the data as CSV or GeoTIFF." },
  { name: "an OpenDocument, Numbers or binary Excel workbook", starts: [ZIP], endings: ["ods", "numbers", "xlsb"], cure: WORKBOOK },
  { name: "a word processor's document", endings: ["doc", "docx", "odt"], cure: "Copy its table into a spreadsheet, and save that as .xlsx or CSV." },
  { name: "an old Excel workbook (.xls), or one with a password", starts: [COMPOUND_FILE], cure: WORKBOOK },
  { name: "a gzip, 7-Zip or RAR archive", starts: ["\x1f\x8b\x08", "7z\xbc\xaf", "Rar!\x1a"], cure: ARCHIVE },
];

const SIGNATURE_BYTES = 512;

/** Refuses a file of one of these formats by the format's name, and says what to export it as. */
export function refuseUnreadFormat(path: string): void {
  requireFile(path);
  refuseMesh(path);
  const head = readBytes(path, 0, SIGNATURE_BYTES).toString("latin1");
  const format = UNREAD_FORMATS.find(
    ({ starts = [""], endings, holds = "" }) =>
      head.includes(holds) &&
      starts.some((start) => head.startsWith(start)) &&
      (endings?.includes(extensionOf(path)) ?? true),
  );
  if (!format) return;
  throw new Refusal(
    `${baseName(path)} is ${format.name}, which Thalweg does not read${format.except ?? ""}. ${format.cure}`,
  );
}

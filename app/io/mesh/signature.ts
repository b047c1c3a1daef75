// What the first bytes of a file say about it.
import { Refusal } from "../../common/errors.ts";
import { baseName } from "../../common/paths.ts";
import { readBytes } from "../system/files.ts";

export type Signature = "selafin" | "2dm" | "ascii-dat" | "binary-dat" | "netcdf" | "hdf5";

const HEAD_BYTES = 4096;
const NETCDF_HEAD_BYTES = 2 ** 20;
const STARTS: [Signature, string][] = [
  ["hdf5", "\x89HDF\r\n\x1a\n"],
  ["netcdf", "CDF\x01"],
  ["netcdf", "CDF\x02"],
  ["netcdf", "CDF\x05"],
  ["binary-dat", "\xb8\x0b\0\0"],
];
const DAT_START =
  /^\s*(DATASET|OBJTYPE|SCALAR|VECTOR|BEGSCL|BEGVEC|NAME|ND|NC|TIMEUNITS|RT_JULIAN|TS)\s/;
const DAT_STEP = /^[ \t]*TS([ \t]+[-+.\d][-+.\deE]*){1,2}[ \t]*$/m;

export function signatureOf(path: string): Signature | undefined {
  const head = readBytes(path, 0, HEAD_BYTES).toString("latin1");
  const known = STARTS.find(([, start]) => head.startsWith(start));
  if (known) return known[0];
  // The title's length, 80, stands on both sides of it.
  if (["\0\0\0P", "P\0\0\0"].some((count) => head.startsWith(count) && head.startsWith(count, 84)))
    return "selafin";
  const text = head.replace(/^\xef\xbb\xbf/, "");
  if (/^\s*MESH2D\b/.test(text)) return "2dm";
  return DAT_START.test(text) && DAT_STEP.test(text) ? "ascii-dat" : undefined;
}

/** Whether the header of a NetCDF file declares a UGRID mesh. */
export const declaresMesh = (path: string): boolean =>
  readBytes(path, 0, NETCDF_HEAD_BYTES).includes("mesh_topology");

export const MESH_CURE =
  "The mesh tools make a raster of it (mesh.rasterize), or polygons and points (mesh.export).";

export const meshGivenInstead = (path: string): Refusal =>
  new Refusal(`${baseName(path)} holds a model's mesh or its results. ${MESH_CURE}`);

/** For the readers of other kinds of data. The first bytes of HDF5 do not tell what it holds. */
export function refuseMesh(path: string): void {
  const signature = signatureOf(path);
  if (!signature || signature === "hdf5") return;
  if (signature !== "netcdf" || declaresMesh(path)) throw meshGivenInstead(path);
}

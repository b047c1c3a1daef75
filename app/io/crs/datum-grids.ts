// Adds an NTv2 datum grid to the user's own, under the name by which PROJ asks for it.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../common/errors.ts";
import { baseName } from "../../common/paths.ts";
import { readBytes, requireFile } from "../system/files.ts";
import { gridFolder, queryProj } from "./proj-data.ts";

const RECORD_BYTES = 16;
const HEADER_BYTES = 11 * RECORD_BYTES;

/** An NTv2 file is a header, and then a header and one record for each node of each subgrid. */
function isWholeNtv2(file: string): boolean {
  const { size } = requireFile(file);
  const header = readBytes(file, 0, HEADER_BYTES);
  if (header.length < HEADER_BYTES || header.toString("latin1", 0, 8) !== "NUM_OREC") return false;
  const valueOf = (records: Buffer, index: number) =>
    records[header[8] === 11 ? "readUInt32LE" : "readUInt32BE"](index * RECORD_BYTES + 8);
  let end = HEADER_BYTES;
  for (let subgrid = 0; subgrid < valueOf(header, 2); subgrid++) {
    if (end + HEADER_BYTES > size) return false;
    end += HEADER_BYTES + RECORD_BYTES * valueOf(readBytes(file, end, HEADER_BYTES), 10);
  }
  return end > HEADER_BYTES && end <= size;
}

const QUERY = `
  SELECT g.name AS name, g.grid_name AS published, a.old_proj_grid_name AS former,
         COALESCE(a.proj_grid_name, g.grid_name) AS wanted, a.inverse_direction AS isInverse
  FROM grid_transformation g LEFT JOIN grid_alternatives a ON a.original_grid_name = g.grid_name
  WHERE g.deprecated = 0 AND g.method_name = 'NTv2' AND g.auth_name IN ('EPSG', 'PROJ')`;

interface Row {
  name: string;
  published: string;
  former: string | null;
  wanted: string;
  isInverse: number | null;
}

/** Gives where the grid is now kept, and the transformations that use it. */
export function addDatumGrid(file: string): { kept: string; transformations: string[] } {
  const name = baseName(file);
  if (!isWholeNtv2(file)) {
    throw new Refusal(
      `${name} is not an NTv2 grid, or is cut short. Get the grid's .gsb file from the national mapping agency.`,
      "grid",
    );
  }
  const rows = queryProj<Row>(QUERY).filter(({ published, former, isInverse }) =>
    // A published file may run the other way than the one that PROJ asks for.
    [former, Number(isInverse) ? null : published].some(
      (known) => known?.toLowerCase() === name.toLowerCase(),
    ),
  );
  if (rows.length === 0) {
    throw new Refusal(
      `No registered transformation uses a grid called ${name}. A grid is known by its name: give the file the one that it was published with, such as BETA2007.gsb.`,
      "grid",
    );
  }
  const kept = path.join(gridFolder(), rows[0].former ?? rows[0].wanted);
  const unfinished = `${gridFolder()}-${process.pid}.part`;
  fs.mkdirSync(gridFolder(), { recursive: true });
  fs.copyFileSync(file, unfinished);
  fs.renameSync(unfinished, kept);
  return { kept, transformations: [...new Set(rows.map((row) => row.name))] };
}

// PROJ's data: its database, which is an SQLite file, and the datum grids that the user has added.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../common/errors.ts";
import { cachedFolder, homeFolder } from "../cache.ts";
import { bundledProjFolder, gdal, openDataset, queryRows } from "../gdal.ts";

function projFolder(): string {
  if (gdal().bundled) return bundledProjFolder();
  const found = [
    ...[process.env.PROJ_DATA, process.env.PROJ_LIB].flatMap(
      (list) => list?.split(path.delimiter) ?? [],
    ),
    ...["/usr", "/usr/local", "/opt/homebrew"].map((prefix) => `${prefix}/share/proj`),
  ].find((folder) => fs.existsSync(path.join(folder, "proj.db")));
  if (found) return found;
  throw new Refusal("The list of coordinate systems (proj.db) was not found. Install PROJ's data.");
}

/** The rows of a query of PROJ's database. */
export function queryProj<Row>(statement: string): Row[] {
  const file = path.join(projFolder(), "proj.db");
  const database = openDataset(file, ["SQLite"], "a list of coordinate systems");
  try {
    return queryRows(database, statement).map((row) => row.toObject() as Row);
  } finally {
    database.close();
  }
}

export const gridFolder = () => path.join(homeFolder("data"), "grids");

const filesIn = (folder: string) => fs.readdirSync(folder).map((name) => path.join(folder, name));

let searched: string | undefined;

/**
 * Lets PROJ find the user's grids. gdal-async can give it only one folder to search, so its own
 * data and the grids are gathered in one.
 */
export function useAddedGrids(): void {
  const grids = fs.existsSync(gridFolder()) ? filesIn(gridFolder()) : [];
  if (grids.length === 0 && searched === undefined) return;
  const files = new Map(
    [...filesIn(projFolder()), ...grids]
      .filter((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile())
      .map((file) => [path.basename(file), file]),
  );
  const folder = cachedFolder([...files.values()], (into) => {
    // Windows lets only administrators make links.
    const place = process.platform === "win32" ? fs.copyFileSync : fs.symlinkSync;
    for (const [name, file] of files) place(file, path.join(into, name));
  });
  if (folder === searched) return;
  searched = folder;
  // gdal-async's types misspell this call.
  (gdal() as unknown as { setPROJSearchPath(folder: string): void }).setPROJSearchPath(folder);
}

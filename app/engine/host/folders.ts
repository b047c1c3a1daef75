// The disk as the web host's own file browser sees it.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { FolderListing } from "../../contract/services/host.ts";
import { requirePath } from "../../io/system/files.ts";

function places(): FolderListing["places"] {
  const roots =
    process.platform === "win32"
      ? [..."CDEFGHIJKLMNOPQRSTUVWXYZ"].map((letter) => `${letter}:\\`).filter(fs.existsSync)
      : ["/"];
  return [
    { name: "Home", path: os.homedir() },
    { name: "Starting folder", path: process.cwd() },
    ...roots.map((root) => ({ name: root === "/" ? "Computer" : root, path: root })),
  ];
}

export async function listFolder(asked = process.cwd()): Promise<FolderListing> {
  const given = path.resolve(asked.replace(/^~(?=$|[\\/])/, os.homedir()));
  const folder = requirePath(given).isDirectory() ? given : path.dirname(given);
  const names = (await fs.promises.readdir(folder)).filter((name) => !name.startsWith("."));
  const entries = await Promise.all(
    names.map(async (name) => {
      const file = path.join(folder, name);
      const stats = await fs.promises.stat(file).catch(() => undefined);
      return stats ? [{ name, path: file, folder: stats.isDirectory(), bytes: stats.size }] : [];
    }),
  );
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  return {
    path: folder,
    parent: path.dirname(folder) === folder ? null : path.dirname(folder),
    separator: path.sep,
    entries: entries
      .flat()
      .sort((a, b) => Number(b.folder) - Number(a.folder) || byName(a.name, b.name)),
    places: places(),
  };
}

// Thalweg's own folder: drafts, recovery copies and the list of recent projects.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import * as z from "zod";
import { isSamePath } from "../common/paths.ts";
import type { Overview } from "../contract/services/host.ts";
import { writeAtomically } from "./safe-files.ts";

const MAX_RECENT = 10;
const recentSchema = z.array(z.object({ path: z.string(), openedAt: z.string() }));

function root(): string {
  const { THALWEG_HOME, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (THALWEG_HOME) return path.resolve(THALWEG_HOME);
  if (process.platform === "win32") return path.join(LOCALAPPDATA ?? os.homedir(), "Thalweg");
  if (process.platform === "darwin")
    return path.join(os.homedir(), "Library/Application Support/Thalweg");
  return path.join(XDG_DATA_HOME || path.join(os.homedir(), ".local/share"), "thalweg");
}

export function userFolder(part: "drafts" | "recovery" | "settings"): string {
  const folder = path.join(root(), part);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}

const recentFile = () => path.join(userFolder("settings"), "recent.json");

export function recentProjects(): Overview["recent"] {
  try {
    const recent = recentSchema.parse(JSON.parse(fs.readFileSync(recentFile(), "utf8")));
    return recent.filter((entry) => fs.existsSync(entry.path));
  } catch {
    return [];
  }
}

export function noteRecent(file: string): void {
  const others = recentProjects().filter((entry) => !isSamePath(entry.path, file));
  const recent = [{ path: file, openedAt: new Date().toISOString() }, ...others];
  try {
    writeAtomically(recentFile(), JSON.stringify(recent.slice(0, MAX_RECENT)));
  } catch {
    // A full home folder must not keep a project from opening or count as a failed save.
  }
}

// Packing a project, for the window and the command line. The work is done by the pack service.
import fs from "node:fs";
import path from "node:path";
import { Cancelled, Refusal } from "../../common/errors.ts";
import { extensionOf } from "../../common/paths.ts";
import type { OpenProject, PackedProject } from "../../contract/services/host.ts";
import { writeBeside } from "../../project/replace-files.ts";
import { askOnce, type AskOptions } from "../services/supervisor.ts";
import { explainSystemError } from "../system-errors.ts";

const isZip = (file: string) => extensionOf(file) === "zip";

export const withZipEnding = (file: string) => path.resolve(isZip(file) ? file : `${file}.zip`);

/** The zip appears whole or not at all, and replaces a file of its name. */
export async function packProject(
  opened: OpenProject,
  given: string,
  options: AskOptions = {},
): Promise<PackedProject> {
  const to = withZipEnding(given);
  if (!fs.existsSync(path.dirname(to)))
    throw new Refusal(`There is no folder ${path.dirname(to)}. Choose one that exists.`);
  if (fs.statSync(to, { throwIfNoEntry: false })?.isDirectory())
    throw new Refusal(`${to} is a folder. Choose another name for the zip.`);
  let warnings: string[] = [];
  try {
    await writeBeside(to, async (staging) => {
      warnings = await askOnce<string[]>("pack", "write", { ...opened, to, staging }, options);
      if (options.signal?.aborted) throw new Cancelled();
    });
  } catch (error) {
    throw explainSystemError(error, to);
  }
  return { path: to, warnings };
}

/** A project's own path, or for a zip that of the project after unpacking. */
export async function unpackedProject(file: string): Promise<string> {
  return isZip(file) ? askOnce<string>("pack", "unpack", { zip: path.resolve(file) }) : file;
}

import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../../common/errors.ts";
import { baseName, stem } from "../../../common/paths.ts";
import { openZip } from "../../../io/zip.ts";
import { PROJECT_ENDING } from "../../../project/project-file.ts";
import { writeBeside } from "../../../project/replace-files.ts";
import { isLegalName } from "./names.ts";

/** Unpacks into a new folder beside the zip, and gives the path of the project in it. */
export async function unpack({ zip }: { zip: string }): Promise<string> {
  const entries = openZip(zip).filter(({ name }) => !name.startsWith("__MACOSX/"));
  const projects = entries.filter(({ name }) => name.toLowerCase().endsWith(PROJECT_ENDING));
  const onTop = projects.filter(({ name }) => !name.includes("/"));
  const [project, ...others] = onTop.length > 0 ? onTop : projects;
  if (!project) {
    throw new Refusal(
      `${baseName(zip)} holds no Thalweg project. If it holds layers, use “Add data”.`,
    );
  }
  // No legal name ends in a dot or has a colon, so none leads out of the folder.
  if (others.length > 0 || !entries.every(({ name }) => name.split("/").every(isLegalName))) {
    throw new Refusal(
      `${baseName(zip)} was not made by “Pack the project”. Unpack it yourself, and open the project in it.`,
    );
  }

  const wanted = path.join(path.dirname(zip), stem(zip));
  let folder = wanted;
  for (let copy = 2; fs.existsSync(folder); copy++) folder = `${wanted} (${copy})`;
  await writeBeside(folder, (staging) => {
    for (const entry of entries) {
      const file = path.join(staging, path.basename(folder), entry.name);
      const isFolder = entry.name.endsWith("/");
      fs.mkdirSync(isFolder ? file : path.dirname(file), { recursive: true });
      if (!isFolder) fs.writeFileSync(file, entry.read());
    }
  });
  return path.join(folder, project.name);
}

// A project as one zip, with its inputs, its results and its report.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { step, type Feedback } from "../../../common/feedback.ts";
import { baseName } from "../../../common/paths.ts";
import type { OpenProject } from "../../../contract/services/host.ts";
import { writeZip } from "../../../io/zip.ts";
import { PROJECT_ENDING } from "../../../project/project-file.ts";
import report from "../report/index.ts";
import { ProjectContents } from "./contents.ts";
import { layOut, MAX_PATH_LENGTH, type Layout } from "./layout.ts";
import { foldedName, isLegalName } from "./names.ts";
import { folderRemover, packedProjectText, withPackedFingerprints } from "./packed-project.ts";
import type { Route } from "./references.ts";
import { unpack } from "./unpack.ts";

const { posix } = path;

function entriesOf(contents: ProjectContents, { placeOf }: Layout, scratch: string) {
  const entries = new Map<string, string>();
  const route: Route = (folder, to) =>
    posix.relative(`/${placeOf(folder)}`, `/${placeOf(to) ?? baseName(to)}`) || ".";
  for (const folder of contents.folders)
    if (placeOf(folder) !== ".") entries.set(`${placeOf(folder)}/`, folder);
  for (const file of contents.files) entries.set(placeOf(file)!, file);
  for (const [index, [file, references]] of [...contents.references].entries()) {
    const text = references.rewrite(route);
    if (text === undefined) continue;
    const rewritten = path.join(scratch, `rewritten-${index}`);
    fs.writeFileSync(rewritten, text);
    entries.set(placeOf(file)!, rewritten);
  }
  return entries;
}

/** Adds a copy of a file that is not where a table looks for it. Gives the tables that stay wrong. */
function followLinks(contents: ProjectContents, { placeOf }: Layout, entries: Map<string, string>) {
  const taken = new Map([...entries].map(([name, file]) => [foldedName(name), file]));
  const broken = new Set(contents.fixedTables);
  for (const { table, files } of contents.links) {
    for (const file of files) {
      const steps = path.relative(path.dirname(table), file).split(path.sep);
      const name = posix.join(posix.dirname(placeOf(table)!), ...steps);
      const content = entries.get(placeOf(file)!)!;
      if (taken.get(foldedName(name)) === content) continue;
      const isLegal = name.length <= MAX_PATH_LENGTH && name.split("/").every(isLegalName);
      if (isLegal && !taken.has(foldedName(name))) {
        entries.set(name, content);
        taken.set(foldedName(name), content);
      } else broken.add(table);
    }
  }
  return [...broken];
}

export default {
  /** Writes the zip that is meant for `to` into `staging`, and gives warnings. */
  async write(
    { to, staging, ...opened }: OpenProject & { to: string; staging: string },
    feedback: Feedback,
  ): Promise<string[]> {
    const projectPath = opened.file.path;
    const contents = await ProjectContents.of(opened, to);
    contents.requireUnharmed();
    const layout = layOut(contents, projectPath);
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "pack-"));
    const entries = entriesOf(contents, layout, scratch);
    const brokenTables = followLinks(contents, layout, entries);

    const pack = { contents, layout, entries };
    const project = await withPackedFingerprints(opened.project, pack, step(feedback, 0, 0.2));
    const [projectFile, reportFile] = ["project", "report"].map((name) => path.join(scratch, name));
    fs.writeFileSync(projectFile, packedProjectText(project, projectPath, pack));
    feedback.progress(0.2, "Writing the report");
    await report.write({ projectPath, project: opened.project, to: reportFile });
    const page = fs.readFileSync(reportFile, "utf8");
    fs.writeFileSync(reportFile, folderRemover(pack, projectPath)(page));

    entries.set(layout.name + PROJECT_ENDING, projectFile).set(`${layout.name}.html`, reportFile);
    writeZip(path.join(staging, baseName(to)), entries, step(feedback, 0.3, 1, "Packing").progress);
    return brokenTables.map(
      (table) =>
        `${baseName(table)} names files by paths that do not hold in the zip. The files are packed, ` +
        "but correct those paths after unpacking, before anything that reads it is recomputed.",
    );
  },
  unpack,
};

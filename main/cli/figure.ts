// `thalweg figure`: writes a figure that a project holds, with no window.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../app/common/errors.ts";
import { findFigure } from "../../app/common/figures.ts";
import { baseName } from "../../app/common/paths.ts";
import { withHistory } from "../../app/engine/jobs/project-runs.ts";
import { askOnce } from "../../app/engine/services/supervisor.ts";
import { readProject } from "../../app/project/project-file.ts";
import { safeFileName } from "../../app/project/safe-files.ts";

export async function writeFigure(
  file: string,
  name: string | undefined,
  { out, overwrite }: { out?: string; overwrite?: boolean },
): Promise<void> {
  const projectPath = path.resolve(file);
  const { project } = withHistory(readProject(projectPath));
  const names = (project.figures ?? []).map((figure) => figure.name);
  if (names.length === 0)
    throw new Refusal(`${baseName(file)} has no figure. Make one with File → Figures, and save.`);
  if (name === undefined) return console.log(names.join("\n"));
  const figure = findFigure(project, name);
  if (!figure) {
    const list = names.map((each) => `"${each}"`).join(", ");
    throw new Refusal(`${baseName(file)} has no figure "${name}". Choose one of ${list}.`);
  }
  const beside = path.join(path.dirname(projectPath), `${safeFileName(figure.name)}.pdf`);
  const to = path.resolve(out ?? beside);
  if (fs.existsSync(to) && !overwrite) {
    throw new Refusal(`${to} already exists. Choose another name with --out, or add --overwrite.`);
  }
  const warnings = await askOnce<string[]>("figure", "write", { project, figure, to });
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  console.log(to);
}

// The sample projects. The build makes them in advance, so that opening one only copies its files.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../common/errors.ts";
import type { Project } from "../../contract/project.ts";
import type { OpenProject } from "../../contract/services/host.ts";
import { PROJECT_ENDING, writeProject } from "../../project/project-file.ts";
import { draftCopyOf, newDraft } from "../../project/projects.ts";
import { builtFile, manifest } from "../installation.ts";
import { askOnce } from "../services/supervisor.ts";

const builtSampleFile = (id: string) => builtFile("samples", id + PROJECT_ENDING);

const makeSample = (id: string, projectPath: string) =>
  askOnce<Project>("sample", "build", { id, projectPath });

/** For the build. The project file is written last, so a sample that has one is whole. */
export async function buildSample(id: string): Promise<Project> {
  const file = builtSampleFile(id);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const project = await makeSample(id, file);
  writeProject(file, project);
  return project;
}

/** A draft of the user's own. Where the samples were not built, its tools are run now. */
export async function openSample(id: string): Promise<OpenProject> {
  const sample = manifest().samples.find((each) => each.id === id);
  if (!sample) throw new Refusal(`There is no sample project "${id}".`);
  if (fs.existsSync(builtSampleFile(id))) return draftCopyOf(builtSampleFile(id), sample.title);
  const { file } = newDraft(sample.title);
  return { file, project: await makeSample(id, file.path) };
}

// The project file as it lies in the zip: with the zip's paths, and fingerprints that hold there.
import os from "node:os";
import path from "node:path";
import type { Feedback } from "../../../common/feedback.ts";
import { mapTexts } from "../../../common/json.ts";
import { baseName, isWithin } from "../../../common/paths.ts";
import { projectSchema, type Project } from "../../../contract/project.ts";
import {
  filesOfInput,
  fingerprintOfContent,
  goesByDate,
  hasFingerprint,
} from "../../../project/fingerprint.ts";
import { portableJson } from "../../../project/portable-json.ts";
import type { Contents, Layout } from "./layout.ts";
import { patternOfPaths } from "./references.ts";

export interface Pack {
  contents: Contents;
  layout: Layout;
  /** By name in the zip, the file that holds each entry's content. */
  entries: Map<string, string>;
}

/** The content of an input as it will be found after unpacking, in the order of its fingerprint. */
async function packedParts(input: string, { contents, layout, entries }: Pack): Promise<string[]> {
  const place = layout.placeOf(input);
  const names = contents.wholeFolders.has(input)
    ? [...entries.keys()]
        .filter((name) => path.posix.dirname(name) === place && !/\/$|\/\.[^/]*$/.test(name))
        .sort()
    : (await filesOfInput(input)).map((part) => layout.placeOf(part)!);
  return names.map((name) => entries.get(name)!);
}

/**
 * Dates do not survive a zip, and some files are rewritten for it. So an input that is up to date
 * gets the fingerprint of its packed content. Any other keeps its own, and stays out of date.
 */
export async function withPackedFingerprints(
  project: Project,
  pack: Pack,
  feedback: Feedback,
): Promise<Project> {
  const copy = structuredClone(project);
  const inputs = copy.runs.flatMap((run) => run.inputs);
  const packed = new Map<string, string>();
  for (const [index, input] of inputs.entries()) {
    feedback.progress(index / inputs.length, `Checking ${baseName(input.path)}`);
    if (!(await hasFingerprint(input.path, input.fingerprint))) continue;
    if (!packed.has(input.path)) {
      const parts = await packedParts(input.path, pack);
      const isSame = parts.join() === (await filesOfInput(input.path)).join();
      const holds = isSame && !goesByDate(input.fingerprint);
      packed.set(input.path, holds ? input.fingerprint : await fingerprintOfContent(parts));
    }
    input.fingerprint = packed.get(input.path)!;
  }
  return copy;
}

/** Takes the sender's folders out of sentences, such as warnings. */
export function folderRemover({ contents, layout }: Pack, projectPath: string) {
  // A single name after a slash may as well be a division in a formula.
  const isTelling = (folder: string) => path.basename(folder) && !/^\/[^/]*$/.test(folder);
  const folders = [
    ...[...contents.files].map((file) => path.dirname(file)),
    ...contents.folders,
    path.dirname(projectPath),
    os.homedir(),
  ].filter(isTelling);
  if (folders.length === 0) return (text: string) => text;
  const apart = "[\\p{L}\\p{N}_]";
  const pattern = new RegExp(`(?<!${apart})(?:${patternOfPaths(folders)})(?!${apart})`, "gu");
  return (text: string) => text.replace(pattern, (folder) => layout.placeOf(folder) ?? "…");
}

export function packedProjectText(project: Project, projectPath: string, pack: Pack): string {
  const { placeOf } = pack.layout;
  const withoutFolders = folderRemover(pack, projectPath);
  function packedPath(text: string): string | undefined {
    if (!path.isAbsolute(text) || !path.basename(text)) return undefined;
    const run = project.runs.find(({ folder }) => isWithin(text, folder));
    const rest = run && path.relative(run.folder, text).split(path.sep);
    return placeOf(text) ?? (rest && path.posix.join(placeOf(run.folder)!, ...rest));
  }
  const marked = mapTexts(projectSchema.parse(project), (text) => {
    const $path = packedPath(text);
    return $path === undefined ? withoutFolders(text) : { $path };
  });
  return portableJson(marked, "", () => false);
}

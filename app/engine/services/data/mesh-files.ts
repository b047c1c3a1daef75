// Meshes among the files that the user adds, and the results that belong to a 2dm.
import fs from "node:fs";
import { Refusal } from "../../../common/errors.ts";
import { baseName } from "../../../common/paths.ts";
import { traitsOf } from "../../../contract/data.ts";
import type { Finding } from "../../../contract/services/data.ts";
import { meshFileKind, openMesh, takesResults } from "../../../io/mesh/index.ts";

export const isMesh = async (file: string) => (await meshFileKind(file)) === "mesh";
export const holdsResults = async (file: string) => (await meshFileKind(file)) === "results";

/**
 * Adds results to a mesh that is being offered, or else finds their mesh in the project.
 * @param findings those of the other files that are being added
 */
export async function joinResults(
  file: string,
  findings: Finding[],
  inProject: string[],
): Promise<Finding | undefined> {
  const offered = findings
    .flatMap((found) => (found.type === "layers" ? found.offers : []))
    .map(({ source }) => source)
    .filter((source) => traitsOf(source).timed);
  const meshes = [...offered.map(({ path }) => path), ...inProject];
  let misfit: Refusal | undefined;
  for (const mesh of meshes.filter((each) => fs.existsSync(each) && takesResults(each))) {
    try {
      await openMesh(mesh, { results: [file] });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      misfit ??= error;
      continue;
    }
    const source = offered.find(({ path }) => path === mesh);
    if (!source) return { path: file, type: "results", mesh };
    source.results = [...(source.results ?? []), file];
    return undefined;
  }
  if (misfit) throw misfit;
  throw new Refusal(
    `${baseName(file)} holds a model's results without their mesh. Add it together with the .2dm file of the same run.`,
  );
}

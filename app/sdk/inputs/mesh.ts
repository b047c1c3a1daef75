// A model's mesh and results as a tool receives them. Steps are read when they are asked for.
import { baseName } from "../../common/paths.ts";
import type { Crs, Source } from "../../contract/data.ts";
import { declaredCrs } from "../../io/crs/crs.ts";
import { openMesh } from "../../io/mesh/index.ts";
import { MeshModel, type ModelOptions } from "../../io/mesh/model.ts";
import { p } from "../params.ts";
import { opened, resolveUse, sourceOf } from "./input.ts";
import type { InputContext, InputOptions, Placed, Use } from "./input.ts";
import { checkMap } from "./map.ts";

export type MeshInput = MeshModel & Placed & { source: Source };

/** A mesh is never transformed: places are brought to it. `fallbackCrs` is taken where it states none. */
export async function openMeshInput(
  source: Source,
  use: Use & Pick<ModelOptions, "roles"> & { fallbackCrs?: Crs },
  context: InputContext,
): Promise<MeshInput> {
  const name = baseName(source.path);
  const file = await openMesh(source.path, { results: source.results }, context);
  const crs = declaredCrs(file.crs, source.crs, name, context) ?? use.fallbackCrs ?? null;
  checkMap({ name, crs }, use, context, "run the model in");
  const model = new MeshModel(file, name, { crs, roles: use.roles });
  return Object.assign(model, { source, footprint: () => model.locator.extent });
}

/** `roles` names the parameter that holds the user's choice of datasets for the roles. */
export const meshInput = <const O extends InputOptions & { roles?: string }>(options: O) =>
  opened(p.path(["mesh"], options), async (path, scope) => {
    const roles = scope.stored<ModelOptions["roles"]>(options.roles);
    const use = { ...(await resolveUse(options.needs, scope)), roles };
    return openMeshInput(sourceOf("mesh", path as string, options, scope), use, scope.context);
  });

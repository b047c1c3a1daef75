// The colours in which a mesh's values are shown.
import type { ColourScale } from "../../../contract/style.ts";
import type { MeshValues } from "../../../sdk/meshes/values.ts";

/** Red for erosion, and for a model that is too low. */
export const SIGNED: ColourScale = { type: "ramp", ramp: "red-blue", symmetric: true };

export function scaleFor({ sampler, statistic }: MeshValues, component: string): ColourScale {
  const { model, dataset } = sampler;
  if (statistic === "time-of-max") return { type: "ramp", ramp: "magma", stretch: "full" };
  if (statistic === "difference" || /evolution/i.test(dataset.name)) return SIGNED;
  if (dataset.kind === "vector" && component !== "magnitude") return SIGNED;
  return scaleOfRole(model.roleOf(dataset));
}

export function scaleOfRole(role: string | undefined): ColourScale {
  if (role === "depth") return { type: "ramp", ramp: "blues", min: 0 };
  return { type: "ramp", ramp: role === "bed" ? "terrain" : "viridis" };
}

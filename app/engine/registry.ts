// The modules, each loaded only when one of its tools is wanted.
import { toJson } from "../common/json.ts";
import { Refusal } from "../common/errors.ts";
import { workflowOfEach } from "../common/workflows/each-spec.ts";
import type { AnyTool } from "../sdk/tool.ts";
import type { Catalogue, ToolSpec } from "../contract/tool.ts";
import type { Workflow } from "../contract/workflow.ts";
import { findToolSpec } from "./installation.ts";

/** In the toolbox's order. A key is the first part of its tools' ids. */
export const MODULES = {
  geo: () => import("../modules/geo/index.ts"),
  river: () => import("../modules/river/index.ts"),
  mesh: () => import("../modules/mesh/index.ts"),
  compare: () => import("../modules/compare/index.ts"),
  cloud: () => import("../modules/cloud/index.ts"),
  forest: () => import("../modules/forest/index.ts"),
  erosion: () => import("../modules/erosion/index.ts"),
  catchment: () => import("../modules/catchment/index.ts"),
  riverbed: () => import("../modules/riverbed/index.ts"),
  fingerprint: () => import("../modules/fingerprint/index.ts"),
  roughness: () => import("../modules/roughness/index.ts"),
  surface: () => import("../modules/surface/index.ts"),
  sfm: () => import("../modules/sfm/index.ts"),
};

/**
 * `tool:parameter` is the batch of a tool over that parameter, and `workflow.NAME:each` a
 * workflow over rows.
 * @param workflow the steps, if the tool is a workflow. A ready one has them in the catalogue.
 */
export async function loadTool(id: string, workflow?: Workflow): Promise<AnyTool> {
  const [single, varied] = id.split(":");
  if (id.startsWith("workflow.")) workflow ??= findToolSpec(single)?.workflow;
  if (workflow && workflowOfEach(id))
    return (await import("./workflows/rows/tool.ts")).rowsTool(single, workflow);
  if (varied)
    return (await import("./jobs/batch.ts")).batchOf(await loadTool(single, workflow), varied);
  if (workflow) return (await import("./workflows/tool.ts")).workflowTool(id, workflow);
  const name = id.split(".")[0];
  const tools: readonly AnyTool[] = Object.hasOwn(MODULES, name)
    ? (await MODULES[name as keyof typeof MODULES]()).default.tools
    : [];
  const tool = tools.find((each) => each.id === id);
  if (!tool) throw new Refusal(`There is no tool "${id}". \`thalweg tools\` lists them all.`);
  return tool;
}

function specOf({ run: _run, suggest, preview, inspect, ...declared }: AnyTool): ToolSpec {
  const present = Object.entries({ suggest, preview, inspect }).filter(([, assist]) => assist);
  return {
    ...toJson<Omit<ToolSpec, "assists">>(declared),
    assists: present.map(([name]) => name) as ToolSpec["assists"],
  };
}

/** Loads every module. The build saves the answer, so that hosts need load none. */
export async function buildCatalogue(): Promise<Catalogue> {
  const catalogue: Catalogue = [];
  for (const [id, load] of Object.entries(MODULES)) {
    const { tools, ...declared } = (await load()).default;
    catalogue.push({ id, ...declared, tools: (tools as readonly AnyTool[]).map(specOf) });
  }
  const { readyWorkflows } = await import("./workflows/ready.ts");
  return [...readyWorkflows(catalogue.flatMap(({ tools }) => tools)), ...catalogue];
}

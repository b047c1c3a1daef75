import type { Implementation } from "../../../contract/api.ts";
import { toJson } from "../../../common/json.ts";
import type { Params } from "../../../contract/param-spec.ts";
import type { ToolService } from "../../../contract/services/tool.ts";
import type { Glance, ToolCall } from "../../../contract/tool.ts";
import { checkParams, parseParams } from "../../../common/validate.ts";
import { openAll } from "../../../sdk/inputs/input.ts";
import { quietContext, withInputs } from "../../../sdk/run.ts";
import { loadTool } from "../../registry.ts";
import { proposeInputs } from "../../workflows/step-params.ts";

async function suggest({ tool: id, params, declared, workflow }: ToolCall): Promise<Params> {
  const tool = await loadTool(id, workflow);
  const valid = checkParams(tool.params, params).params;
  if (tool.workflow) {
    return proposeInputs(tool.workflow, valid, (step, known) =>
      suggest({ tool: step, params: known, declared }),
    );
  }
  return withInputs(tool.params, valid, quietContext(declared), async (open) =>
    toJson<Params>((await tool.suggest?.(valid as never, open as never)) ?? {}),
  );
}

export default {
  suggest,

  async preview({ tool: id, params, declared, workflow }) {
    const tool = await loadTool(id, workflow);
    const parsed = parseParams(tool.params, params);
    return withInputs(tool.params, parsed, quietContext(declared), async (open) =>
      toJson<Glance>((await tool.preview?.((await openAll(parsed, open)) as never)) ?? {}),
    );
  },

  async inspect({ tool: id, params, declared, workflow, probe }) {
    const tool = await loadTool(id, workflow);
    const parsed = parseParams(tool.params, params);
    return withInputs(tool.params, parsed, quietContext(declared), async (open) =>
      toJson<Glance>((await tool.inspect?.(parsed as never, probe, open as never)) ?? {}),
    );
  },
} satisfies Implementation<ToolService>;

import type { Implementation } from "../../../contract/api.ts";
import { toJson } from "../../../common/json.ts";
import type { Params } from "../../../contract/param-spec.ts";
import type { ToolService } from "../../../contract/services/tool.ts";
import type { Glance } from "../../../contract/tool.ts";
import { checkParams, parseParams } from "../../../common/validate.ts";
import { loadTool } from "../../registry.ts";

export default {
  async suggest({ tool: id, params }) {
    const tool = await loadTool(id);
    const valid = checkParams(tool.params, params).params;
    return toJson<Params>((await tool.suggest?.(valid as never)) ?? {});
  },

  async preview({ tool: id, params }) {
    const tool = await loadTool(id);
    return toJson<Glance>((await tool.preview?.(parseParams(tool.params, params) as never)) ?? {});
  },

  async inspect({ tool: id, params, probe }) {
    const tool = await loadTool(id);
    const parsed = parseParams(tool.params, params) as never;
    return toJson<Glance>((await tool.inspect?.(parsed, probe)) ?? {});
  },
} satisfies Implementation<ToolService>;

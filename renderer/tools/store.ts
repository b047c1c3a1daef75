// The tool whose dialog is open.
import { defineStore } from "pinia";
import { shallowRef } from "vue";
import type { Params } from "../../app/contract/param-spec.ts";
import type { ToolCall } from "../../app/contract/tool.ts";

export const useToolDialog = defineStore("toolDialog", () => {
  const call = shallowRef<ToolCall>();
  return {
    call,
    open: (tool: string, params: Params = {}) => void (call.value = { tool, params }),
  };
});

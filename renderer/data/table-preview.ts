import { tableOptionsSpec } from "../../app/common/table-options.ts";
import type { Json, Source } from "../../app/contract/data.ts";
import { parseParams } from "../../app/common/validate.ts";
import { useAnswer } from "../platform/answer.ts";
import { api } from "../platform/api.ts";

export function useTablePreview(source: () => Source | undefined) {
  async function ask(asked: Source, signal: AbortSignal) {
    const options = (asked.tableOptions ?? null) as Json;
    parseParams({ tableOptions: tableOptionsSpec("") }, { tableOptions: options });
    return api.data.previewTable({ source: asked }, signal);
  }
  return useAnswer(source, ask, 200);
}

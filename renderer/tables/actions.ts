// The tools that declare an entry in the menu of a table.
import { counted } from "../../app/common/numbers.ts";
import type { Layer } from "../../app/contract/project.ts";
import type { RowQuery } from "../../app/contract/services/data.ts";
import { api } from "../platform/api.ts";
import { useApplication } from "../shell/application.ts";
import { useToolDialog } from "../tools/store.ts";

/** Some of a table's rows, such as the selected ones. */
export interface ChosenRows {
  adjective: string;
  count: number;
  query: RowQuery;
}

export function tableActions(layer: Layer, choices: ChosenRows[]) {
  return useApplication().tools.flatMap(({ id, params, tableMenu }) => {
    const spec = tableMenu && params[tableMenu.input];
    if (!tableMenu || spec?.kind !== "input" || !spec.accepts.includes(layer.source.kind))
      return [];
    const { label, input, rows } = tableMenu;

    async function open(query?: RowQuery): Promise<void> {
      const ranges = query && (await api.data.rowRanges(query));
      const dialog = useToolDialog();
      dialog.open(id, {});
      dialog.form?.set(input, layer.source.path, layer);
      if (rows && ranges) dialog.form?.set(rows, ranges);
    }
    const withRows = (rows ? choices : []).map(({ adjective, count, query }) => ({
      label: `${label}: the ${counted(count, `${adjective} row`)}…`,
      run: () => open(query),
    }));
    return [...withRows, { label: `${label}…`, run: () => open() }];
  });
}

// Data that is described, for the layer list and for dialogs, but not drawn.
import type { Source } from "../../../contract/data.ts";
import { baseName } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import type { SourceInfo } from "../../../contract/services/map.ts";
import type { MapSource } from "./map-source.ts";

function listed({ path }: Source, info: SourceInfo): MapSource {
  const refuse = () => {
    throw new Refusal(`${baseName(path)} cannot be shown on the map.`);
  };
  const refusals = { prepare: refuse, extent: refuse, statistics: refuse, identify: refuse };
  return { info, bytes: 0, ...refusals, close() {} };
}

export async function tableSource(source: Source): Promise<MapSource> {
  const { openTable } = await import("../../../io/table/index.ts");
  const table = openTable(source.path, { options: source.tableOptions, headerOptional: true });
  const fields = table.columns.map((column) => ({
    name: column.name,
    numeric: table.mostlyNumbers(column),
  }));
  return listed(source, { crs: null, unit: "", extent: null, fields });
}

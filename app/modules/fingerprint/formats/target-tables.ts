// Outputs with rows by target, which carry each target's name and the columns that the user keeps.
import type { FieldValue } from "../../../contract/geometry.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { uniqueNames } from "../../../io/vector/index.ts";
import type { Catchment, Sample } from "./data.ts";

/**
 * Writes `target`, `name` and the kept columns, and then `headers`. Gives the path.
 * @param records by target: its one record, or its several
 * @param targets those of the records, if not all
 */
export function writeTargetTable<Header extends string>(
  path: string,
  catchment: Catchment,
  headers: readonly Header[],
  records: readonly (Record<NoInfer<Header>, FieldValue> | Record<NoInfer<Header>, FieldValue>[])[],
  targets: readonly Sample[] = catchment.targets.samples,
): string {
  const kept = uniqueNames(
    catchment.keptFields.map(({ name }) => name),
    ["target", "name", ...headers],
  );
  const rows = targets.flatMap((target, k) => {
    const own = records[k];
    return (Array.isArray(own) ? own : [own]).map((record) => [
      target.label,
      target.givenName ?? target.label,
      ...target.kept,
      ...headers.map((header) => record[header]),
    ]);
  });
  return writeCsv(path, ["target", "name", ...kept, ...headers], rows);
}
